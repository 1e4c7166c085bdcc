"""report.html: a run, for a person."""

from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from recsub import database
from recsub.audit import registry
from recsub.charts.page import prepare_page, write_page
from recsub.explain import phrases
from recsub.release.summary import Summary
from recsub.release.tables import open_tables
from recsub.report import examples, figures, listings, reasons

FILE = "report.html"


def prepare_report() -> None:
    """Do the part of the work that needs no result, while a run waits for something else."""
    prepare_page("report/done.html")


def write_report(
    folder: Path,
    summary: Summary,
    *,
    release: Path | None = None,
    history: Sequence[Summary] = (),
    live: Summary | None = None,
    db: DuckDBPyConnection | None = None,
) -> None:
    """Write `folder`/report.html.

    `release` holds the run's tables; a failed run has none, and `live` is what the shop still
    shows. `history` is the earlier nights, oldest first. The queries run in `db` if it is given,
    and so within its memory limit.
    """
    values: dict[str, Any] = {
        "run": summary,
        "live": live,
        "phrases": phrases,
        "listings": listings,
        "question": registry.question,
        "beside": lambda name: (folder / name).exists(),
        "coverage": figures.coverage(summary),
        "nights": figures.nights(summary, history),
    }
    if release is None:
        write_page(folder / FILE, "report/failed.html", **values)
        return
    with nullcontext(db) if db else database.connect() as connection:
        open_tables(connection, release)
        values |= _from_tables(connection, summary)
    write_page(folder / FILE, "report/done.html", **values)


def _from_tables(db: DuckDBPyConnection, summary: Summary) -> dict[str, Any]:
    traffic, head_visits = figures.traffic(db)
    return {
        "head_visits": head_visits,
        "traffic": traffic,
        "inbound": figures.inbound(db, summary),
        "scores": figures.scores(db, summary),
        "categories": figures.categories(db),
        "origins": examples.by_origin(db, summary),
        "meanings": reasons.read(db, summary),
        "reasons_chart": figures.reasons(summary),
        "examples": examples.read(db, summary),
    }
