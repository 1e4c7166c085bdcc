"""Locks across processes. The kernel holds them, so they end with their process."""

import fcntl
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from recsub.errors import RecsubError

PATIENCE_SECONDS = 6 * 3600
_POLL_SECONDS = 0.05


class BusyError(RecsubError):
    """Another process held a lock for too long."""

    retryable = True


@contextmanager
def attempt(path: Path) -> Iterator[bool]:
    """Take a lock if it is free. Yields whether it was."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a") as file:
        yield _take(file.fileno(), fcntl.LOCK_EX)


@contextmanager
def hold(
    any_of: Sequence[Path], awaited: str, on_wait: Callable[[str], None] = lambda _: None
) -> Iterator[None]:
    """Hold one of some locks. `awaited` completes "Waiting for"."""
    start, told = time.monotonic(), False
    while (waited := time.monotonic() - start) < PATIENCE_SECONDS:
        for path in any_of:
            with attempt(path) as taken:
                if taken:
                    yield
                    return
        if waited > 1 and not told:
            on_wait(f"Waiting for {awaited}.")
            told = True
        time.sleep(_POLL_SECONDS)
    raise BusyError(f"Gave up after {waited / 3600:.0f} hours of waiting for {awaited}.")


def is_held(path: Path) -> bool:
    """Looks without writing, so that it works for a monitor that may only read."""
    try:
        with path.open() as file:
            return not _take(file.fileno(), fcntl.LOCK_SH)
    except FileNotFoundError:
        return False


def _take(descriptor: int, kind: int) -> bool:
    try:
        fcntl.flock(descriptor, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
