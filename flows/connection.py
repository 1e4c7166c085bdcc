"""Gives a command its Prefect server: the one in PREFECT_API_URL, or one of the workspace's own.

Prefect reads its settings when it is imported, so this module comes first and imports it late.
"""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from uuid import UUID

from recsub.errors import ConfigError, RecsubError, ResourceError
from recsub.workspace.store import disk, locks
from recsub.workspace.store.merchant import PRIVATE

NO_TELEMETRY = {
    "DO_NOT_TRACK": "1",
    "PREFECT_SERVER_ANALYTICS_ENABLED": "false",
    "PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY": "false",
    "PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS": "false",
    "PREFECT_SERVER_UI_SHOW_PROMOTIONAL_CONTENT": "false",
}
_QUIET = {"PREFECT_LOGGING_HANDLERS_CONSOLE_LEVEL": "CRITICAL"}
LOOPBACK = "127.0.0.1"
_START_SECONDS = 300
_STOP_SECONDS = 15


@dataclass(frozen=True)
class Server:
    api_url: str
    own: bool


def prepare(verbose: bool) -> None:
    """Turn off telemetry and chatter, unless the user has chosen otherwise."""
    for name, value in (NO_TELEMETRY | ({} if verbose else _QUIET)).items():
        os.environ.setdefault(name, value)


@contextmanager
def connect(root: Path, verbose: bool, ui_port: int | None = None) -> Iterator[Server]:
    """With `ui_port`, a server of our own also has the UI and the scheduler. 0 is any port."""
    prepare(verbose)
    with disk.explaining_full_disk(), ExitStack() as stack:
        url, own = os.environ.get("PREFECT_API_URL"), False
        if not url:
            home = (root / PRIVATE / "prefect").absolute()
            url = _address_of_serve(root) if ui_port is None else None
            if url:
                _point_at(url, home)
            else:
                url, own = stack.enter_context(embedded(home, ui_port)), True
        check_reachable()
        stack.callback(_drain)
        yield Server(url, own)


def serve_lock(root: Path) -> Path:
    """`recsub serve` holds it, and writes its server's address in it."""
    return root / PRIVATE / "locks" / "serve"


def check_reachable() -> None:
    from prefect.client.orchestration import get_client

    with get_client(sync_client=True) as client:
        if error := client.api_healthcheck():
            url = client.api_url.copy_with(userinfo=b"")
            raise RecsubError(
                f"The Prefect server at {url} does not answer ({type(error).__name__}). "
                "Start it, or correct PREFECT_API_URL."
            )


@contextmanager
def embedded(home: Path, ui_port: int | None) -> Iterator[str]:
    """Start a server on loopback, with its data in `home`. Yields the address of its API."""
    home.mkdir(parents=True, exist_ok=True, mode=0o700)
    if disk.is_full(home):
        raise ResourceError(disk.FULL)
    with ExitStack() as stack:
        # Two servers can share the database, but only one can create it.
        with locks.hold([home / "starting"], "another command's Prefect server to start"):
            whole = home / "whole"
            if not whole.exists():  # A kill may have left half of the tables.
                for path in (*home.glob("prefect.db*"), home / "memo_store.toml"):
                    path.unlink(missing_ok=True)
            with _listen(ui_port or 0) as listener:
                port = listener.getsockname()[1]
                url = f"http://{LOOPBACK}:{port}/api"
                _point_at(url, home)
                process = _spawn(listener, home, ephemeral=ui_port is None)
            stack.callback(_stop, process)
            _await_health(process, port, home)
            whole.touch()
            disk.flush(home)
        yield url


def _address_of_serve(root: Path) -> str | None:
    lock = serve_lock(root)
    return lock.read_text() if locks.is_held(lock) else None


def _point_at(url: str, home: Path) -> None:
    os.environ.update(PREFECT_API_URL=url, PREFECT_HOME=str(home))
    for name in ("PREFECT_PROFILE", "PREFECT_API_KEY"):  # They are meant for another server.
        os.environ.pop(name, None)
    bypass = os.environ.get("no_proxy") or os.environ.get("NO_PROXY")
    os.environ["no_proxy"] = ",".join(filter(None, [bypass, LOOPBACK]))


def _listen(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except (OSError, OverflowError) as error:
        raise ConfigError(f"Port {port} cannot be used: {error}. Give another --port.") from None


def _spawn(listener: socket.socket, home: Path, ephemeral: bool) -> "subprocess.Popen[bytes]":
    settings = {
        "PREFECT_API_BLOCKS_REGISTER_ON_START": str(not ephemeral),
        "PREFECT_SERVER_UI_ENABLED": str(not ephemeral),
        # By default it writes each state of each task in a transaction of its own.
        "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_BATCH_SIZE": "200",
        "PREFECT_SERVER_SERVICES_TASK_RUN_RECORDER_FLUSH_INTERVAL": "1",
        "PREFECT_SERVER_SERVICES_EVENT_PERSISTER_BATCH_SIZE": "500",
        "PREFECT_UI_STATIC_DIRECTORY": str(home / "ui"),
        "PREFECT_SERVER_SERVICES_DB_VACUUM_ENABLED": "events,flow_runs",
    }
    arguments = str(listener.fileno()), str(home), "ephemeral" if ephemeral else "full"
    with (home / "server.log").open("wb") as log:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "recsub.flows.server", *arguments],
            env=settings | dict(os.environ) | dict.fromkeys(_QUIET, "WARNING"),
            pass_fds=[listener.fileno()],
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            start_new_session=True,  # Ctrl-C is for the command, which then stops the server.
        )


def _await_health(process: "subprocess.Popen[bytes]", port: int, home: Path) -> None:
    import prefect.flow_engine  # noqa: F401  Takes seconds, and so does the server meanwhile.

    deadline = time.monotonic() + _START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), closing(HTTPConnection(LOOPBACK, port, timeout=5)) as connection:
            connection.request("GET", "/api/health")
            connection.getresponse()
            return
        time.sleep(0.1)
    raise RecsubError(
        f"The embedded Prefect server did not start: see {home / 'server.log'}. Deleting that "
        "folder loses only Prefect's own records."
    )


def await_last_task(flow_run_id: UUID | None, name: str) -> None:
    """Wait until the server has stored a flow's last task, and so all before it."""
    from prefect.client.orchestration import get_client
    from prefect.client.schemas.filters import TaskRunFilter

    _drain()
    wanted = TaskRunFilter.model_validate(
        {"flow_run_id": {"any_": [flow_run_id]}, "name": {"like_": name}}
    )
    deadline = time.monotonic() + _STOP_SECONDS
    with suppress(Exception), get_client(sync_client=True) as client:
        while time.monotonic() < deadline:
            if any(run.end_time for run in client.read_task_runs(task_run_filter=wanted)):
                return
            time.sleep(0.1)


def _drain() -> None:
    """Task runs and logs reach the server from background threads, which an exit would cut off."""
    from prefect.events.worker import EventsWorker
    from prefect.logging.handlers import APILogWorker

    for worker in (APILogWorker, EventsWorker):
        with suppress(Exception):
            worker.drain_all(timeout=_STOP_SECONDS)


def _stop(process: "subprocess.Popen[bytes]") -> None:
    try:
        process.communicate(timeout=_STOP_SECONDS)  # Closes its input, which is its cue.
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
