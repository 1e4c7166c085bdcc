"""`recsub.solve`: one result from files or frames, with no workspace and no Prefect."""

import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from recsub import pipeline
from recsub.errors import ConfigError
from recsub.job import Inputs, open_job
from recsub.kinds import what_is_missing
from recsub.paths import local_path
from recsub.release import folder
from recsub.release.checksums import checksums
from recsub.release.summary import Summary
from recsub.settings.solve import Settings

if TYPE_CHECKING:
    import polars as pl

PathLike: TypeAlias = str | os.PathLike[str]
Export: TypeAlias = "PathLike | pl.DataFrame | pl.LazyFrame"


@dataclass(frozen=True)
class Result:
    """What `solve` returns. `summary` is summary.json, and `out` the folder, if one was given."""

    links: "pl.DataFrame"
    pages: "pl.DataFrame"
    certificate: "pl.DataFrame"
    summary: dict[str, Any]
    out: Path | None


def solve(
    similarity: "Export | None" = None,
    traffic: "Export | None" = None,
    out: PathLike | None = None,
    *,
    orders: "Export | None" = None,
    embeddings: "Export | None" = None,
    catalog: "Export | None" = None,
    rules: "Export | None" = None,
    previous: PathLike | None = None,
    **settings: Any,
) -> Result:
    """Choose links, audit them, and write the release's files to `out` if it is given.

    An export is a path, glob or URL, or a Polars frame. Candidates come from `similarity`,
    `orders`, `embeddings` or the `catalog`, and visits from `traffic` or `orders`. `settings` are
    those of recsub.toml, such as `links_per_page=6`. Raises ConfigError, InputError, AuditError or
    ResourceError.
    """
    parsed = Settings.parse(settings)
    with tempfile.TemporaryDirectory(prefix="recsub-") as name:
        temporary = Path(name)
        inputs = Inputs(
            similarity=_location(similarity, temporary / "similarity.parquet"),
            traffic=_location(traffic, temporary / "traffic.parquet"),
            orders=_location(orders, temporary / "orders.parquet"),
            embeddings=_location(embeddings, temporary / "embeddings.parquet"),
            catalog=_location(catalog, temporary / "catalog.parquet"),
            rules=_location(rules, temporary / "rules.parquet"),
            previous=None if previous is None else local_path(previous),
        )
        target = temporary / "out" if out is None else local_path(out)
        summary = solve_into(target, inputs, parsed)
        return Result(
            links=_frame(target / "links.parquet"),
            pages=_frame(target / "pages.parquet"),
            certificate=_frame(target / "certificate.parquet"),
            summary=summary.model_dump(mode="json"),
            out=None if out is None else target,
        )


def solve_into(
    out: Path, inputs: Inputs, settings: Settings, on_step: Callable[[str], None] = lambda _: None
) -> Summary:
    """Run the pipeline. A failure leaves its summary and report, and no link table of its own."""
    if missing := what_is_missing(inputs.kinds, settings.extra_candidates):
        raise ConfigError(missing)
    summary = Summary()
    with folder.claim(out) as work:
        staged, evidence = work / "release", work / "evidence"
        evidence.mkdir()
        try:
            with open_job(
                inputs, settings, work, summary, out=staged, evidence=evidence, on_step=on_step
            ) as job:
                pipeline.run(job)
        except Exception:
            with suppress(Exception):  # Whatever goes wrong here must not hide the real error.
                _record_failure(evidence, summary, out)
            raise
        summary.files |= checksums(evidence)
        for entry in evidence.iterdir():
            entry.rename(staged / entry.name)
        summary.write(staged)
        folder.install(staged, out)
    return summary


def _record_failure(evidence: Path, summary: Summary, out: Path) -> None:
    from recsub.report import write_report

    place = folder.place_of_failure(out)
    write_report(evidence, summary, live=None if place == out else Summary.read(out))
    summary.files = checksums(evidence)
    summary.write(evidence)
    folder.install(evidence, place)


def _location(export: "Export | None", spare: Path) -> str | None:
    if export is None:
        return None
    if isinstance(export, str | os.PathLike):
        return os.fspath(export)
    import polars as pl

    if not isinstance(export, pl.DataFrame | pl.LazyFrame):
        found = type(export).__name__
        raise ConfigError(f"{spare.stem} is a {found}, expected a path or a Polars frame.")
    export.lazy().sink_parquet(spare)
    return str(spare)


def _frame(path: Path) -> "pl.DataFrame":
    import polars as pl

    return pl.read_parquet(path, glob=False, hive_partitioning=False)
