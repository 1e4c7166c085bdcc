"""`recsub deploy`."""

import argparse
from collections.abc import Sequence

from recsub.cli.terminal import print_table, say
from recsub.cli.workspace import add_workspace
from recsub.errors import ConfigError
from recsub.flows import connection
from recsub.workspace import Workspace


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "The server is the one in PREFECT_API_URL, or in Prefect's active profile."
    parser.add_argument(
        "--pool",
        "--work-pool",
        default="recsub",
        metavar="NAME",
        help="The work pool, which is created if need be. Default: recsub.",
    )
    parser.add_argument(
        "--worker-folder",
        metavar="DIR",
        help="The workspace's path on the workers. Default: the same as here.",
    )
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    workspace = Workspace.load(args.workspace)
    workspace.select(None)
    connection.prepare(args.verbose)
    from prefect.settings import get_current_settings

    from recsub.flows import deployments

    if not get_current_settings().api.url:
        raise ConfigError(
            "deploy needs a Prefect server: set PREFECT_API_URL. For one machine, use "
            "`recsub serve`, which brings its own."
        )
    connection.check_reachable()
    if deployments.ensure_pool(args.pool):
        say(f"Created the work pool {args.pool}.")
    folder = args.worker_folder or str(workspace.root.resolve())
    _, removed = deployments.apply(workspace, deployments.Target(folder, folder, args.pool))
    print_schedules(workspace, removed)
    limit = workspace.select(None)[0].settings.side_by_side + 1
    say(f"\nOn each machine that has recsub and sees {folder}, run:")
    say(f"  prefect worker start --pool {args.pool} --limit {limit}")
    return 0


def print_schedules(workspace: Workspace, removed: Sequence[str]) -> None:
    rows = [
        (name, merchant.settings.schedule or "none", merchant.settings.timezone)
        for name, merchant in workspace.merchants.items()
    ]
    print_table(["merchant", "schedule", "time zone"], rows)
    if removed:
        say(f"Removed: {', '.join(removed)}.")
