"""The report's charts. One that has nothing to show is None."""

import datetime as dt
import math
from collections.abc import Sequence

from duckdb import DuckDBPyConnection
from markupsafe import Markup

from recsub import sql
from recsub.charts import Axis, Bar, Series, bars, columns, lines, percent
from recsub.charts.axis import round_step
from recsub.charts.page import clip
from recsub.explain.phrases import REASONS, count, need
from recsub.release.summary import Summary

NIGHTS = 30
_CATEGORIES = 12
_SCORE_BANDS = 14
_MOST_INBOUND = 12
_OURS, _TOP_C = "This run", "Usual widget"


def coverage(run: Summary) -> Markup | None:
    if run.covered is None or not run.tail_pages:
        return None
    rows = [
        Bar("Usual widget (top-c)", run.top_c_covered or 0, fill="hatched"),
        Bar(_OURS, run.covered),
        Bar("Proven limit (bound)", run.bound or 0, fill="hollow"),
        Bar("Rough limit (estimate)", run.estimate or 0, fill="hollow"),
    ]
    note = (
        f"A full bar is all {run.tail_pages:,}. Your exports and the size of the widget set a "
        "limit that no choice of links can pass. The proven limit is the more exact one."
    )
    return bars("Tail pages covered", rows, high=run.tail_pages, note=note)


def traffic(db: DuckDBPyConnection) -> tuple[Markup, float]:
    """The share of the visits that the busiest so many pages get, as a curve and for the head."""
    bands = sql.rows(db, "report/traffic")
    total = sum(band["visits"] for band in bands)
    pages, share = head_pages, head_share = 0, 0.0
    points = [(pages, share)]
    for band in bands:
        pages, share = pages + band["pages"], share + band["visits"] / total
        points.append((pages, share))
        if band["head"]:
            head_pages, head_share = pages, round(share, 9)
    curve = lines(
        "Where the visits go",
        [Series("Visits", points, markers=False)],
        Axis("Pages, the most visited first", high=pages, whole=True),
        Axis("Share of all visits", high=1, format=percent),
        note=f"The head is {percent(head_pages / pages)} of the pages, and gets "
        f"{percent(head_share)} of the visits.",
        cuts={"the tail starts here": head_pages},
    )
    return curve, head_share


def inbound(db: DuckDBPyConnection, run: Summary) -> Markup:
    most = min(max(run.settings["min_inbound"] + 2, 5), _MOST_INBOUND)
    ours, top_c = [0] * (most + 1), [0] * (most + 1)
    for row in sql.rows(db, "report/inbound", most=most):
        ours[row["ours"]] += row["pages"]
        top_c[row["top_c"]] += row["pages"]
    note = f"With no link at all: {ours[0]:,}, against {top_c[0]:,} with the usual widget."
    if ours[0] > top_c[0] and run.settings["min_inbound"] > 1:
        note += " A lone link covers no page, so links go first where they add up."
    return columns(
        "Links to each tail page",
        [*map(str, range(most)), f"{most}+"],
        {_OURS: ours, _TOP_C: top_c},
        "Links from head pages",
        Axis("Tail pages", whole=True),
        note=note,
    )


def scores(db: DuckDBPyConnection, run: Summary) -> Markup | None:
    if run.mean_score is None or run.top_c_mean_score is None:
        return None
    low, high = sql.row(db, "report/score_range").values()
    # Top-c's scores lie higher than ours, and need room on both sides of their mean.
    high = max(high, low + 1.5 * (run.top_c_mean_score - low))
    spread = high - low if high - low > 1e-9 * abs(high) else abs(high)
    if not math.isfinite(spread):
        return None
    width = round_step(spread / _SCORE_BANDS) if spread > 1e-300 else 1
    rows = sql.rows(
        db,
        "report/scores",
        low=low,
        high=high,
        width=width,
        links_per_page=run.settings["links_per_page"],
        only_head=not run.settings["whole_site"] and "rules" not in run.inputs,
    )
    by_band = {int(row["band"]): row for row in rows}
    bands = range(min(by_band), max(by_band) + 1)
    counts = {
        name: [by_band[band][key] if band in by_band else 0 for band in bands]
        for name, key in ((_OURS, "ours"), (_TOP_C, "top_c"))
    }
    return columns(
        "Scores of the links shown",
        [f"{band * width:,.9g}" for band in [*bands, bands.stop]],
        counts,
        "Score: further right is a closer match",
        Axis("Links on head pages", whole=True),
        note="The cost is how far the links move to the left. The end bars also hold any "
        "scores beyond them.",
        between=True,
    )


def categories(db: DuckDBPyConnection) -> Markup | None:
    rows = sql.rows(db, "report/categories", most=_CATEGORIES)
    if not rows or not rows[0]["categories"]:
        return None
    shown = [
        Bar(
            clip(row["category"] or "(no category)", 80),
            [row["covered"] / row["pages"], row["top_c_covered"] / row["pages"]],
            f"{row['covered']:,} of {row['pages']:,}",
        )
        for row in rows
    ]
    note = "The share of each category's tail pages that is covered."
    named, total = sum(row["category"] is not None for row in rows), rows[0]["categories"]
    if total > named:
        note += f" These are the {named} largest of {total:,}."
    return bars("Coverage by category", shown, names=[_OURS, _TOP_C], high=1, note=note)


def reasons(run: Summary) -> Markup | None:
    if not run.uncovered:
        return None
    rows = [Bar(label, run.uncovered.get(reason, 0)) for reason, label in REASONS.items()]
    total = sum(run.uncovered.values())
    note = f"{count(total, 'tail page')} in all. To be covered, a page needs {need(run)}."
    return bars("Not covered, by reason", rows, high=total, note=note)


def by_night(runs: Sequence[Summary]) -> dict[int, Summary]:
    """The last of these runs for each recent date, by the date's ordinal, oldest first."""
    dated = {run.date.toordinal(): run for run in runs if run.date and run.covered is not None}
    return dict(sorted(dated.items())[-NIGHTS:])


def nights(run: Summary, history: Sequence[Summary]) -> Markup | None:
    runs = by_night([*(night for night in history if night.outcome == "done"), run])
    if len(runs) < 2:
        return None
    series = [
        Series(name, [(day, getattr(night, figure)) for day, night in runs.items()])
        for name, figure in (
            ("recsub", "covered"),
            (_TOP_C, "top_c_covered"),
            ("Proven limit", "bound"),
        )
    ]
    first, last = min(runs), max(runs)
    ticks = range(last, first - 1, -((last - first + 3) // 4))
    note = "Where recsub reaches the proven limit, the two lines lie on top of each other."
    if run.outcome != "done" and run.covered is not None:
        note = f"The points for {run.date} are those of this run, which is not live."
    return lines(
        "Recent nights",
        series,
        Axis(ticks=ticks, format=_day),
        Axis("Tail pages covered", low=0, whole=True),
        note=note,
    )


def _day(ordinal: float) -> str:
    date = dt.date.fromordinal(int(ordinal))
    return f"{date.day} {date:%b}"
