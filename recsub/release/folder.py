"""The `out` folder of a solve: it gets a whole result or none, and no user's file is touched."""

import fcntl
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from recsub.errors import ConfigError, InputError
from recsub.paths import make_folder
from recsub.release.summary import FILE, Summary

_WORK = ".recsub-work"
_FAILED = "failed"


@contextmanager
def claim(out: Path) -> Iterator[Path]:
    """Hold `out` against other solves, and lend an empty working folder inside it."""
    if [parent.name for parent in out.resolve().parents][0:3:2] == ["releases", "published"]:
        raise ConfigError(f"{out} is a published release, which never changes. Choose another out.")
    make_folder(out)
    handle = os.open(out, os.O_RDONLY)
    try:
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ConfigError(f"Another solve is writing to {out}.") from None
        work = out / _WORK
        shutil.rmtree(work, ignore_errors=True)  # Left by a process that was killed.
        work.mkdir()
        try:
            yield work
        finally:
            shutil.rmtree(work, ignore_errors=True)
    finally:
        os.close(handle)


def install(staged: Path, out: Path) -> None:
    """Move a sealed run into `out`, in place of the one that recsub wrote there before."""
    new, old = _files_of(staged), _files_of(out)
    for name in new:
        if name not in old and (out / name).exists():
            raise ConfigError(
                f"{out / name} exists, and is not from an earlier solve. Move it, or choose "
                "another out folder."
            )
    _remove(out / _FAILED)
    _remove(out)
    for name in new:
        (out / name).parent.mkdir(parents=True, exist_ok=True)
        (staged / name).replace(out / name)


def place_of_failure(out: Path) -> Path:
    """A failed run's record goes into `out`, or beside the good result that is there."""
    with suppress(InputError):
        Summary.read_release(out)
        return out / _FAILED
    return out


def _files_of(folder: Path) -> list[str]:
    """The files of the run in a folder. The summary comes last, as it vouches for the others."""
    try:
        names = Summary.read(folder).files
    except InputError:
        return []
    inside = [name for name in names if (folder / name).resolve().is_relative_to(folder.resolve())]
    return [*inside, FILE]


def _remove(folder: Path) -> None:
    for name in _files_of(folder):
        (folder / name).unlink(missing_ok=True)
        if name != FILE or folder.name == _FAILED:
            with suppress(OSError):  # It goes only when it is empty.
                (folder / name).parent.rmdir()
