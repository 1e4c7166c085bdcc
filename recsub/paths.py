"""Folders that a user names: on this machine, and not at a URL."""

import os
import re
from pathlib import Path

from recsub.errors import ConfigError

# `Path` has made one slash of the two, if the text has been through it.
_SCHEME = re.compile(r"([a-z][a-z0-9+.-]*::)*[a-z][a-z0-9+.-]+:/", re.IGNORECASE)


def local_path(path: str | os.PathLike[str]) -> Path:
    """`Path` alone would take `s3://bucket/x` for a folder called `s3:`."""
    if scheme := _SCHEME.match(os.fspath(path)):
        # The rest is not quoted, as it can hold a password.
        raise ConfigError(
            f"Found a URL ({scheme[0]}/...), expected a folder on this machine or on a mounted "
            "file system. Only exports and the mirror can be at a URL."
        )
    return Path(path)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise ConfigError(f"Cannot make the folder {folder}: {error.strerror}.") from None
