"""Real ledgers, written again as other programs and people would: the importer's examiner."""

from tests.disguises.excerpts import excerpt, plain_lines
from tests.disguises.kinds import KINDS, disguised_file
from tests.disguises.marking import is_read_rightly, mistake
from tests.disguises.plain import disguised

__all__ = [
    "KINDS",
    "disguised",
    "disguised_file",
    "excerpt",
    "is_read_rightly",
    "mistake",
    "plain_lines",
]
