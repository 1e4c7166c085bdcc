"""The process of the embedded Prefect server. It ends when the process that started it does."""

import os
import socket
import sys
import threading
import time
from pathlib import Path

import uvicorn

_STOP_SECONDS = 10


class _Server(uvicorn.Server):
    def handle_exit(self, sig: int, frame: object) -> None:
        """A service manager may signal every process at once, and the parent needs us to stop."""


def main(descriptor: int, home: Path, ephemeral: bool) -> None:
    """Serve on a listening socket. An ephemeral server has no UI and no scheduler."""
    started: list[uvicorn.Server] = []
    threading.Thread(target=_follow_parent, args=(started,), daemon=True).start()
    _keep_data_in(home)  # Slow, so the parent is followed first.
    from prefect.server.api.server import create_app

    config = uvicorn.Config(
        create_app(ephemeral=ephemeral, final=True),
        log_level="error",
        lifespan="on",
        timeout_graceful_shutdown=2,
    )
    started.append(_Server(config))
    started[0].run(sockets=[socket.socket(fileno=descriptor)])


def _keep_data_in(home: Path) -> None:
    """Overrule every setting that leads to another server's database or queues.

    This server migrates and prunes what it opens. The settings are changed after Prefect has read
    them, as each has several names and can come from the environment, a profile or three files.
    """
    from prefect.settings import get_current_settings
    from pydantic import SecretStr

    server = get_current_settings().server
    server.database.connection_url = SecretStr(f"sqlite+aiosqlite:///{home / 'prefect.db'}")
    server.memo_store_path = home / "memo_store.toml"
    server.docket.url = SecretStr("memory://")
    for group, names in [
        (server.database, ["driver", "migrate_on_start"]),
        (server.events, ["messaging_broker", "messaging_cache", "causal_ordering"]),
        (server.concurrency, ["lease_storage"]),
    ]:
        for name in names:
            setattr(group, name, type(group).model_fields[name].default)


def _follow_parent(started: list[uvicorn.Server]) -> None:
    # Only the parent holds the other end of this pipe, so it closes even on kill -9.
    os.read(0, 1)
    for server in started:
        if server.started:
            server.should_exit = True
            time.sleep(_STOP_SECONDS)
    os._exit(0)


if __name__ == "__main__":
    main(int(sys.argv[1]), Path(sys.argv[2]), ephemeral=sys.argv[3] == "ephemeral")
    os._exit(0)  # All is saved, and tearing down Prefect's modules takes a second.
