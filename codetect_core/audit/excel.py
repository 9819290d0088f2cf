"""The Excel workpaper: which sheets it has, and what stands on them."""

import io

import pandas as pd
from xlsxwriter import Workbook

from codetect_core.audit.coverage import coverage
from codetect_core.audit.log_in_words import log_in_words
from codetect_core.audit.sheet_writer import Sections, SheetWriter
from codetect_core.audit.tie_out.statement import ON_OTHER_SHEETS
from codetect_core.audit.workpaper import Workpaper
from codetect_core.base.arrays import rows_of
from codetect_core.graphs.completeness import readable_lines

ENTRY_COLUMNS = [
    *("rank", "id", "date", "amount", "description", "party", "reference", "posted_by"),
    *("concern", "reason", "selected_by", "status", "notes", "reviewer", "reviewed_at"),
]
NOT_PRINTED = [  # they would make the page too small to read
    *("in_group_with", "flags", "at_stake", "case", "priority", "surprise", "code_length"),
    "like_it",
]
FINDING_COLUMNS = [
    *("id", "date", "amount", "description", "party", "reference", "posted_by", "notes"),
    *("misstated", "correcting_entry", "evidence", "in_group_with"),
]
OF_LEDGERS = ["amount", "description", "posted_by", "flags", "misstated", "correcting_entry"]


def to_excel(paper: Workpaper) -> bytes:
    out = io.BytesIO()
    heading = f"{paper.standing}: {paper.title}, {paper.review.engagement.client or paper.name}"
    with Workbook(out, {"in_memory": True}) as book:
        writer = SheetWriter(book, heading, paper.analysis.dataset.decimals)
        writer.summary(_sections(paper))
        for name, table in _tables(paper).items():
            not_printed = NOT_PRINTED if name.startswith("Selected") else []
            writer.table(name, table, ON_OTHER_SHEETS if name == "Tie-out" else not_printed)
    return out.getvalue()


def _sections(paper: Workpaper) -> Sections:
    intake = paper.analysis.dataset.intake
    controls = [("Control total", str(own)) for own in intake.controls]
    notes = [("Note", note) for note in intake.notes]
    columns = [
        (f"Column for {role.replace('_', ' ')}", " + ".join(names))
        for role, names in intake.mapping.columns.items()
        if names
    ]
    tied = {**paper.tie_out.facts(), **paper.tie_out.totals()} if paper.tie_out else {}
    return {
        "Engagement": [("Workpaper", paper.name), *paper.engagement().items()],
        "Conclusion": [("Status", paper.standing), *paper.conclusion().items()],
        "Population and control totals": [*paper.population().items(), *controls],
        "Tie-out to the trial balance": tied.items(),
        "Selection and review": paper.selection().items(),
        "Method and settings": paper.method().items(),
        "Flags (not part of any score)": paper.indicators().items(),
        "Reading the files": notes + columns,
    }


def _tables(paper: Workpaper) -> dict[str, pd.DataFrame]:
    analysis, dataset = paper.analysis, paper.analysis.dataset
    intake, entries = dataset.intake, paper.entries
    lines = dataset.lines.take(rows_of(dataset.line_start, entries.index.to_numpy())[0])

    def only(rows: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
        return rows.filter([own for own in columns if dataset.is_ledger or own not in OF_LEDGERS])

    return {
        **(paper.tie_out.sheets() if paper.tie_out else {}),
        "Criteria": coverage(paper.review),
        "Findings": only(paper.findings(), FINDING_COLUMNS),
        f"Selected {'entries' if dataset.is_ledger else 'graphs'}": only(
            entries, ENTRY_COLUMNS + NOT_PRINTED
        ),
        "Lines": readable_lines(dataset, lines),
        "Listed apart": paper.apart(),
        "Large one-off events": paper.one_offs(),
        "Review log": log_in_words(paper.review),
        "Files": pd.DataFrame(intake.files, columns=["file", "bytes", "SHA-256"]),
        "Account types": intake.accounts,
        "Motifs": analysis.motifs.drop(columns=["labels", "edges"]),
        "Rows set aside": intake.set_aside,
    }
