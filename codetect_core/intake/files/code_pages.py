"""Which legacy code page a text is in: the one under which it is spelled like some language.

Statistical detectors need more text than a ledger's few accented account names give.
"""

import re
from itertools import islice, pairwise

from codetect_core import knowledge

UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874"]
SIGN = re.compile(r"(?<![^\W\d])[€£¥§°«“„¿¡]|[€£°ºª²³®™»”“…](?![^\W\d])|[\xa0’]|(?<=\s)[–—]")
SIGN_IN_A_WORD = re.compile(r"[¼½¾¦¨¸˝ˇ˘˛](?=[^\W\d]{2})")
SAMPLE_BYTES = 1 << 18
SURE = 0.9
MOSTLY_UTF8 = 0.6
COMMON, OF_BOOKS = 0.95, 0.5  # the weights of such characters


def guess_code_page(data: bytes) -> str:
    # Only the cells with other letters say anything; the digits around them mislead.
    lines = (line[0] for line in re.finditer(rb"[^\r\n]+", data) if not line[0].isascii())
    cells = re.split(rb"[\n\t,;\"]", b"\n".join(islice(lines, 2000)))
    sample = b" ".join(dict.fromkeys(cell for cell in cells if not cell.isascii()))
    foreign = _foreign_bytes(sample)
    if sum(map(len, UTF8_LETTER.findall(sample))) > MOSTLY_UTF8 * foreign:
        return "utf-8"
    known = knowledge.load("spelling")
    latin = {page: _as_latin(sample, page, own) for page, own in known["latin"].items()}
    wide = {page: _as_wide(sample, page, own) for page, own in known["wide"].items()}
    wide = {page: fit for page, fit in wide.items() if not _swallows_bars(data, page)}
    in_long_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    is_latin = in_long_runs < foreign / 2
    fits = latin | wide if is_latin else wide | latin
    best = max(fits, key=fits.__getitem__)  # of equals, the first
    if fits[best] >= SURE:
        return best
    if is_latin and max(latin.values()) > 0.5:
        return max(latin, key=latin.__getitem__)
    from charset_normalizer import from_bytes  # seldom needed

    found = from_bytes(sample, cp_isolation=[*wide, "cp1252", *OTHER_SCRIPTS]).best()
    if found and found.encoding != "cp1252":
        return found.encoding
    return max(["cp1252", "iso-8859-15"], key=latin.__getitem__)


def _swallows_bars(data: bytes, page: str) -> bool:
    """A bar can be the second byte of a character, but not where it makes the rows equally wide."""
    rows = data[:SAMPLE_BYTES].splitlines()[:-1]
    as_decoded = {row.decode(page, "replace").count("|") for row in rows}
    return len(as_decoded) > len({row.count(b"|") for row in rows})


def _foreign_bytes(text: bytes) -> int:
    return sum(byte > 127 for byte in text)


def _as_latin(sample: bytes, page: str, languages: list[str]) -> float:
    """The share of the other characters that are signs, or letters of the best-fitting language."""
    text = sample.decode(page, "replace")
    patterns = knowledge.load("spelling")["languages"]
    lower = text.replace("İ", "ı").lower()
    letters = max(len(re.findall(patterns[language], lower)) for language in languages)
    capitals_inside = sum(
        a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text)
    )
    misplaced = capitals_inside + len(SIGN_IN_A_WORD.findall(text))
    return (letters + len(SIGN.findall(text)) - misplaced) / max(1, _foreign_bytes(sample))


def _as_wide(sample: bytes, page: str, known: dict[str, str]) -> float:
    """The share of common characters, and a little more for those of bookkeeping."""
    try:
        letters = [letter for letter in sample.decode(page) if not letter.isascii()]
    except UnicodeDecodeError:
        return 0
    codes = [letter.encode(page, "replace").hex() for letter in letters]
    common = sum(bool(re.fullmatch(known["common"], code)) for code in codes)
    of_books = sum(letter in known["books"] for letter in letters)
    return (COMMON * common + OF_BOOKS * of_books) / max(1, len(letters))
