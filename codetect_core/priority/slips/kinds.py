"""Every kind of slip, and the witnesses that all of them call."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from codetect_core.base.arrays import Floats, Ints
from codetect_core.base.cores import in_threads
from codetect_core.priority.slips import accounts, amounts, duplicates, layering, rarity
from codetect_core.priority.slips.checker import Checker, Suspects
from codetect_core.priority.slips.phrases import Finding

MOST_SURPRISE = 12  # bits of one part


class Slip(NamedTuple):
    concern: str
    tell: Callable[[Checker, Suspects], Iterator[Finding]]
    heeds_surprise: bool  # which sees accounts and sides only


SLIPS = {
    "account": Slip("Wrong account", accounts.tell_wrong_accounts, True),
    "type": Slip("Wrong account", accounts.tell_wrong_accounts, True),
    "reversed": Slip("Reversed sides", accounts.tell_reversed_sides, True),
    "shifted": Slip("Wrong amount", amounts.tell_amounts, False),
    "mistyped": Slip("Wrong amount", amounts.tell_amounts, False),
    "duplicate": Slip("Duplicate", duplicates.tell_duplicates, False),
    "layering": Slip("Layering", layering.tell_detours, True),
    "unusual": Slip("Unusual", rarity.tell_nothing, True),
}
FINDERS = [
    accounts.wrong_accounts,
    accounts.reversed_sides,
    amounts.shifted_amounts,
    amounts.mistyped_amounts,
    duplicates.duplicates,
    layering.detours,
    rarity.rare_bookings,
]


def all_suspects(checker: Checker, surprise: dict[str, Floats]) -> Iterator[Suspects]:
    """A batch at a time, to bound the memory. `surprise` has each booking's bits by part."""
    ties, peers = checker.ties, checker.peers
    undoes = ties["undoes"].to_numpy(float)
    general = {
        "undoes_nothing": -undoes,
        # A refund mirrors the one booking of that amount. One of many dues mirrors them by chance.
        "undoes_no_single_one": -undoes / ties["mirrors"].to_numpy().clip(1),
        "still_stands": -(ties["undone_by"] != "").to_numpy(float),
    }
    of_surprise = {
        f"surprise_{part}": bits.clip(max=MOST_SURPRISE) for part, bits in surprise.items()
    }
    worded_alike = sum(peers.others(kind, checker.wording) for kind in ("wording", "rare_word"))
    general["no_words"] = worded_alike == 0

    def find_all(chosen: Ints) -> list[Suspects]:
        found = []
        for suspects in (own for find in FINDERS for own in find(checker, chosen)):
            called = general | (of_surprise if SLIPS[suspects.slip].heeds_surprise else {})
            more = {name: values[suspects.booking] for name, values in called.items()}
            found.append(replace(suspects, witnesses=suspects.witnesses | more))
        return found

    for found in in_threads(find_all, checker.batches):
        yield from found
