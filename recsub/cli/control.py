"""What the commands that change the live release by hand share."""

import argparse
from collections.abc import Callable
from contextlib import suppress

from recsub.cli.secrets import secret_reader
from recsub.cli.terminal import progress, say, warn
from recsub.errors import RecsubError
from recsub.workspace import Merchant, Workspace, destinations
from recsub.workspace.alerting import alerts, health
from recsub.workspace.alerting.addresses import SecretReader
from recsub.workspace.destinations.protocol import Destination
from recsub.workspace.monitor import status
from recsub.workspace.store.state import Incident, now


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
        behind = deliver(merchant, read_secret)
    update_index(workspace)
    return 1 if behind else 0


def deliver(merchant: Merchant, read_secret: SecretReader) -> dict[str, Incident]:
    """Give every destination the live release, under the run lock. Returns those that failed."""

    def sync(destination: Destination) -> None:
        with progress() as show:
            show(f"Delivering to {destination.name}")
            notes = destinations.sync(destination, merchant, read_secret).notes
        for note in notes:
            say(f"{merchant.name}: {note}")

    behind = destinations.for_each(merchant, sync)
    with merchant.changing_state() as state:
        destinations.note(state, behind)
        health.refresh(merchant, state)
        alerts.announce(merchant, state, alerts.Services(read_secret))
    for incident in behind.values():
        warn(f"{merchant.name}: {incident.describe()}")
    return behind


def update_index(workspace: Workspace) -> None:
    with suppress(OSError, RecsubError):  # The command has done its work, with or without it.
        status.write_index(workspace, now())
