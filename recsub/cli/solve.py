"""`recsub solve`."""

import argparse
import signal
from pathlib import Path

from recsub.api import solve_into
from recsub.cli.flags import add_settings, given_settings
from recsub.cli.results import print_figures, print_remarks
from recsub.cli.terminal import print_table, progress, say
from recsub.job import Inputs
from recsub.kinds import KINDS
from recsub.settings.solve import Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    files = parser.add_argument_group(
        "Files",
        "An export is a file, folder, glob or URL. Candidates come from the first that is given "
        "of similarity, orders, embeddings and catalog.",
    )
    add = files.add_argument
    add("--similarity", metavar="PATH", help="Each item's similar items.")
    add("--orders", metavar="PATH", help="Rows of an order or visit, and an item in it.")
    add("--embeddings", metavar="PATH", help="Each item's vector.")
    add("--traffic", metavar="PATH", help="Visits by item or URL. Default: each item's orders.")
    add("--out", required=True, metavar="DIR", type=Path, help="The folder for the result.")
    add("--catalog", metavar="PATH", help="Titles, texts, URLs, categories and availability.")
    add("--rules", metavar="PATH", help="Pins and blocks: action,source,target.")
    add("--previous", metavar="DIR", type=Path, help="A result whose links should stay.")
    add_settings(parser, Settings)


def run(args: argparse.Namespace) -> int:
    settings = Settings.parse(given_settings(args, Settings))
    inputs = Inputs(**{kind: getattr(args, kind) for kind in KINDS}, previous=args.previous)
    # A scheduler's SIGTERM then cleans up as Ctrl-C does.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with progress() as show:
            summary = solve_into(args.out, inputs, settings, show)
    finally:
        signal.signal(signal.SIGTERM, before)
    print_figures(summary)
    print_remarks(summary)
    say()
    print_table([], [("Link table", args.out / "links.csv"), ("Report", args.out / "report.html")])
    return 0
