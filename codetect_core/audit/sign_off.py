"""The overall conclusion and the two sign-offs. Names are typed, not authenticated."""

import json
from dataclasses import dataclass
from typing import NamedTuple

from codetect_core.audit.findings import NEEDS_NOTE
from codetect_core.audit.log import KINDS, Change, as_json, merged, readable_time
from codetect_core.audit.review import FINDING, FOLLOW_UP, TO_REVIEW, Review
from codetect_core.base.documents import require
from codetect_core.base.errors import InputError

PREPARER, REVIEWER = ROLES = ["Preparer", "Reviewer"]
DRAFT, SIGNED = "Draft", "Signed off"


@dataclass(frozen=True)
class Conclusion:
    text: str = ""
    why_open: str = ""  # why some selected entries have no conclusion

    def __post_init__(self) -> None:
        require(type(self.text) is type(self.why_open) is str, "a conclusion is not text")

    @classmethod
    def of(cls, review: Review) -> "Conclusion":
        return cls(**merged(review.log, "conclusion"))


def conclusion_change(**fields: str) -> Change:
    return Change("", "conclusion", as_json(fields))


class SignOff(NamedTuple):
    name: str
    time: str
    voided_by: str  # the first later change, in words

    def __str__(self) -> str:
        signed = f"{self.name}, {readable_time(self.time)}"
        return f"VOID. Signed by {signed}; then {self.voided_by}." if self.voided_by else signed


def sign_offs(review: Review) -> dict[str, SignOff]:
    """The latest of each role. It holds for the log as its signer saw it, and no later state."""
    log, found = review.log, {}
    is_signing = log["kind"] == "sign-off"
    role_of = log["value"][is_signing].map(lambda value: json.loads(value)["role"])
    for signed in log[is_signing].itertuples():
        role = role_of[signed.Index]
        is_later = (log["number"] > json.loads(signed.value)["seen"]) & (log.index != signed.Index)
        is_countersigning = log.index.isin(role_of.index[role_of == REVIEWER])
        voiding = [
            f"{own.reviewer} made a change ({KINDS[own.kind].lower()}), {readable_time(own.time)}"
            for own in log[is_later & ~is_countersigning].head(1).itertuples()
        ]
        found[role] = SignOff(signed.reviewer, signed.time, "".join(voiding))
    return found


def standing(review: Review) -> str:
    holding = {role for role, own in sign_offs(review).items() if not own.voided_by}
    return SIGNED if holding == set(ROLES) else DRAFT


def open_entries(review: Review) -> int:
    return review.counts[TO_REVIEW] + review.counts[FOLLOW_UP]


def signing(review: Review, role: str, name: str) -> Change:
    """The change to record under this name, if the work is ready for it."""
    conclusion, words = Conclusion.of(review), review.analysis.dataset.words
    if not name.strip():
        raise InputError(f"Type the {role.lower()}'s name.")
    if not conclusion.text.strip():
        raise InputError("A sign-off needs an overall conclusion (--conclusion).")
    if open_entries(review) and not conclusion.why_open.strip():
        raise InputError(
            f"The selection has {words.count(open_entries(review))} with no conclusion. Review "
            "them, or say why that is enough (--why-open)."
        )
    findings = review.conclusions[review.conclusions["value"] == FINDING]
    if len(bare := findings[~findings.index.isin(review.notes["graph"])]):
        raise InputError(f"{bare['entry'].iloc[0]}: {NEEDS_NOTE}")
    if role == REVIEWER:
        preparer = sign_offs(review).get(PREPARER)
        if preparer is None or preparer.voided_by:
            raise InputError("The preparer signs first (--prepared-by).")
        if preparer.name.casefold().split() == name.casefold().split():
            raise InputError("The reviewer must be someone other than the preparer.")
    return Change("", "sign-off", as_json({"role": role, "seen": review.last_change}))
