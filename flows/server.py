"""The process of the embedded Prefect server. It ends when the process that started it does."""

import os
import socket
import sys
import threading
import time

import uvicorn

_STOP_SECONDS = 10


def main(descriptor: int, ephemeral: bool) -> None:
    """Serve on a listening socket. An ephemeral server has no UI and no scheduler."""
    started: list[uvicorn.Server] = []
    threading.Thread(target=_follow_parent, args=(started,), daemon=True).start()
    from prefect.server.api.server import create_app  # Slow, so the parent is followed first.

    config = uvicorn.Config(
        create_app(ephemeral=ephemeral, final=True),
        log_level="error",
        lifespan="on",
        timeout_graceful_shutdown=2,
    )
    started.append(uvicorn.Server(config))
    started[0].run(sockets=[socket.socket(fileno=descriptor)])


def _follow_parent(started: list[uvicorn.Server]) -> None:
    # Only the parent holds the other end of this pipe, so it closes even on kill -9.
    os.read(0, 1)
    for server in started:
        if server.started:
            server.should_exit = True
            time.sleep(_STOP_SECONDS)
    os._exit(0)


if __name__ == "__main__":
    main(int(sys.argv[1]), ephemeral=sys.argv[2] == "ephemeral")
    os._exit(0)  # All is saved, and tearing down Prefect's modules takes a second.
