"""`recsub test-alert`."""

import argparse

from recsub.cli.secrets import secret_reader
from recsub.cli.terminal import print_table
from recsub.cli.workspace import add_workspace
from recsub.errors import ConfigError
from recsub.workspace import Workspace
from recsub.workspace.alerting import alerts


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("merchants", nargs="*", metavar="MERCHANT", help="Default: all of them.")
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    merchants = Workspace.load(args.workspace).select(args.merchants)
    with secret_reader(args) as read_secret:
        failures = alerts.send_test(merchants, read_secret)
    if not failures:
        raise ConfigError(
            "No alert channel is set. Put apprise URLs in the environment variable RECSUB_ALERTS, "
            'or name other places in recsub.toml: alerts = ["env:NAME", "secret:name"].'
        )
    print_table([], [(name, f"failed. {why}" if why else "sent") for name, why in failures.items()])
    return 1 if any(failures.values()) else 0
