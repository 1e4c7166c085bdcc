"""`recsub backfill`."""

import argparse
from collections import Counter

from recsub.cli import nights
from recsub.cli.terminal import say
from recsub.cli.workspace import add_workspace, date_argument
from recsub.workspace import Workspace
from recsub.workspace.nights.night import Night
from recsub.workspace.timing import schedule


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("merchant", metavar="MERCHANT")
    for flag, end in (("--from", "first"), ("--to", "last")):
        parser.add_argument(
            flag,
            dest=end,
            type=date_argument,
            required=True,
            metavar="DATE",
            help=f"The {end} date to run, as YYYY-MM-DD.",
        )
    nights.add_force(parser)
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    merchant = Workspace.load(args.workspace).merchant(args.merchant)
    planned = [(merchant, date) for date in schedule.dates(args.first, args.last)]
    parameters = {name: getattr(args, name) for name in ("merchant", "first", "last", "force")}
    ended = nights.follow(args.workspace, "backfill", parameters, planned, args.verbose, _report)
    counts = Counter(night.outcome for night in ended)
    tally = ", ".join(f"{count} {outcome}" for outcome, count in counts.items())
    live = merchant.live()
    say(f"\n{merchant.name}: {tally}. Live: {live.date if live else 'nothing'}.")
    return nights.exit_code(ended)


def _report(night: Night) -> None:
    """As each date ends, since a backfill can take hours."""
    summary, line = night.summary, f"{night.date}  {night.outcome:9}"
    if night.release and not night.error:
        line += f"  {summary.covered:,} covered, against {summary.top_c_covered:,} with top-c."
    if night.outcome in ("unchanged", "held"):
        line += f"  {night.describe()}"
    say(line.rstrip())
    nights.print_problems(night)
