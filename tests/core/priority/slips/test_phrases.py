"""Every count in a reason, recounted from the raw lines."""

import re
from collections import Counter
from decimal import Decimal

import pandas as pd
import pytest

from codetect_core import read
from codetect_core.evaluation.corruptions import corrupt
from codetect_core.evaluation.slips import Recipe
from codetect_core.graphs.completeness import readable_lines
from codetect_core.mdl.cover import Settings
from codetect_core.results.corrections import Corrections
from codetect_core.results.priorities import audit

NUMBER = r"(\d[\d,]*\.\d\d)"


def entries_of(dataset):
    entries = {}
    for name, lines in readable_lines(dataset, dataset.lines).groupby("id"):
        sides = lines["debit"].notna().map({True: "debit", False: "credit"})
        tokens = re.findall(r"[^\W_]+", lines["description"].iloc[0].lower())
        entries[name] = {
            "legs": frozenset(zip(sides, lines["account"], strict=True)),
            "words": [word for word in tokens if word.isalpha()][:12],
            "amount": Decimal(f"{lines['debit'].sum():.2f}"),
            "lines": sorted(lines[["account", "debit", "credit"]].fillna(0).to_numpy().tolist()),
            "day": lines["date"].iloc[0],
        }
    return entries


def between(entries, phrase):
    ends = [Decimal(end.replace(",", "")) for end in re.findall(NUMBER, phrase)]
    return {n: e for n, e in entries.items() if not ends or ends[0] <= e["amount"] <= ends[-1]}


def circle(entries, phrase):
    if worded := re.search(r"worded '(.*?)'", phrase):
        return {n: e for n, e in entries.items() if " ".join(e["words"]) == worded[1]}
    word = re.search(r"with the word '(.*?)'", phrase)
    return {n: e for n, e in entries.items() if not word or word[1] in e["words"]}


def having(entries, legs):
    return {name for name, entry in entries.items() if entry["legs"] == legs}


def count(text):
    return int(re.sub(r"\D", "", text or "") or 0)


def recount(reason, own, others):
    """The form of the reason, and the entries that speak for its correction."""
    legs = own["legs"]
    more = r"(?:only this one|this one and ([\d,]+) more)"
    if m := re.fullmatch(
        r"The other ([\d,]+ )?entr\w+(.*?) (debit|credit)s? (.*); this one \w+ (.*)\.", reason
    ):
        peers = between(circle(others, m[2]), m[2])
        cited = having(peers, legs - {(m[3], m[5])} | {(m[3], m[4])})
        assert (m[3], m[5]) in legs
        assert len(peers) == len(cited) == (count(m[1]) or 1)
        return "whole circle", cited
    if m := re.fullmatch(
        rf"Of the entries(.*) on otherwise.*?, ([\d,]+) (debit|credit)s? (.*); {more} \w+ (.*)\.",
        reason,
    ):
        peers = between(circle(others, m[1]), m[1])
        cited = having(peers, legs - {(m[3], m[6])} | {(m[3], m[4])})
        assert (len(cited), len(having(peers, legs))) == (count(m[2]), count(m[5]))
        return "account", cited
    if m := re.fullmatch(
        rf"Of the ([\d,]+) entries on otherwise.*?, {more} (debit|credit)s? (.*)\.", reason
    ):
        rest = legs - {(m[3], m[4])}
        alike = [
            e
            for e in others.values()
            if rest < e["legs"] and [side for side, _ in e["legs"] - rest] == [m[3]]
        ]
        assert (len(alike) + 1, len(having(others, legs))) == (count(m[1]), count(m[2]))
        return "rarity", set()
    if m := re.match(rf"Of the entries(.*) on these accounts, ([\d,]+) ha.*; {more}", reason):
        peers = between(circle(others, m[1]), m[1])
        cited = having(peers, {("debit" if s == "credit" else "credit", a) for s, a in legs})
        assert (len(cited), len(having(peers, legs))) == (count(m[2]), count(m[3]))
        return "reversed", cited
    if m := re.fullmatch(
        r"Perhaps .*?: of the other (.*) on these accounts, (\S+) \w+ for (.*) "
        r"and (\S+) \w+ for (.*)\.",
        reason,
    ):
        cited, against = (having(between(circle(others, m[1]), m[i]), legs) for i in (3, 5))
        assert (len(cited), len(against)) == (count(m[2]), count(m[4]))
        return "amount", cited
    m = re.fullmatch(
        r"Repeats .* of entry (.*?)(?: of the same day|, (\d+) days? earlier)\.", reason
    )
    assert others[m[1]]["lines"] == own["lines"]
    assert (own["day"] - others[m[1]]["day"]).days == count(m[2])
    return "duplicate", {m[1]}


@pytest.mark.parametrize("book", ["us_charity", "us_club"])
def test_reasons_and_their_evidence_recount(book, shared):
    lines = pd.read_csv(shared / "worded" / f"{book}.csv")
    # Up to three lines are one booking without a detour, so the counts are of whole entries.
    lines = (
        lines[lines["debit"] != lines["credit"]].groupby("entry_id").filter(lambda e: len(e) < 4)
    )
    dataset = read(lines)
    for seed, kind in enumerate(
        ["wrong-account", "reversed", "amount", "duplicate", "swapped-digits"]
    ):
        dataset = corrupt(dataset, kind, seed, recipe=Recipe(share=0.005)).dataset
    analysis, entries = audit(dataset, Settings()), entries_of(dataset)
    verdicts, corrections, forms = analysis.priorities.verdicts, Corrections(analysis), Counter()
    for graph, reason in verdicts["reason"][
        (verdicts["slip"] != "") & (verdicts["reason"] != "")
    ].items():
        name = dataset.graphs["id"][graph]
        others = {other: entry for other, entry in entries.items() if other != name}
        form, cited = recount(reason, entries[name], others)
        assert set(dataset.graphs["id"][corrections.cited(graph)]) == cited
        forms[form] += 1
    assert len(forms) == 6
