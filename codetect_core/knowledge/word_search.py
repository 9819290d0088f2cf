"""Finding the known words in a ledger's texts."""

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from codetect_core.base.arrays import Mask
from codetect_core.base.texts import as_array, by_script
from codetect_core.knowledge import all_unaccented


def holding(texts: pd.Index, pattern: str) -> Mask:
    """Which texts hold a match of a pattern that is in lower case and without accents."""

    def in_ascii(own: pa.Array) -> pa.Array:
        return pc.match_substring_regex(pc.ascii_lower(own), pattern)

    def in_any_script(own: pa.Array) -> pa.Array:
        # Only Python's slower expressions know where a word ends in other scripts.
        plain = all_unaccented(pd.Index(own, dtype="str").str.lower())
        return pa.array(plain.str.contains(pattern), pa.bool_())

    return by_script(as_array(texts), in_ascii, in_any_script).to_numpy(zero_copy_only=False)
