from codetect_core.audit.log import Change
from codetect_core.audit.review import Review
from codetect_core.intake.files.sources import Source
from codetect_core.intake.reading import read_sources
from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from codetect_core.storage.store import Store


def test_reviews_follow_entries_whose_ids_change():
    sources = [
        Source(
            f"{n}.csv", f"date,account,amount\n2024-0{n}-13,A,{n}\n2024-0{n}-13,B,-{n}\n".encode()
        )
        for n in (2, 1)
    ]
    for count in 1, 2, 2:
        analysis = analyse(read_sources(sources[:count]), Settings())
        saved = Store().save("one", analysis, sources[:count], name="one")
        if count == 1:
            saved.record([Change("row 2", "status", "Finding")], "ann")
        review = Review(analysis, saved.log())
        assert analysis.dataset.graphs["amount"][review.having("Finding")].tolist() == [2]
    assert analysis.dataset.graphs["id"].tolist() == ["1.csv row 2", "2.csv row 2"]
