"""What the commands that change the live release by hand share."""

import argparse
from collections.abc import Callable
from contextlib import suppress

from recsub.cli.secrets import secret_reader
from recsub.cli.terminal import say, warn
from recsub.errors import RecsubError
from recsub.workspace import Merchant, Workspace, destinations
from recsub.workspace.alerting import alerts, health
from recsub.workspace.monitor import status
from recsub.workspace.store.state import now


def change_live(
    args: argparse.Namespace, workspace: Workspace, change: Callable[[Merchant], object]
) -> int:
    """Make the change under the merchant's lock, and pass it on to every destination."""
    merchant = workspace.merchant(args.merchant)
    with merchant.locked(warn), secret_reader(args) as read_secret:
        before = merchant.live()
        change(merchant)
        live = merchant.live()
        if live is None:
            say(f"{merchant.name}: nothing is live yet.")
        elif live == before:
            say(f"{merchant.name}: the release of {live.date} is live already.")
        else:
            instead = f", in place of {before.name}" if before else ""
            say(f"{merchant.name}: the release {live.name} is live{instead}.")
        behind = destinations.sync_all(merchant, read_secret)
        with merchant.changing_state() as state:
            destinations.note(state, behind)
            health.refresh(merchant, state)
            alerts.announce(merchant, state, alerts.Services(read_secret))
    for incident in behind.values():
        warn(f"{merchant.name}: {incident.describe()}")
    update_index(workspace)
    return 1 if behind else 0


def update_index(workspace: Workspace) -> None:
    with suppress(OSError, RecsubError):  # The command has done its work, with or without it.
        status.write_index(workspace, now())
