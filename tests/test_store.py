import io
import json
import resource
import shutil
import subprocess
import sys
import zipfile
from contextlib import contextmanager

import pandas as pd
import pytest

from codetect_core import CODEtect, InputError, read
from codetect_core.audit.review import Change, Review
from codetect_core.graphs.mapping import Mapping
from codetect_core.intake.files.sources import Source
from codetect_core.intake.reading import read_sources
from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from codetect_core.results.ranking import Ranking
from codetect_core.storage.bundle import MANIFEST, export_bundle, import_bundle
from codetect_core.storage.store import Store
from tests import naive
from tests.conftest import ROOT

SOURCES = [Source("j.csv", naive.clean(naive.random_ledger(0)).to_csv(index=False).encode())]
KEPT = ROOT / "tests" / "stored" / "1"


def save(name="one", **mapping):
    analysis = analyse(read_sources(SOURCES, Mapping(**mapping)), Settings())
    return Store().save(name, analysis, SOURCES, name=name)


@pytest.fixture
def saved():
    saved = save()
    saved.record([Change("E001", "note", "kept"), Change("E001", "status", "Finding")], "ann")
    return saved


def state(saved):
    return Ranking(saved.load()).frame().to_csv(), saved.log().to_csv(), saved.sources()


def test_it_reopens_as_it_was_ranked(saved):
    expected = CODEtect().fit(read_sources(SOURCES)).ranking_
    pd.testing.assert_frame_equal(Ranking(saved.load()).frame(), expected)
    assert str(saved.load().dataset) == str(read_sources(SOURCES))


def test_running_again_keeps_reviews_and_analyses_never_mix(saved):
    before, other = state(saved), save("two")
    save(prefix_types={"1": "Cash"})
    assert state(saved)[0] != before[0]
    assert state(saved)[1:] == before[1:]
    assert other.log().empty
    other.delete()
    assert Store().all() == [saved]
    assert Store().find("../analyses/one") is None


WRITER = """
import itertools, sys
from codetect_core.audit.review import Change
from codetect_core.storage.store import Store
saved = Store().find("one")
analysis, sources = saved.load(), saved.sources()
for i in itertools.count():
    saved.record([Change("E002", "note", f"{i} " + "x" * 200_000)] * 3, "bo")
    print(i, flush=True)
    if sys.argv[1] == "results":
        saved.replace_run(analysis, sources)
"""


@pytest.mark.parametrize("writing", ["notes", "results"])
def test_a_kill_during_a_write_loses_nothing_confirmed(writing, saved):
    before = state(saved)
    command = [sys.executable, "-c", WRITER, writing]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as writer:
        confirmed = [writer.stdout.readline() for _ in range(5)]
        writer.kill()
        confirmed += writer.stdout.readlines()
    written = saved.log()["value"][2:].str.split().str[0].value_counts()
    assert set(written) == {3}
    assert {line.strip() for line in confirmed} <= set(written.index)
    assert state(saved)[0] == before[0]


@contextmanager
def full_disk():
    """Files cannot grow past 1 KB. Python ignores the signal, so each write fails with an error."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1024, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_a_full_disk_is_explained_and_destroys_nothing(saved):
    before, files = state(saved), set(Store().folder.rglob("*"))
    for write in save, lambda: save("two"), lambda: saved.record([Change("E1", "note", "x")], "a"):
        with pytest.raises(InputError, match=r"cannot be (read or )?written"), full_disk():
            write()
    assert state(saved) == before
    assert set(Store().folder.rglob("*")) == files


@pytest.mark.parametrize("name", ["analysis.sqlite", "lines.parquet", "model.json", "results.json"])
def test_a_damaged_file_is_named_and_left_alone(name, saved):
    file = next(saved.folder.rglob(name))
    file.write_bytes(damaged := file.read_bytes()[:60])
    with pytest.raises(InputError, match=name):
        saved.load()
    assert file.read_bytes() == damaged
    if name != "analysis.sqlite":
        mapping, settings = saved.recipe()
        saved.replace_run(analyse(read_sources(saved.sources(), mapping), settings), SOURCES)
        assert Review(saved.load(), saved.log()).counts["Finding"] == 1


def test_a_colleague_gets_the_whole_analysis(saved, tmp_path):
    copy = import_bundle(Source("a.codetect", export_bundle(saved)), Store(tmp_path / "theirs"))
    assert state(copy) == state(saved)


def edited_table(name, change):
    def edit(members):
        key = f"results/{name}.parquet"
        members[key] = change(pd.read_parquet(io.BytesIO(members[key]))).to_parquet()

    return edit


def edited_manifest(change):
    def edit(members):
        document = json.loads(members[MANIFEST])
        change(document)
        members[MANIFEST] = json.dumps(document)

    return edit


@pytest.mark.parametrize(
    "edit",
    [
        lambda members: members.pop("results/edges.parquet"),
        lambda members: members.pop(MANIFEST),
        edited_table("nodes", lambda table: table + 99),
        edited_table("patterns", lambda table: table.drop(columns="reason")),
        edited_manifest(lambda d: d.update(version=2)),
        edited_manifest(lambda d: d["facts"].update(inputs=[["j.csv", "../../x"]])),
        edited_manifest(lambda d: d["facts"].update(name=5)),
        edited_manifest(lambda d: d["log"].append([9, "", "rule", '{"top": -1}', 0, "a", "t"])),
        edited_manifest(lambda d: d["log"].append([9, "E1", "status", "Fine", 0, "a", "t"])),
    ],
)
def test_an_unsound_file_is_refused_whole(edit, saved):
    with zipfile.ZipFile(io.BytesIO(export_bundle(saved))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    edit(members)
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    with pytest.raises(InputError, match=r"a\.codetect"):
        import_bundle(Source("a.codetect", out.getvalue()), Store())
    assert list(Store().folder.iterdir()) == [saved.folder]


def test_what_format_version_1_stored_still_opens(tmp_path):
    """The files in tests/stored/1 are never rewritten."""
    store = Store(shutil.copytree(KEPT / "store", tmp_path / "old"))
    bundle = Source("a.codetect", (KEPT / "analysis.codetect").read_bytes())
    expected = pd.read_csv(
        KEPT / "ranking.csv", usecols=["id", "surprise", "code_length", "reason"]
    )
    for saved in store.find("kept"), import_bundle(bundle, store):
        analysis = saved.load()
        review = Review(analysis, saved.log())
        assert Ranking(analysis).frame()[list(expected)].equals(expected)
        assert review.notes["value"].tolist() == ["Agreed to the invoice."]
        assert (review.rule.top, review.counts["Finding"], len(review.picks)) == (5, 1, 1)
        assert saved.recipe()[0].prefix_types == {"1": "Cash"}
    dataset = read(KEPT / "generated.csv", mapping=KEPT / "mapping.json")
    assert CODEtect.load(KEPT / "model.json").score(dataset)[list(expected)].equals(expected)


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
