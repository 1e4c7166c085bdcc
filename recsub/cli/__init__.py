"""The `recsub` command: arguments in, a summary out.

Each command is a module here with `add_arguments(parser)` and `run(args) -> int`. Only the one that
is asked for is imported, so `solve` never pays for Prefect.
"""

import argparse
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from recsub.cli.arguments import Parser
from recsub.errors import RecsubError
from recsub.paths import local_path

COMMANDS = {
    "demo": "Make a workspace of generated merchants, and run the nightly flow on it.",
    "solve": "Choose links from two exports, with no workspace.",
    "inspect": "Show how an export is understood.",
    "init": "Start a workspace.",
    "run": "Run the nightly flow now.",
    "backfill": "Run past dates for a merchant.",
    "serve": "Run every merchant on its schedule, on this machine.",
    "deploy": "Register the schedules on a Prefect server and work pool.",
    "status": "Show every merchant's state.",
    "rollback": "Go back to an earlier release.",
    "pause": "Keep a merchant's nights from going live.",
    "resume": "End a pause.",
    "withdraw": "Take items out of the live links now.",
    "accept": "Accept a real change that an audit blocked.",
    "shopify": "Send the links to Shopify, put its old ones back, or print the theme's section.",
    "test-alert": "Send a test alert.",
    "verify": "Recheck a release from its folder alone, or a mirror's live one.",
    "diff": "Compare two releases.",
    "explain": "Say why an item is linked, or is not.",
    "advise": "Compare choices of links_per_page and min_inbound.",
    "reproduce": "Redraw the paper's figures and test its claims.",
}


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = Parser(
        prog="recsub",
        description="Choose related-product links so that a shop's long tail can be reached.",
        epilog="Exit codes: 0 done, 2 wrong usage or config, 3 input refused or blocked, 1 other.",
    )
    parser.add_argument("--version", action="store_true", help="Show the version.")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if name == chosen:
            module = import_module(f"recsub.cli.{name.replace('-', '_')}")
            command.register("type", Path, local_path)
            module.add_arguments(command)
            command.add_argument(
                "-v", "--verbose", action="store_true", help="Show logs and tracebacks."
            )
            command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    argv = sys.argv[1:] if argv is None else argv
    parser = _parser(argv[0] if argv else None)
    try:
        args = parser.parse_args(argv)
    except RecsubError as error:
        print(f"recsub: {error}", file=sys.stderr)
        return error.exit_code
    if args.version:
        print("recsub", import_module("importlib.metadata").version("recsub"))
        return 0
    if args.command is None:
        parser.print_help()
        return 2
    try:
        return int(args.run(args))
    except KeyboardInterrupt:
        print("recsub: interrupted.", file=sys.stderr)
        return 128 + signal.SIGINT
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except Exception as error:
        if args.verbose:
            import_module("traceback").print_exc()
        if isinstance(error, RecsubError):
            print(f"recsub: {error}", file=sys.stderr)
            return error.exit_code
        print(f"recsub: {type(error).__name__}: {error} (-v shows where)", file=sys.stderr)
        return 1
