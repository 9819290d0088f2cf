from codetect_core import read
from codetect_core.evaluation.synthetic import synthetic_like


def test_a_generated_database_follows_its_source(shared):
    source = read(shared / "graphs" / "accounting_random.csv")
    shares = [
        d.database.catalog["label"].take(d.database.node).value_counts(normalize=True)
        for d in (source, synthetic_like(source, 1000))
    ]
    assert shares[0].sub(shares[1], fill_value=0).abs().max() < 0.04
