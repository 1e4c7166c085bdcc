"""`recsub serve`."""

import argparse
import signal
from contextlib import ExitStack, chdir, suppress
from pathlib import Path

from recsub.cli.deploy import print_schedules
from recsub.cli.terminal import progress, say
from recsub.cli.workspace import add_workspace
from recsub.errors import ConfigError
from recsub.flows import connection
from recsub.workspace import Workspace
from recsub.workspace.store import locks
from recsub.workspace.store.state import now


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=int,
        default=4200,
        help="For the Prefect UI, on loopback. 0 takes a free one. Default: 4200.",
    )
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    Workspace.load(args.workspace).select(None)  # A mistake is found before the slow start.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), chdir(args.workspace), ExitStack() as stack:
        _serve(args, stack)
    say("Stopped.")
    return 0


def _serve(args: argparse.Namespace, stack: ExitStack) -> None:
    root = Path()
    lock = connection.serve_lock(root)
    if not stack.enter_context(locks.attempt(lock)):
        raise ConfigError("Another `recsub serve` is running in this workspace.")
    lock.write_text("")
    with progress() as show:
        show("Starting Prefect")
        server = stack.enter_context(connection.connect(root, args.verbose, args.port))
        from recsub.flows import deployments, serving

        workspace = Workspace.load(root)
        # Our own server moves with the workspace, and has no other's deployments.
        identity = "own" if server.own else str(root.resolve())
        service = serving.Service(workspace, deployments.Target(".", identity), _report)
        changes = service.deployments.follow(workspace)
    print_schedules(workspace, changes)
    if server.own:
        lock.write_text(server.api_url)  # `recsub run` then uses it, and shows in the UI.
        say(f"\nPrefect UI: {server.api_url.removesuffix('/api')}")
    say("Serving. Ctrl-C stops.")
    service.run()


def _report(line: str) -> None:
    say(f"{now():%F %T} UTC  {line}")
