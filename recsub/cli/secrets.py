"""Prefect's secrets, for commands that otherwise need no Prefect."""

import argparse
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

from recsub.workspace.alerting.addresses import SecretReader


@contextmanager
def secret_reader(args: argparse.Namespace) -> Iterator[SecretReader]:
    """A reader that connects to Prefect only when the first secret is asked for."""
    with ExitStack() as stack:

        @cache
        def connected() -> SecretReader:
            from recsub.flows.connection import connect

            stack.enter_context(connect(args.workspace, args.verbose))
            from recsub.tasks.services import read_secret

            return read_secret

        yield lambda name: connected()(name)
