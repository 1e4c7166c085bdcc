"""`recsub accept`."""

import argparse
import getpass
from contextlib import suppress

from recsub.cli.run import run_nightly
from recsub.cli.terminal import say, warn
from recsub.cli.workspace import add_workspace, date_argument
from recsub.errors import ConfigError
from recsub.workspace import Workspace
from recsub.workspace.nights import baseline


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The date is run again, and later nights are judged against it."
    parser.add_argument("merchant", metavar="MERCHANT")
    parser.add_argument(
        "--reason", required=True, metavar="TEXT", help="Why the change is real, for the record."
    )
    parser.add_argument("--date", type=date_argument, help="Default: that of the last run.")
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    merchant = Workspace.load(args.workspace).merchant(args.merchant)
    if not args.reason.strip():
        raise ConfigError("--reason is empty. Say why the change is real.")
    with merchant.locked(warn):
        accepted = baseline.accept(merchant, args.date, args.reason, _user())
    say(f"{merchant.name}: accepted {', '.join(accepted.audits)} for {accepted.date}.\n")
    return run_nightly(args.workspace, [merchant.name], accepted.date, args.verbose)


def _user() -> str:
    with suppress(KeyError, OSError):  # A container's user may have no name.
        return getpass.getuser()
    return "unknown"
