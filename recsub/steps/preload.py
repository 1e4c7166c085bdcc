"""Loads what later steps need while DuckDB reads, as importing alone would idle all other cores."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from recsub.job import Job

# A read that ends sooner has nothing to hide the work behind, and a refusal stays quick.
_AFTER_SECONDS = 0.2


@contextmanager
def preloading(job: Job) -> Iterator[None]:
    timer = threading.Timer(_AFTER_SECONDS, _preload, [job])
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


def _preload(job: Job) -> None:
    with suppress(Exception):  # The step that needs it meets the same error, and reports it.
        from recsub.choose import warm_up

        warm_up(job.settings.algorithm, job.scratch)
        from recsub.report import prepare_report

        prepare_report()
