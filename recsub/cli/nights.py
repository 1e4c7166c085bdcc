"""Runs a flow for a command, and shows how its nights ended."""

import argparse
import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, chdir
from importlib import import_module
from pathlib import Path

from recsub.charts import percent
from recsub.cli.results import print_remarks, share
from recsub.cli.terminal import print_table, progress, say, warn
from recsub.errors import RecsubError
from recsub.flows import connection
from recsub.workspace import Merchant
from recsub.workspace.nights import finish
from recsub.workspace.nights.night import OBSERVER, Night, Observer


def add_force(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--force", action="store_true", help="Redo a date whose inputs and settings are unchanged."
    )


def follow(
    root: Path,
    flow: str,
    parameters: Mapping[str, object],
    planned: Sequence[tuple[Merchant, dt.date]],
    verbose: bool,
    on_end: Callable[[Night], None] = lambda _: None,
) -> list[Night]:
    """Run the flow `recsub.flows.<flow>`, which is to do the `planned` nights."""
    nights: list[Night] = []

    def ended(night: Night) -> None:
        nights.append(night)
        on_end(night)

    with progress() as show, ExitStack() as stack:
        show("Starting Prefect")
        try:
            server = stack.enter_context(connection.connect(root, verbose))
        except (RecsubError, OSError) as error:
            last_of_each = {merchant.name: (merchant, date) for merchant, date in planned}
            for merchant, date in last_of_each.values():
                finish.never_started(merchant, date, error)
            raise
        # From inside, so that neither Prefect's records nor ours hold the workspace's path.
        stack.enter_context(chdir(root))
        stack.callback(OBSERVER.reset, OBSERVER.set(Observer(show, warn, ended)))
        function = getattr(import_module(f"recsub.flows.{flow}"), flow)
        state = function(**parameters, return_state=True)
        if server.own and nights:
            connection.await_last_task(state.state_details.flow_run_id, "write_index")
    if len(nights) < len(planned):
        raise RecsubError(f"Only {len(nights)} of {len(planned)} runs ended. {state.message}")
    return nights


def print_nights(nights: Sequence[Night], root: Path) -> None:
    header = [
        "merchant",
        "date",
        "outcome",
        "covered",
        "score kept",
        "top-c",
        "of estimate",
        "links",
    ]
    print_table(header, [_row(night, root) for night in nights])
    for night in nights:
        if night.outcome in ("stored", "unchanged", "held"):
            say(f"{night.merchant.name}: {night.describe()}")
        print_problems(night)
    if (root / "index.html").exists():
        say(f"\nReports: {root / 'index.html'}")


def print_problems(night: Night) -> None:
    """Warnings and errors, after the figures."""
    name = night.merchant.name
    if night.run:
        checks = [each for each in night.summary.checks if each.name not in night.behind]
        checks = [each for each in checks if each.name not in ("alerts", "delivery")]
        print_remarks(night.summary.model_copy(update={"checks": checks}), f"{name}: ")
    for destination in night.updated if not night.run else ():
        say(f"{name}: {destination} now has the live release.")
    for note in night.delivery_notes:
        say(f"{name}: {note}")
    if night.error:
        live = night.live_date
        stays = f"The release of {live} is live." if live else "Nothing is live."
        warn(f"{name} {night.date}: {night.merchant.mistake or night.describe()} {stays}")
    for incident in night.behind.values():
        warn(f"{name}: {incident.describe()}")
    for channel, why in night.dead_channels.items():
        warn(f"{name}: the alert did not reach {channel}. {why}")


def exit_code(nights: Sequence[Night]) -> int:
    """A fault of ours or of the machine goes before a refusal, which is a merchant's."""
    return min((night.exit_code for night in nights if night.exit_code), default=0)


def _row(night: Night, root: Path) -> list[object]:
    merchant, summary = night.merchant, night.summary
    row: list[object] = [merchant.name, night.date, night.outcome]
    if night.error or not night.release:
        return [*row, *"-----"]
    is_live = night.live_date == night.date and not night.paused
    folder = merchant.current if is_live else night.release.folder
    return [
        *row,
        f"{summary.covered:,}",
        "-" if summary.score_kept is None else percent(summary.score_kept),
        f"{summary.top_c_covered:,}",
        share(summary.covered, summary.estimate),
        root / folder / "links.csv",
    ]
