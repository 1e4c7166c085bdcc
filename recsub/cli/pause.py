"""`recsub pause`."""

import argparse

from recsub.cli.control import update_index
from recsub.cli.terminal import say
from recsub.cli.workspace import add_workspace
from recsub.workspace import Workspace
from recsub.workspace.store.state import Decision, now


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Nights are still solved and stored. `rollback` and `withdraw` still work."
    parser.add_argument("merchant", metavar="MERCHANT")
    parser.add_argument("--reason", metavar="TEXT", help="Why, for `recsub status` to show.")
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    workspace = Workspace.load(args.workspace)
    merchant = workspace.find(args.merchant)
    # Without the run lock, so that it also holds back the night that is running now.
    with merchant.changing_state() as state:
        state.paused = pause = state.paused or Decision(at=now())
        pause.reason = args.reason or pause.reason
    say(
        f"{merchant.name}: paused since {pause.at:%F %R %Z}. Nights are solved and stored, and "
        f"none goes live until `recsub resume {merchant.name}`."
    )
    update_index(workspace)
    return 0
