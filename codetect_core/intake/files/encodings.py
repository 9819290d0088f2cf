"""Text in any common encoding, to UTF-8 with plain line ends."""

import codecs
import re

from codetect_core.base.errors import InputError

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1255", "cp1256", "cp874"]
WIDE_CODE_PAGES = ["cp949", "gb18030", "cp932", "cp950"]
UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("codetect-western", _as_western)


def to_utf8(name: str, data: bytes, encoding: str = "") -> tuple[bytes, list[str]]:
    """The text, and a note if its encoding had to be guessed."""
    notes = []
    encoding = next((MARKS[mark] for mark in MARKS if data.startswith(mark)), encoding)
    encoding = encoding or _unmarked_utf16(data)
    if encoding:
        data = _decode(name, data, encoding).encode()
    elif not data.isascii():
        try:
            data.decode()
        except UnicodeDecodeError as error:
            encoding = _guess(data)
            data, row = data.decode(encoding, "codetect-western").encode(), _row(data, error.start)
            read_as = "UTF-8 with some cp1252" if encoding == "utf-8" else encoding
            notes.append(
                f"{name} is not UTF-8 (see row {row}) and was read as {read_as}. If names look "
                "wrong, set the encoding (--encoding)."
            )
    data = data.removeprefix(codecs.BOM_UTF8)
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.replace(b"\0", b""), notes


def _row(data: bytes, position: int) -> int:
    return data.count(b"\n", 0, position) + 1


def _decode(name: str, data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError as error:
        raise InputError(f"There is no text encoding called {encoding!r}.") from error
    except UnicodeDecodeError as error:
        raise InputError(f"{name}, row {_row(data, error.start)}: not {encoding} text.") from error


def _unmarked_utf16(data: bytes) -> str:
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) > len(data[:400]) / 4 and min(even, odd) < max(even, odd) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return ""


def _guess(data: bytes) -> str:
    from charset_normalizer import from_bytes  # seldom needed

    # Only the cells with other letters say anything; the digits around them mislead.
    cells = re.split(rb"[\r\n\t,;\"]", b"\n".join(_foreign_lines(data)))
    sample = b" ".join(dict.fromkeys(cell for cell in cells if not cell.isascii()))
    foreign = sum(byte > 127 for byte in sample)
    if sum(map(len, UTF8_LETTER.findall(sample))) > 0.6 * foreign:
        return "utf-8"
    is_latin = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample))) < foreign / 4
    if is_latin and not re.search(rb"[a-z][\x81-\x90\x94\x9c\x9f\xa5\xb3\xb9\xbf][a-z]", sample):
        return "cp1252"
    choices = ["cp1252", "cp1250", "cp850", "cp932"] if is_latin else WIDE_CODE_PAGES + CODE_PAGES
    best = from_bytes(sample, cp_isolation=choices).best()
    return best.encoding if best else "cp1252"


def _foreign_lines(data: bytes) -> list[bytes]:
    lines: list[bytes] = []
    for match in re.finditer(rb"[^\r\n]+", data):
        if not match[0].isascii():
            lines.append(match[0])
            if len(lines) == 2000:
                break
    return lines
