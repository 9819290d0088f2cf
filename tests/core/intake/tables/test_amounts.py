import random
from decimal import Decimal

import pandas as pd
import pytest

from codetect_core.intake.tables.amounts import NumberColumn
from tests import writers


@pytest.mark.parametrize("style", writers.NUMBERS)
def test_amounts_are_exact(style):
    rng = random.Random(0)
    amounts = [Decimal(rng.randint(-(10 ** rng.randint(0, 15)), 10**6)) / 100 for _ in range(500)]
    column = NumberColumn(pd.Series(map(writers.NUMBERS[style], amounts), dtype="str"))
    (mark,) = column.marks
    assert column.read(mark).units.tolist() == [amount * 10_000 for amount in amounts]
