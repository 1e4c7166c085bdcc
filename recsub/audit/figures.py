"""The figures of a night, and how they stand against those of earlier nights."""

import statistics
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from recsub import sql
from recsub.audit.definition import CannotRunError, Row
from recsub.audit.past import NO_HISTORY, GoodNight

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from recsub.auditor import Auditor
    from recsub.release.summary import Summary

# An acceptance stores figures under these names, so they stay.
ROWS = ("similarity rows", "orders rows", "embeddings rows", "traffic rows", "catalog rows")
BUSIEST = "busiest page's share of the visits"
BUSY_PAGES = "pages that hold 80% of the visits"
FOR_SALE = "share of pages for sale"
# A page with more than this share of the visits is most likely a bot's work, or no product's page.
MOST = 0.5
# In a very small shop, a count can halve by a handful of pages.
_HANDFUL = 5
_COUNTS = (BUSY_PAGES, "head pages", "covered pages", "links")


def measure(db: "DuckDBPyConnection", pages: str = "pages") -> dict[str, float]:
    """A summary's `measures`, from the table of pages."""
    return sql.row(db, "audit/measures", pages=pages)


def figures(summary: "Summary", measures: Mapping[str, float] | None = None) -> dict[str, float]:
    """Those that a run has reached so far. `measures` stand in where the summary has none."""
    traffic, measures = summary.inputs.get("traffic"), summary.measures or measures or {}
    visits, busiest = summary.visits, measures.get("busiest_page_share")
    if visits and busiest and busiest > MOST:
        visits *= 1 - busiest  # Or the first night without the bot would look like a collapse.
    pages = (summary.head_pages or 0) + (summary.tail_pages or 0)
    found = {
        **{f"{kind} rows": _rows(summary, kind) for kind in summary.inputs},
        "items": pages - summary.unexported_pages or None,
        "visits": visits,
        "share of visits matched": traffic.matched_share if traffic else None,
        BUSIEST: busiest,
        BUSY_PAGES: measures.get("busy_pages"),
        FOR_SALE: measures.get("for_sale_share"),
        "head pages": summary.head_pages,
        "links": summary.links,
        "covered pages": summary.covered,
        "mean score of top-c": summary.top_c_mean_score,
    }
    return {name: value for name, value in found.items() if value is not None}


def _rows(summary: "Summary", kind: str) -> int:
    """Rows that merging turns into self pairs and repeats are no loss of data."""
    reading = summary.inputs[kind]
    merged_away = ("self_pair", "repeat") if summary.merged else ()
    return reading.rows_kept + sum(reading.dropped.get(reason, 0) for reason in merged_away)


def comparable(nights: Iterable[GoodNight], figure: str) -> list[GoodNight]:
    """The nights that have the figure, but for those where other settings gave it."""

    def moved(changed: set[str]) -> bool:
        if "merge_ids" in changed and figure in (*_COUNTS, "items", FOR_SALE):
            return True
        if figure == FOR_SALE:
            return "missing_from_catalog" in changed
        if figure == "head pages":
            return bool(changed & {"head_traffic_share", "head_page_share"})
        return figure in ("links", "covered pages") and bool(changed)

    return [each for each in nights if figure in each.figures and not moved(each.changed_settings)]


def against_recent(auditor: "Auditor", *names: str, any_settings: bool = False) -> list[Row]:
    """Tonight's figures against the median of the recent nights, which one odd night leaves be."""
    found, recent, rows = figures(auditor.summary), auditor.night.recent, []
    for name in names:
        nights = recent if any_settings else comparable(recent, name)
        known = [night.figures[name] for night in nights if name in night.figures]
        if name in found and known and (expected := statistics.median(known)):
            rows.append(compared(name, found[name], expected))
    if not rows:
        raise CannotRunError(
            "No recent night has this figure under the same settings." if recent else NO_HISTORY
        )
    return rows


def compared(figure: str, found: float, expected: float) -> Row:
    change = (found - expected) / abs(expected)
    return {"figure": figure, "found": found, "expected": expected, "change": change}


def has_fallen(row: Row, share: float) -> bool:
    if row["figure"] in _COUNTS and row["expected"] - row["found"] <= _HANDFUL:
        return False
    return bool(-row["change"] > share)


def in_words(rows: list[Row], expected: str = "expected about") -> str:
    return " ".join(
        f"{row['figure'].capitalize()}: found {_number(row['found'])}, {expected} "
        f"{_number(row['expected'])} ({row['change']:+.0%})."
        for row in rows
    )


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
