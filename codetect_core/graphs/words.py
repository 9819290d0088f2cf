"""What the things in a database are called."""

import re
import unicodedata
from dataclasses import dataclass, replace

from codetect_core.base.errors import InputError

THINGS = ["graph", "node", "edge", "label"]
MAX_LETTERS = 24


@dataclass(frozen=True)
class Words:
    graph: str
    graphs: str
    node: str
    nodes: str
    edge: str
    edges: str
    label: str
    labels: str

    def count(self, n: int, thing: str = "graph") -> str:
        one, many = self.forms(thing)
        return f"{n:,} {one if n == 1 else many}"

    def forms(self, thing: str) -> tuple[str, str]:
        return getattr(self, thing), getattr(self, f"{thing}s")

    def renamed(self, names: dict[str, str]) -> "Words":
        """With some of the `THINGS` named anew, each as `singular_and_plural` reads it."""
        fields = {}
        for thing, name in names.items():
            if thing not in THINGS:
                raise InputError(f"Words can be set for {', '.join(THINGS)}, not for {thing!r}.")
            fields[thing], fields[f"{thing}s"] = singular_and_plural(name)
        words = replace(self, **fields)
        plurals = [words.forms(thing)[1].lower() for thing in THINGS]
        if twice := [plural for plural in plurals if plurals.count(plural) > 1]:
            raise InputError(f"Two things would be called {twice[0]!r}. Give each its own word.")
        return words

    def as_names(self) -> dict[str, str]:
        """What `renamed` takes."""
        return {thing: "/".join(self.forms(thing)) for thing in THINGS}


def singular_and_plural(name: str) -> tuple[str, str]:
    """A regular English plural may be left out.

    >>> singular_and_plural("person/people"), singular_and_plural("city")
    (('person', 'people'), ('city', 'cities'))
    """
    forms = [form.strip() for form in name.split("/")]
    if len(forms) == 1:
        stem = re.sub(r"(?<=[^aeiou])y$", "ie", forms[0])
        forms.append(stem + ("es" if re.search("(s|x|z|ch|sh)$", stem) else "s"))
    if len(forms) != 2 or not all(map(_is_plain, forms)):
        raise InputError(
            f"{name!r} cannot name a thing. Write a word, or its singular and plural as in "
            f"person/people, each of at most {MAX_LETTERS} letters, with spaces or hyphens between."
        )
    return forms[0], forms[1]


def _is_plain(word: str) -> bool:
    """These words become part of headings and buttons, so they must never read as markup."""
    parts = re.split("[ -]", word)
    kinds = {unicodedata.category(letter)[0] for letter in "".join(parts)}
    is_spelled = all(parts) and word[0].isalpha() and kinds <= {"L", "M", "N"}
    return is_spelled and len(word) <= MAX_LETTERS


GRAPH_WORDS = Words("graph", "graphs", "node", "nodes", "edge", "edges", "label", "labels")
LEDGER_WORDS = GRAPH_WORDS.renamed(
    {"graph": "entry", "node": "account", "edge": "flow", "label": "account type"}
)
