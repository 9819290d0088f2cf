"""The witnesses on one scale: the log2 of the odds that a booking has a given slip."""

import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np

from codetect_core.base.arrays import Floats, Mask
from codetect_core.priority.slips import by_rule
from codetect_core.priority.slips.checker import Suspects

Weights = dict[str, dict[str, float]]  # by scale and witness, with `prior` as the constant
FILE = Path(__file__).with_name("weights.toml")
# Where no wording can speak, the accounts must say more, so these slips have a second scale.
TWO_SCALES = {"account", "type", "reversed", "unusual"}


@cache
def usual_weights() -> Weights:
    return tomllib.loads(FILE.read_text(encoding="utf-8"))


def scales_of(suspects: Suspects) -> Iterator[tuple[str, Mask]]:
    """Each scale's name, and the suspects that it weighs."""
    if suspects.slip in TWO_SCALES:
        no_words = suspects.witnesses["no_words"]
        yield suspects.slip, ~no_words
        yield f"{suspects.slip}_without_words", no_words
    else:
        yield suspects.slip, np.ones(len(suspects.booking), bool)


def weigh(suspects: Suspects, weights: Weights) -> Floats:
    if suspects.slip in by_rule.BITS:
        return by_rule.bits_by_rule(suspects)
    bits = np.zeros(len(suspects.booking))
    for scale, chosen in scales_of(suspects):
        total = np.zeros(len(bits))
        for name, weight in weights[scale].items():
            total += weight if name == "prior" else weight * suspects.witnesses[name].astype(float)
        bits[chosen] = total[chosen]
    return bits
