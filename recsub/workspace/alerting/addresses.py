"""Looks up the addresses that settings refer to as `env:NAME` or `secret:name`."""

import os
from collections.abc import Callable

from recsub.errors import RecsubError

# Reads a Prefect secret by name. It is passed in, as the library does not import Prefect.
SecretReader = Callable[[str], str]


class DeliveryError(RecsubError):
    """An alert channel or a destination was not reached. The message never holds its address."""


def no_secrets(name: str) -> str:
    raise LookupError(name)


def look_up(reference: str, read_secret: SecretReader) -> str:
    kind, _, name = reference.partition(":")
    if kind == "env":
        if address := os.environ.get(name, "").strip():
            return address
        raise DeliveryError(f"The environment variable {name} is not set.")
    try:
        return read_secret(name).strip()
    except Exception as error:
        raise DeliveryError(
            f"The Prefect secret {name} cannot be read ({type(error).__name__})."
        ) from None
