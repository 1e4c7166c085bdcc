"""Reads the exports into clean rows of text ids, with every dropped row counted."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.errors import ConfigError, InputError
from recsub.job import Job, step
from recsub.read import (
    Reading,
    load_catalog,
    load_embeddings,
    load_orders,
    load_rules,
    load_similarity,
)
from recsub.release.check import Check
from recsub.settings.exports import ExportSettings

Loader = Callable[[DuckDBPyConnection, str, ExportSettings, Path, Path], Reading]


@step(
    "Reading the exports",
    reads="",
    makes="pairs order_lines vectors items products rules",
    timed_as="ingest",
)
def read(job: Job) -> None:
    inputs = job.inputs
    if job.settings.same_category and not inputs.catalog:
        raise ConfigError("same_category needs a catalog that gives each item's category.")
    columns = job.settings.guard.columns
    if columns and not inputs.catalog:
        raise ConfigError(f"keep_within needs a catalog with the column {columns[0]!r}.")
    job.run("read/empty")
    if inputs.similarity is not None:
        job.limit_database(job.budget.reading_database(job.threads))
        similarity = load(job, "similarity", load_similarity, inputs.similarity)
        job.limit_database(job.budget.database)
        if not sql.row(job.db, "read/has_candidates")["found"]:
            raise InputError(
                f"{similarity.name} has no candidates: every row pairs an item with itself."
            )
    if inputs.orders is not None:
        load(job, "orders", load_orders, inputs.orders)
    if inputs.embeddings is not None:
        load(job, "embeddings", load_embeddings, inputs.embeddings)
    job.run("read/main_items", main=inputs.main)
    if inputs.catalog:
        text = inputs.main == "catalog" or "text" in job.settings.extra_candidates
        load(job, "catalog", partial(load_catalog, text=text, columns=columns), inputs.catalog)
        if inputs.main == "catalog":
            job.run("read/catalog_items")
    if inputs.rules:
        load(job, "rules", load_rules, inputs.rules)


def load(job: Job, kind: str, loader: Loader, location: str) -> Reading:
    """Read one export, and record in the summary how that went."""
    job.on_step(f"Reading the {kind} file")
    reading = loader(job.db, location, job.settings, job.scratch, job.evidence / "dropped")
    job.summary.inputs[kind] = reading
    show_warnings(job, kind)
    return reading


def show_warnings(job: Job, kind: str) -> None:
    """Put all that is known against an export into its one check."""
    name, message = f"{kind}_file", " ".join(job.summary.inputs[kind].warnings)
    if message:
        others = [check for check in job.summary.checks if check.name != name]
        job.summary.checks = [*others, Check(name=name, status="warned", message=message)]
