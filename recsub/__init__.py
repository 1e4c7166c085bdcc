"""Chooses related-product links so that a shop's long tail can be reached.

`__all__` is the whole public Python API. Every module below may change between releases.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from recsub.errors import AuditError, ConfigError, InputError, RecsubError, ResourceError

if TYPE_CHECKING:
    from recsub.api import Result, solve

__all__ = [
    "AuditError",
    "ConfigError",
    "InputError",
    "RecsubError",
    "ResourceError",
    "Result",
    "solve",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that a command such as `status` does not import the pipeline.
    if name in ("Result", "solve"):
        return getattr(import_module("recsub.api"), name)
    raise AttributeError(f"module 'recsub' has no attribute {name!r}")
