import pytest

from codetect_core import InputError
from codetect_core.audit.log import Change
from codetect_core.audit.review import Review
from codetect_core.audit.sign_off import conclusion_change, sign_offs, signing, standing
from codetect_core.intake.files.sources import Source
from codetect_core.storage.bundle import export_bundle, import_bundle
from codetect_core.storage.store import Store


def review(saved):
    return Review(saved.load(), saved.log())


def sign(saved, role, name):
    saved.record([signing(review(saved), role, name)], name)


@pytest.fixture
def signed(saved):
    saved.record([conclusion_change(text="Fine", why_open="Low risk")], "ann")
    sign(saved, "Preparer", "ann")
    assert standing(review(saved)) == "Draft"
    sign(saved, "Reviewer", "bo")
    assert standing(review(saved)) == "Signed off"
    return saved


@pytest.mark.parametrize(
    "change",
    [
        lambda saved: saved.record([Change("E002", "note", "late")], "ann"),
        lambda saved: saved.set_facts(name="Another"),
        lambda saved: saved.remove_fact("events"),
        lambda saved: saved.replace_run(saved.load(), saved.sources()),
    ],
)
def test_any_later_change_voids_both(signed, change):
    change(signed)
    assert [str(own)[:4] for own in sign_offs(review(signed)).values()] == ["VOID", "VOID"]
    sign(signed, "Preparer", "ann")
    assert [bool(own.voided_by) for own in sign_offs(review(signed)).values()] == [False, True]
    assert standing(review(signed)) == "Draft"


def test_a_sign_off_travels_in_the_analysis_file(signed):
    copy = import_bundle(Source("a.codetect", export_bundle(signed)), Store())
    assert standing(review(copy)) == "Signed off"


def test_a_change_that_the_signer_has_not_seen_voids_it(signed):
    stale = signing(review(signed), "Preparer", "ann")
    signed.record([Change("E001", "status", "Cleared")], "another tab")
    signed.record([stale], "ann")
    assert "another tab" in sign_offs(review(signed))["Preparer"].voided_by


def test_what_stands_in_the_way(saved):
    def refused(role, why):
        with pytest.raises(InputError, match=why):
            sign(saved, role, "Ann")

    refused("Preparer", "needs an overall conclusion")
    saved.record([conclusion_change(text="Fine")], "ann")
    refused("Preparer", "39 entries with no conclusion")
    saved.record([conclusion_change(why_open="Low"), Change("E002", "status", "Finding")], "ann")
    refused("Preparer", "E002: A finding needs a note")
    saved.record([Change("E002", "note", "Wrong")], "ann")
    refused("Reviewer", "preparer signs first")
    sign(saved, "Preparer", "ann")
    refused("Reviewer", "someone other")
