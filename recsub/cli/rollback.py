"""`recsub rollback`."""

import argparse

from recsub.cli.control import change_live
from recsub.cli.workspace import add_workspace
from recsub.workspace import Workspace
from recsub.workspace.releases import publish


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("merchant", metavar="MERCHANT")
    parser.add_argument(
        "--to", metavar="DATE", help="A release's date or name. Default: the one before the live."
    )
    parser.add_argument("--reason", metavar="TEXT", help="Why, for the record.")
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    workspace = Workspace.load(args.workspace)
    return change_live(args, workspace, lambda each: publish.roll_back(each, args.to, args.reason))
