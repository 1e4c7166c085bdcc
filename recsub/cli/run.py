"""`recsub run`."""

import argparse
import datetime as dt
from collections.abc import Sequence
from pathlib import Path

from recsub.cli import nights
from recsub.cli.workspace import add_workspace, date_argument
from recsub.errors import ConfigError
from recsub.workspace import Workspace
from recsub.workspace.alerting.alerts import Services
from recsub.workspace.monitor import watch
from recsub.workspace.store.state import now


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("merchants", nargs="*", metavar="MERCHANT", help="Default: all of them.")
    parser.add_argument(
        "--date", type=date_argument, help="As YYYY-MM-DD. Default: today, in the merchant's zone."
    )
    nights.add_force(parser)
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    return run_nightly(args.workspace, args.merchants, args.date, args.verbose, args.force)


def run_nightly(
    root: Path, names: Sequence[str], date: dt.date | None, verbose: bool, force: bool = False
) -> int:
    planned = [(each, date or each.today()) for each in Workspace.load(root).select(names)]
    if all(merchant.mistake for merchant, _ in planned):  # Prefect need not start for that.
        for merchant, _ in planned:
            watch.watch(merchant, now(), Services())
        raise ConfigError("\n".join(str(merchant.mistake) for merchant, _ in planned))
    parameters = {"merchants": list(names), "date": date, "force": force}
    ended = nights.follow(root, "nightly", parameters, planned, verbose)
    nights.print_nights(ended, root)
    return nights.exit_code(ended)
