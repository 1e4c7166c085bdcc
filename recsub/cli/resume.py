"""`recsub resume`."""

import argparse

from recsub.cli.control import change_live
from recsub.cli.terminal import say
from recsub.cli.workspace import add_workspace
from recsub.workspace import Merchant, Workspace
from recsub.workspace.releases import publish


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The latest night that passed its audits during the pause goes live at once."
    parser.add_argument("merchant", metavar="MERCHANT")
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    return change_live(args, Workspace.load(args.workspace), _resume)


def _resume(merchant: Merchant) -> None:
    if merchant.state().paused:
        publish.resume(merchant)
        say(f"{merchant.name}: resumed.")
    else:
        say(f"{merchant.name}: it is not paused.")
