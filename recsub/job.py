"""One run's workbench: its inputs, settings, database, folders and growing summary."""

import errno
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import wraps
from pathlib import Path
from typing import Concatenate, ParamSpec

import duckdb

from recsub import database, memory, sql
from recsub.errors import AuditError, InputError, RecsubError, ResourceError
from recsub.kinds import CANDIDATE_KINDS, KINDS
from recsub.release import versions
from recsub.release.summary import Summary
from recsub.settings.solve import Settings


@dataclass(frozen=True)
class Inputs:
    """Where the exports are: each a file, folder, glob or URL."""

    similarity: str | None = None
    traffic: str | None = None
    catalog: str | None = None
    rules: str | None = None
    # The release whose links should stay where they can.
    previous: Path | None = None
    orders: str | None = None
    embeddings: str | None = None

    @property
    def kinds(self) -> list[str]:
        return [kind for kind in KINDS if getattr(self, kind) is not None]

    @property
    def main(self) -> str:
        """The kind of export that gives each page its own candidates."""
        return next(kind for kind in CANDIDATE_KINDS if kind in self.kinds)


@dataclass(frozen=True)
class Step:
    name: str
    # What the user is told when it starts, if anything.
    doing: str | None
    # The key in the summary's `timings` that its seconds are added to.
    timed_as: str
    # The tables and views that it may need, may leave behind, and removes to free their memory.
    reads: list[str]
    makes: list[str]
    drops: list[str]


STEPS: dict[str, Step] = {}


class Job:
    """Steps hand on tables in `db`, files in `out`, and figures in `summary`."""

    def __init__(
        self,
        inputs: Inputs,
        settings: Settings,
        db: duckdb.DuckDBPyConnection,
        *,
        out: Path,
        evidence: Path,
        scratch: Path,
        summary: Summary,
        on_step: Callable[[str], None],
    ) -> None:
        self.inputs = inputs
        self.settings = settings
        self.db = db
        self.out = out
        self.evidence = evidence
        self.scratch = scratch
        self.summary = summary
        self.on_step = on_step
        limit = settings.memory_limit
        self.budget = memory.Budget(memory.parse_size(limit) if limit else memory.default_limit())
        self.threads = self.budget.threads(settings.threads or memory.cores())
        self.previous = Summary.read_release(inputs.previous) if inputs.previous else None
        db.execute("SET threads = ?", [self.threads])
        self.limit_database(self.budget.database)

    def run(self, query: str, **values: object) -> duckdb.DuckDBPyConnection:
        """Run a query that may name any setting."""
        return sql.run(self.db, query, **self.settings.parameters(), **values)

    @contextmanager
    def during(self, step: Step) -> Iterator[None]:
        if step.doing:
            self.on_step(step.doing)
        timings, started = self.summary.timings, time.perf_counter()
        try:
            yield
            for table in step.drops:
                self.db.execute(f"DROP TABLE {table}")
        finally:
            seconds = timings.get(step.timed_as, 0) + time.perf_counter() - started
            timings[step.timed_as] = round(seconds, 3)

    @contextmanager
    def meanwhile(self, work: Callable[..., object], *args: object) -> Iterator[None]:
        """Run `work(db, *args)` beside the block, as no one query keeps every core busy.

        It gets a connection of its own, which sees the tables but not the temporary views.
        Where memory has no room for one more thread, it runs first.
        """
        if self.threads == 1 or self.budget.threads(self.threads + 1) <= self.threads:
            work(self.db, *args)
            yield
            return
        with database.second_connection(self.db) as db, ThreadPoolExecutor(1) as pool:
            done = pool.submit(work, db, *args)
            yield
            done.result()

    def limit_database(self, size: int) -> None:
        self.db.execute("SET memory_limit = ?", [f"{size // memory.MIB}MiB"])


P = ParamSpec("P")
StepFunction = Callable[Concatenate[Job, P], None]


def step(
    doing: str | None, *, reads: str, makes: str = "", drops: str = "", timed_as: str = ""
) -> Callable[[StepFunction[P]], StepFunction[P]]:
    """Make a function a `Step`. The names of tables are parted by spaces."""

    def decorate(function: StepFunction[P]) -> StepFunction[P]:
        name = function.__name__
        tables = reads.split(), makes.split(), drops.split()
        STEPS[name] = declared = Step(name, doing, timed_as or name, *tables)

        @wraps(function)
        def run(job: Job, /, *args: P.args, **kwargs: P.kwargs) -> None:
            with job.during(declared):
                function(job, *args, **kwargs)

        return run

    return decorate


@contextmanager
def open_job(
    inputs: Inputs,
    settings: Settings,
    scratch_parent: Path,
    summary: Summary,
    *,
    out: Path | None = None,
    evidence: Path | None = None,
    on_step: Callable[[str], None] = lambda _: None,
) -> Iterator[Job]:
    """A job whose scratch files go when it ends, and whose failure is recorded in `summary`.

    With no folders for them, the release and its evidence go with the scratch files.
    """
    summary.recsub_version = versions.installed()
    summary.settings = settings.model_dump(mode="json", include=set(Settings.model_fields))
    try:
        scratch_parent.mkdir(parents=True, exist_ok=True)
        with (
            tempfile.TemporaryDirectory(prefix="scratch-", dir=scratch_parent) as scratch,
            database.connect(Path(scratch, "spill")) as db,
        ):
            yield Job(
                inputs,
                settings,
                db,
                out=out or Path(scratch),
                evidence=evidence or Path(scratch),
                scratch=Path(scratch),
                summary=summary,
                on_step=on_step,
            )
    except Exception as error:
        if isinstance(error, RuntimeError) and str(error) == "Query interrupted":
            raise KeyboardInterrupt from error  # DuckDB's way of passing it on.
        explained = _shortage(error, settings) or error
        _record(explained, summary)
        if explained is error:
            raise
        raise explained from error


def _shortage(error: Exception, settings: Settings) -> ResourceError | None:
    """The lack of memory or disk behind an error, in whichever library's words it came."""
    if isinstance(error, RecsubError):
        return None
    no_room = [os.strerror(code) for code in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)]
    if any(words in str(error) for words in [*no_room, "max_temp_directory_size"]):
        return ResourceError(
            "The disk is full. A run needs free space beside its output for the result, and for "
            "what does not fit in memory. Free some, and run again."
        )
    if isinstance(error, duckdb.OutOfMemoryException | MemoryError):
        limit = f"memory_limit = {settings.memory_limit}" if settings.memory_limit else "the memory"
        return ResourceError(
            f"These exports need more than {limit}. Raise memory_limit, or lower threads."
        )
    return None


def _record(error: Exception, summary: Summary) -> None:
    known = isinstance(error, RecsubError)
    summary.error = str(error) if known else f"{type(error).__name__}: {error}"
    summary.files = {}
    if isinstance(error, AuditError):
        summary.outcome = "blocked"
    else:
        summary.outcome = "refused" if isinstance(error, InputError) else "failed"
