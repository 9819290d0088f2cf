import numpy as np
import pytest

from codetect_core import read
from codetect_core.priority.opening_closing import Overrule
from codetect_core.priority.population import Survey
from codetect_core.priority.slips.peers import Peers, like_range
from codetect_core.priority.usual_bookings import add_habits
from tests.books import BANK, RENT, TRAVEL, WATER, entry, frame


def surveyed(rows):
    return Survey.of(read(frame(rows)), None, Overrule(recognise=False))


@pytest.mark.parametrize("seed", range(5))
def test_support_from_added_up_halves_is_that_of_comparing_every_pair(seed):
    rng, rows = np.random.default_rng(seed), []
    for i in range(120):
        text = " ".join(rng.choice(["gas", "oil", "tea", "ink", "77"], 2))
        debit, credit = rng.choice([BANK, RENT, TRAVEL, WATER], 2, replace=False).tolist()
        rows += entry(f"E{i:03}", "2024-01-13", text, debit, credit, int(rng.integers(1, 9)))
    bookings = surveyed(rows).bookings
    peers = Peers(add_habits([surveyed(half).habits() for half in (rows[:100], rows[100:])]))
    texts = bookings.wordings.take(bookings.wording)
    wording = peers.habits.wordings.get_indexer(texts)
    signature = peers.habits.signatures.get_indexer(bookings.signature)
    found = peers.support(wording, signature, bookings.amount)
    for i, amount in enumerate(bookings.amount):
        word = peers.kinds["rare_word"][1][wording[i]]
        low, high = like_range(amount)
        circles = {
            "all": True,
            "wording": (texts == texts[i]) & (texts[i] != "") & ((texts == texts[i]).sum() > 1),
            "rare_word": np.array([word >= 0 and peers.words[word] in t.split() for t in texts]),
        }
        measures = {
            "any": True,
            "like": (low <= bookings.amount) & (bookings.amount <= high),
            "same": bookings.amount == amount,
        }
        for kind, inside in circles.items():
            for measure, near in measures.items():
                assert (
                    found[kind, measure][i] == ((signature == signature[i]) & inside & near).sum()
                )
