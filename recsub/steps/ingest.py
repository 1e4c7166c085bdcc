"""Reads the exports into the tables `pairs`, `items`, `catalog`, `traffic` and `rules`."""

from collections.abc import Callable
from pathlib import Path

from duckdb import DuckDBPyConnection

from recsub import read
from recsub.audit.check import Check
from recsub.errors import ConfigError, InputError
from recsub.job import Job, step
from recsub.read.reading import Reading
from recsub.settings.exports import ExportSettings
from recsub.steps.preload import preloading
from recsub.steps.surplus import count_surplus

Loader = Callable[[DuckDBPyConnection, str, ExportSettings, Path, Path], Reading]


@step("Reading the exports")
def ingest(job: Job) -> None:
    inputs = job.inputs
    if job.settings.same_category and not inputs.catalog:
        raise ConfigError("same_category needs a catalog that gives each item's category.")
    with preloading(job):
        _load(job, "similarity", read.load_similarity, inputs.similarity)
    count_surplus(job, job.summary.inputs["similarity"])
    if not job.summary.inputs["similarity"].rows_kept:
        raise InputError(
            f"{named(job, 'similarity')} has no candidates: every row pairs an item with itself."
        )
    if inputs.catalog:
        _load(job, "catalog", read.load_catalog, inputs.catalog)
    else:
        job.run("ingest/no_catalog")
    _load(job, "traffic", read.load_traffic, inputs.traffic)
    if inputs.rules:
        _load(job, "rules", read.load_rules, inputs.rules)
    else:
        job.run("ingest/no_rules")


def named(job: Job, kind: str) -> str:
    """An export's files, for a message."""
    first, *others = job.summary.inputs[kind].files
    return f"{first} (and {len(others)} more files)" if others else first


def _load(job: Job, kind: str, loader: Loader, location: str) -> None:
    job.on_step(f"Reading the {kind} file")
    reading = loader(job.db, location, job.settings, job.scratch, job.evidence / "dropped")
    job.summary.inputs[kind] = reading
    if reading.warnings:
        message = " ".join(reading.warnings)
        job.summary.checks.append(Check(name=f"{kind}_file", status="warned", message=message))
