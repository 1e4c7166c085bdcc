"""Keeps this recsub from misreading what a later one stored."""

import json
from contextlib import suppress
from functools import cache
from pathlib import Path

from recsub.errors import InputError


@cache
def installed() -> str:
    """This recsub's version."""
    from importlib.metadata import version

    return version("recsub")


def refuse_future(path: Path, known: int) -> None:
    """Raise if a later recsub wrote this JSON file. Any other fault is its reader's to name."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        if (version := json.loads(path.read_bytes())["format_version"]) > known:
            raise InputError(
                f"{path} has format_version {version}, and this recsub reads up to {known}. "
                "Upgrade recsub."
            )
