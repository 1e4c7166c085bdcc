"""`recsub status`."""

import argparse
import json

from recsub.cli.results import share
from recsub.cli.secrets import secret_reader
from recsub.cli.terminal import print_table, say
from recsub.cli.workspace import add_workspace
from recsub.errors import ConfigError, RecsubError
from recsub.workspace import Merchant, Workspace
from recsub.workspace.alerting.alerts import Services
from recsub.workspace.monitor import watch
from recsub.workspace.monitor.status import Status, status_of
from recsub.workspace.store.state import now

FORMAT_VERSION = 1
NEEDS_ATTENTION = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        f"Exit code 0 if all is well, {NEEDS_ATTENTION} if a merchant needs attention, "
        f"{ConfigError.exit_code} for a mistake in recsub.toml."
    )
    parser.add_argument("merchants", nargs="*", metavar="MERCHANT", help="Default: all of them.")
    parser.add_argument("--json", action="store_true", help="Print JSON.")
    parser.add_argument(
        "--alert",
        action="store_true",
        help="Also alert on what no run can report, and retry a destination that is behind.",
    )
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    load = watch.load if args.alert else Workspace.load
    merchants = load(args.workspace).select(args.merchants)
    failures: dict[str, str | None] = {}
    if args.alert:
        with secret_reader(args) as read_secret:
            failures = {each.name: _watch(each, Services(read_secret)) for each in merchants}
    statuses = [status_of(merchant, now()) for merchant in merchants]
    for merchant, status in zip(merchants, statuses, strict=True):
        status.problems += filter(None, [merchant.mistake, failures.get(merchant.name)])
        status.ok = not status.problems
    ok = all(status.ok for status in statuses)
    if args.json:
        listed = [status.model_dump(mode="json") for status in statuses]
        document = {"format_version": FORMAT_VERSION, "ok": ok, "merchants": listed}
        print(json.dumps(document, indent=2))
    else:
        header = ["merchant", "live", "age", "covered", "of estimate", "last run", "state"]
        print_table(header, map(_row, statuses))
        for status in statuses:
            for line in status.problems + status.notes:
                say(f"{status.merchant}: {line}")
    if any(merchant.mistake for merchant in merchants):
        return ConfigError.exit_code
    return 0 if ok else NEEDS_ATTENTION


def _watch(merchant: Merchant, services: Services) -> str | None:
    """Why this merchant could not be watched, which must not keep the others from it."""
    try:
        watch.watch(merchant, now(), services)
    except (RecsubError, OSError) as error:
        return f"It cannot be watched: {error}"
    return None


def _row(status: Status) -> list[object]:
    age = status.age_days
    return [
        status.merchant,
        status.live_date or "-",
        "-" if age is None else f"{age} day{'' if age == 1 else 's'}",
        "-" if status.covered is None else f"{status.covered:,}",
        share(status.covered, status.estimate),
        f"{status.last_date} {status.last_outcome}" if status.last_date else "-",
        ("ok" if status.ok else "needs attention")
        + (", paused" if status.paused else "")
        + (", running" if status.running else ""),
    ]
