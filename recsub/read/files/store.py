"""What every place that holds exports has in common."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol


@dataclass(frozen=True)
class ExportFile:
    # Relative to the export's folder, so that it can be stored and shown.
    name: str
    path: str
    size: int
    modified: float | None


class Store(Protocol):
    """Where files are: this machine, or anything that fsspec reaches."""

    def matches(self) -> list[str]:
        """The files and folders that the location stands for."""

    def is_folder(self, path: str) -> bool: ...

    def walk(self, folder: str) -> Iterable[str]:
        """Everything below a folder."""

    def exists(self, path: str) -> bool: ...

    def stat(self, path: str) -> tuple[int, float | None]: ...

    def local(self, path: str, scratch: Path) -> Path:
        """The file on this machine."""


def file_digest(path: Path) -> bytes:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").digest()


def is_url(location: str) -> bool:
    return bool(re.match(r"([a-z][a-z0-9+.-]*::)*[a-z][a-z0-9+.-]+://", location, re.IGNORECASE))


def redact(location: str) -> str:
    """A location without the password or the signed query that a URL may hold."""
    if not is_url(location):
        return location
    return re.sub(r"(?<=://).*@", "", re.sub(r"[?#][^@]*=.*", "", location)).partition("?")[0]
