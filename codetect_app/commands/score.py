"""`codetect score`."""

import sys
from argparse import Namespace

from codetect_app.commands.terminal import (
    TerminalProgress,
    given_mapping,
    settings_or_model,
    tell_summary,
)
from codetect_core.analysis import analyse
from codetect_core.documents import write_bytes
from codetect_core.files.sources import load_sources
from codetect_core.reading import read_sources
from codetect_core.scores.ranking import Ranking
from codetect_core.workpaper.csv_export import to_csv


def run(arguments: Namespace) -> None:
    progress, learn = TerminalProgress(), settings_or_model(arguments)
    dataset = read_sources(load_sources(arguments.files), given_mapping(arguments), progress)
    tell_summary(dataset)
    if arguments.set_aside:
        write_bytes(arguments.set_aside, to_csv(dataset.intake.set_aside))
    if arguments.save_mapping:
        write_bytes(arguments.save_mapping, dataset.intake.mapping.to_json().encode())
    analysis = analyse(dataset, learn, progress)
    if arguments.save_model:
        write_bytes(arguments.save_model, analysis.model.to_json().encode())
    data = to_csv(Ranking(analysis, arguments.rank_by).frame(), dataset.decimals)
    if arguments.out:
        write_bytes(arguments.out, data)
    else:
        sys.stdout.buffer.write(data)
