"""`recsub deploy`."""

import argparse
from typing import TYPE_CHECKING

from recsub.cli.terminal import print_table, say
from recsub.cli.workspace import add_workspace
from recsub.errors import ConfigError
from recsub.flows import connection
from recsub.workspace import Workspace

if TYPE_CHECKING:
    from recsub.flows.deployments import Changes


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
    target = deployments.Target(folder, folder, args.pool)
    changes = deployments.Deployments(target, lambda each: each.apply()).follow(workspace)
    print_schedules(workspace, changes)
    limit = workspace.select(None)[0].settings.side_by_side + 1
    say(f"\nOn each machine that has recsub and sees {folder}, run:")
    say(f"  prefect worker start --pool {args.pool} --limit {limit}")
    all_sound = not changes.refused and workspace.merchants.keys() == workspace.everyone.keys()
    return 0 if all_sound else ConfigError.exit_code


def print_schedules(workspace: Workspace, changes: "Changes") -> None:
    rows = [
        (name, merchant.settings.schedule or "none", merchant.settings.timezone)
        for name, merchant in workspace.merchants.items()
    ]
    print_table(["merchant", "schedule", "time zone"], rows)
    if changes.removed:
        say(f"Removed: {', '.join(changes.removed)}.")
    for name, why in changes.refused.items():
        say(f"{name}: Prefect cannot run its schedule: {why}.")
    for name, merchant in workspace.everyone.items():
        if merchant.mistake:
            say(f"{name}: {merchant.mistake}")
