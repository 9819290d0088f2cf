"""The options by which `codetect audit` does the work of the Workpaper page."""

import argparse


def add_audit_work(parser: argparse.ArgumentParser) -> None:
    _add_tie_out(parser)


def _add_tie_out(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("tie-out to the trial balance").add_argument
    add(
        "--trial-balance",
        action="append",
        default=[],
        metavar="FILE",
        help="opening and closing balances; give it twice, the opening first, for two files",
    )
    add("--tie-out", metavar="FILE.csv", help="write each account's movement and difference")
