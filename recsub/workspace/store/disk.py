"""Changes to files that are whole or absent after a kill or a power cut."""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from recsub.errors import ResourceError

FULL = "The workspace's disk is full. Free some space, and try again."


def flush(path: Path) -> None:
    """Put a file, or a folder's list of names, on the disk."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def flush_tree(folder: Path) -> None:
    for path in [*folder.rglob("*"), folder]:
        flush(path)


def rename(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    source.replace(target)
    flush(target.parent)


def replace_text(path: Path, text: str) -> None:
    """The caller holds a lock, so one name for the draft is enough."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.tmp")
    draft.write_text(text, encoding="utf-8")
    flush(draft)
    rename(draft, path)


def remove(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)


def is_full(folder: Path) -> bool:
    """Too full even for the records of a run."""
    return shutil.disk_usage(folder).free < 20 * 2**20


@contextmanager
def explaining_full_disk() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise ResourceError(FULL) from error
        raise
