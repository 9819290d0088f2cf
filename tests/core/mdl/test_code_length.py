"""What the method is known to do on public data."""

import pytest

from codetect_core import CODEtect
from codetect_core.intake.files.sources import load_sources
from codetect_core.intake.reading import read_sources


def test_enrons_longest_codes_fall_on_known_events(shared):
    dataset = read_sources(load_sources((shared / "enron").glob("*.tsv")))
    head = set(CODEtect(rank_by="code_length").fit(dataset).ranking_["id"][:15])
    assert head >= {"2001-05-22", "2001-09-27", "2001-10-25", "2001-11-07"}


@pytest.mark.parametrize("name", ["fr_trader", "kr_maker", "ca_consult"])
def test_motifs_shorten_real_ledgers(name, shared):
    detector = CODEtect().fit(shared / "ledgers" / f"{name}.csv")
    assert 14 <= round(100 * (1 - detector.learned_bits_ / detector.standard_bits_)) <= 41
