"""What is known about exports, column names and charts of accounts. It is all in TOML files."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import Any


@cache
def load(name: str) -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / f"{name}.toml").read_text(encoding="utf-8"))


def folded(text: str) -> str:
    """Lower case without accents, as the patterns in these files are written."""
    return unaccented(text.casefold())


def unaccented(text: str) -> str:
    """This also takes the marks off Japanese kana, so patterns need it as well."""
    if text.isascii():
        return text
    letters = unicodedata.normalize("NFKD", text)
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return unicodedata.normalize("NFC", plain)  # which puts Korean syllables together again


def all_unaccented(texts: Any) -> Any:
    """The same for a pandas index of texts."""
    if texts.str.isascii().all():
        return texts
    marks = "[\u0300-\u036f\u3099\u309a]"
    return texts.str.normalize("NFKD").str.replace(marks, "", regex=True).str.normalize("NFC")


@lru_cache(maxsize=4096)
def squeezed(name: str) -> str:
    """A column name reduced to its letters and digits."""
    return re.sub(r"[\W_]+", "", folded(name.replace("#", "no").replace("°", "o")))
