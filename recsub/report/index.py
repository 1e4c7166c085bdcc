"""index.html: every merchant of a workspace, on one page."""

import datetime as dt
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from markupsafe import Markup

from recsub.charts import sparkline, write_page
from recsub.release.summary import Summary
from recsub.report import FILE, listings
from recsub.report.figures import by_night

_FAILURES = {"blocked": "Blocked", "refused": "Input refused", "failed": "Failed"}
_RUNS = 14


@dataclass(frozen=True)
class Run:
    """A run's summary, and the folder that holds its report.html."""

    summary: Summary
    folder: Path

    @property
    def state(self) -> tuple[str, str]:
        """A word, and its tone on the page."""
        if self.summary.outcome in _FAILURES:
            return _FAILURES[self.summary.outcome], "bad"
        return ("Warning", "warn") if listings.checks(self.summary, "warned") else ("Fine", "good")

    @property
    def trouble(self) -> str:
        checks = listings.checks(self.summary, "blocked", "warned")
        if self.summary.error and self.summary.outcome != "blocked":
            return self.summary.error
        return " ".join(check.message for check in checks) or self.summary.error or ""


@dataclass(frozen=True)
class MerchantRow:
    name: str
    # Oldest first, failed ones too.
    runs: Sequence[Run] = ()
    live: Run | None = None
    # What the runs cannot tell and a person should look into, as sentences.
    remarks: Sequence[str] = ()

    @property
    def recent(self) -> list[Run]:
        """Newest date first, so that a backfill of old dates says nothing about today."""
        return sorted(self.runs, key=lambda run: run.summary.date or dt.date.min)[::-1][:_RUNS]

    @property
    def state(self) -> tuple[str, str]:
        last = self.recent[0] if self.runs else self.live
        word, tone = last.state if last else ("No run yet", "soft")
        return (
            ("Needs a look", "warn") if self.remarks and tone in ("good", "soft") else (word, tone)
        )

    @property
    def further_remarks(self) -> list[str]:
        """Without those that only repeat a warning of the last run."""
        said = listings.checks(self.recent[0].summary, "warned") if self.runs else []
        if self.state[1] == "bad":
            return list(self.remarks)
        return [line for line in self.remarks if not any(each.message in line for each in said)]

    @property
    def trend(self) -> tuple[Markup, str] | None:
        """Coverage by night, as a line and in words."""
        nights = by_night([run.summary for run in self.runs if run.summary.outcome == "done"])
        points = [(day, night.covered or 0) for day, night in nights.items()]
        if len(points) < 2:
            return None
        title = f"{points[0][1]:,} to {points[-1][1]:,} in {len(points)} nights"
        return sparkline(title, points), title


def write_index(path: Path, rows: Sequence[MerchantRow]) -> None:
    """Merchants in trouble come first. Links are relative, so the workspace can be moved."""

    def href(run: Run) -> str | None:
        report = run.folder / FILE
        return quote(os.path.relpath(report, path.parent)) if report.exists() else None

    order = ["bad", "warn", "soft", "good"]
    ranked = sorted(rows, key=lambda row: (order.index(row.state[1]), row.name.casefold()))
    troubled = sum(row.state[1] in ("bad", "warn") for row in rows)
    write_page(path, "report/index.html", rows=ranked, troubled=troubled, href=href)
