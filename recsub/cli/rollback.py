"""`recsub rollback`."""

import argparse
from contextlib import suppress

from recsub.cli.nights import warn
from recsub.cli.secrets import secret_reader
from recsub.cli.terminal import say
from recsub.cli.workspace import add_workspace
from recsub.errors import RecsubError
from recsub.workspace import Workspace, alerts, destinations, publish, status
from recsub.workspace.state import now


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("merchant", metavar="MERCHANT")
    parser.add_argument(
        "--to", metavar="DATE", help="A release's date or name. Default: the one before the live."
    )
    parser.add_argument("--reason", metavar="TEXT", help="Why, for the record.")
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    workspace = Workspace.load(args.workspace)
    merchant = workspace.merchant(args.merchant)
    with merchant.locked(warn), secret_reader(args) as read_secret:
        before = merchant.live()
        live = publish.roll_back(merchant, args.to, args.reason)
        if live == before:
            say(f"{merchant.name}: the release of {live.date} is live already.")
        else:
            instead = f", in place of {before.name}" if before else ""
            say(f"{merchant.name}: the release {live.name} is live{instead}.")
        behind = destinations.level_all(
            merchant, lambda name: destinations.level(name, merchant, read_secret)
        )
        with merchant.changing_state() as state:
            destinations.note(state, behind)
            alerts.announce(merchant, state, alerts.Services(read_secret))
    for trouble in behind.values():
        warn(f"{merchant.name}: {trouble.describe()}")
    with suppress(OSError, RecsubError):  # The rollback is done, whatever ails another merchant.
        status.write_index(workspace, now())
    return 1 if behind else 0
