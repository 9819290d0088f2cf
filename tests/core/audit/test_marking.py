import pytest

from codetect_core.audit.findings import Details, findings_table
from codetect_core.audit.log import Change
from codetect_core.audit.marking import marking, undoing
from codetect_core.audit.sign_off import conclusion_change
from codetect_core.base.errors import InputError
from tests.samples import opened, review_of, save, sign


def standing(review):
    return (
        review.conclusions["value"].to_dict(),
        review.groups.to_dict(),
        review.notes["value"].tolist(),
        findings_table(review)["misstated"].dropna().to_dict(),
    )


def test_markings_are_undone_one_by_one_to_what_stood_before(analysis):
    a, b, c, d = analysis.dataset.graphs["id"][:4]
    markings = [
        marking(a, "Finding", [b, c], "Wrong", {a: Details(5.0), b: Details(7.0)}),
        marking(b, "Finding", [], "", {b: Details(9.0)}),
        marking(c, "Cleared", [d], "Fine", {}),
        marking(a, "Follow up", [], "", {}),
    ]
    log, history = [Change(a, "note", "Wrong")], []
    for changes in markings:
        numbers = range(len(log) + 1, len(log) + len(changes) + 1)
        history.append((numbers, standing(review_of(analysis, *log))))
        log += changes
    for numbers, before in reversed(history):
        assert standing(review_of(analysis, *log)) != before
        log += undoing(review_of(analysis, *log), numbers)
        assert standing(review_of(analysis, *log)) == before


def test_neither_a_later_conclusion_nor_a_signature_is_undone():
    saved = save()
    a, b = saved.load().dataset.graphs["id"][:2]
    last = saved.record(marking(a, "Cleared", [b], "", {}), "Ann")
    saved.record([Change(b, "status", "Follow up")], "Bo")
    with pytest.raises(InputError, match=f"Bo has changed the status of {b}"):
        undoing(opened(saved), range(1, last + 1))
    saved.record([conclusion_change(text="Fine", why_open="Few", why_untied="Tied")], "Bo")
    sign(saved, "Preparer", "Bo")
    with pytest.raises(InputError, match="signed"):
        undoing(opened(saved), range(last + 1, last + 2))
