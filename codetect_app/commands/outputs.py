"""What `codetect score` and `codetect audit` write."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path

import pandas as pd

from codetect_app.commands.destinations import check_destinations
from codetect_app.commands.terminal import tell
from codetect_core.audit.review import Rule
from codetect_core.base.documents import replacing, write_bytes
from codetect_core.base.errors import InputError
from codetect_core.evidence.surprise import WEIGHTS
from codetect_core.intake.files.sources import Source
from codetect_core.results.analysis import Analysis, Priorities
from codetect_core.results.csv_export import csv_chunks, to_csv
from codetect_core.results.motifs import motif_changes
from codetect_core.results.ranking import SCORES, Ranking

DOCUMENTS = [".xlsx", ".html", ".codetect"]
NOT_WRITTEN = [".xls", ".xlsm", ".ods", ".pdf", ".docx", ".json", ".tsv", ".zip", ".gz"]
# The options that name files.
READ = ["files", "model", "mapping", "trial_balance", "criteria", "reviews"]
WRITTEN = ["out", "save_model", "save_mapping", "set_aside", "tie_out", "save_criteria"]
CHANGES_NAMED = 5


def ending_of(path: str) -> str:
    ending = Path(path).suffix.lower()
    return ".html" if ending == ".htm" else ending


def check_outputs(arguments: Namespace) -> None:
    """Before the work starts."""
    rule_of(arguments)
    if arguments.rank_by not in [*SCORES, *WEIGHTS]:
        raise InputError(f"--rank-by must be one of {', '.join([*SCORES, *WEIGHTS])}.")
    check_destinations(_paths(arguments, WRITTEN), _paths(arguments, READ))
    for out in arguments.out:
        if ending_of(out) in NOT_WRITTEN:
            raise InputError(f"{out}: choose .csv, .parquet, {', '.join(DOCUMENTS)}.")


def _paths(arguments: Namespace, options: list[str]) -> list[str]:
    given = [getattr(arguments, option, None) for option in options]
    return [path for own in given if own for path in ([own] if isinstance(own, str) else own)]


def rule_of(arguments: Namespace) -> Rule:
    score = arguments.rank_by if arguments.rank_by in SCORES else "surprise"
    return Rule(score, arguments.top, arguments.cutoff, arguments.min_amount, arguments.rationale)


def tables_wanted(arguments: Namespace) -> list[str | None]:
    """Where the ranking goes. None is standard output."""
    return [out for out in arguments.out or [None] if ending_of(out or "") not in DOCUMENTS]


def documents_wanted(arguments: Namespace) -> list[str]:
    return [out for out in arguments.out if ending_of(out) in DOCUMENTS]


def write_csv(out: str | None, frames: Iterable[pd.DataFrame], decimals: int) -> None:
    if out is None:
        sys.stdout.buffer.writelines(csv_chunks(frames, decimals))
    else:
        with replacing(out) as draft, draft.open("wb") as file:
            file.writelines(csv_chunks(frames, decimals))


def write_ranking(arguments: Namespace, analysis: Analysis) -> None:
    ranking = Ranking(analysis, arguments.rank_by)
    for out in tables_wanted(arguments):
        if out and ending_of(out) == ".parquet":
            with replacing(out) as draft:
                ranking.frame().to_parquet(draft, index=False)
        else:
            write_csv(out, ranking.frames(ranking.order), analysis.dataset.decimals)


def write_records(arguments: Namespace, analysis: Analysis, sources: Sequence[Source]) -> None:
    """All but the ranking."""
    intake = analysis.dataset.intake
    if analysis.priorities:
        _tell_priorities(analysis.priorities, is_head=bool(intake.population))
    if arguments.set_aside:
        write_bytes(arguments.set_aside, to_csv(intake.set_aside))
    if arguments.save_mapping:
        write_bytes(arguments.save_mapping, intake.mapping.to_json().encode())
    if arguments.save_model:
        write_bytes(arguments.save_model, analysis.model.to_json().encode())
    if arguments.model:
        for change in "New", "Gone":
            motifs = analysis.motifs["description"][motif_changes(analysis.motifs)[change]]
            tell("\n  ".join([f"{change} motifs: {len(motifs):,}", *motifs[:CHANGES_NAMED]]))
    documents = documents_wanted(arguments)
    if documents or arguments.save:
        _write_documents(arguments, analysis, sources, documents)


def _tell_priorities(priorities: Priorities, is_head: bool) -> None:
    counts = priorities.counts()
    heading = "Entries of the head by concern:" if is_head else "Entries by concern:"
    tell(heading + "".join(f"\n  {name}: {n:,}" for name, n in counts.items()))
    for note in priorities.notes:
        tell(f"  Note: {note}")


def _write_documents(
    arguments: Namespace, analysis: Analysis, sources: Sequence[Source], documents: list[str]
) -> None:
    # A plain ranking needs none of these.
    from tempfile import TemporaryDirectory

    from codetect_app.documents.exports import export
    from codetect_app.documents.reviewer import usual_name
    from codetect_core.storage.store import Store, new_id

    rule, name = rule_of(arguments), arguments.save or Path(arguments.files[0]).name
    rule.select(analysis, Ranking(analysis).order)  # fails now if the rule does not suit the data
    with TemporaryDirectory() as folder:
        store = Store(None if arguments.save else Path(folder))
        baseline = Path(arguments.model or "").name
        saved = store.save(new_id(), analysis, sources, name=name, baseline=baseline)
        saved.record([rule.as_change()], usual_name())
        for out in documents:
            write_bytes(out, export(saved, analysis, ending_of(out)))
    if arguments.save:
        tell(f"Saved as {name!r}. Start `codetect`, and open it on the Data page.")
