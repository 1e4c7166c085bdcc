"""Audits that compare a night with the good nights before it."""

import datetime as dt
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from recsub import database, pipeline, spreadsheet, sql
from recsub.audit.check import TRIPPED, Check, Status
from recsub.job import Job
from recsub.workspace import fingerprint
from recsub.workspace.baseline import Baseline, figures
from recsub.workspace.merchant import NIGHTLY, Merchant

_VOLUMES = ("similarity rows", "traffic rows", "catalog rows", "items", "visits")
Row = dict[str, Any]


@dataclass(frozen=True)
class Judge:
    """Each audit is a method. It finds offending rows, and `_check` gives them the set level."""

    job: Job
    merchant: Merchant
    date: dt.date
    baseline: Baseline

    def judge_exports(self) -> None:
        """After the split, so that a collapsed export stops the run before the work starts."""
        self._conclude(
            self.volume(),
            self.freshness(),
            self.head_drift(),
            self.drift("match_drift", "share of visits matched"),
            *self.rolled_back(),
        )

    def judge_result(self) -> None:
        self._conclude(
            self.drift("coverage_drift", "covered pages"),
            self.drift("score_drift", "mean score of top-c"),
        )

    def volume(self) -> Check:
        settings = self.merchant.settings
        rows = self._compare(*_VOLUMES)
        if not rows:
            return _no_history("volume")
        if fallen := [row for row in rows if -row["change"] > settings.max_fall]:
            return self._check("volume", fallen, _changes(fallen))
        odd = [row for row in rows if abs(row["change"]) > settings.max_change]
        return self._check("volume", odd, _changes(odd), at_most="warned")

    def drift(self, audit: str, figure: str) -> Check:
        rows = self._compare(figure)
        if not rows:
            return _no_history(audit)
        odd = [row for row in rows if abs(row["change"]) > self.merchant.settings.max_drift]
        return self._check(audit, odd, _changes(odd))

    def head_drift(self) -> Check:
        previous = self.job.inputs.previous
        if previous not in [release.folder for release in self.baseline.releases] or not previous:
            return _no_history("head_drift")
        database.view_parquet(self.job.db, "earlier_pages", previous / "pages.parquet")
        row = sql.row(self.job.db, "nights/left_head")
        limit = self.merchant.settings.max_drift
        message = (
            f"{row['gone']:,} of the last release's {row['before']:,} head pages have left the "
            f"head, expected {limit:.0%} at most."
        )
        tripped = row["gone"] > limit * row["before"]
        return self._check("head_drift", [row] if tripped else [], message)

    def freshness(self) -> Check:
        rows = [
            {"export": kind, "finding": finding}
            for kind in NIGHTLY
            for finding in (self._too_old(kind), self._repeated(kind))
            if finding
        ]
        message = " ".join(f"The {row['export']} export {row['finding']}." for row in rows)
        advice = "Check that the job which writes it still runs."
        return self._check("freshness", rows, message, advice)

    def rolled_back(self) -> list[Check]:
        """Exports without a date in their path would bring rejected links back the next night."""
        ours, live = fingerprint.of_summary(self.job.summary), self.merchant.live()
        names = [name for name, its in self.merchant.state().rejected.items() if its == ours]
        if not names or (live and live.legible and fingerprint.of_summary(live.summary) == ours):
            return []
        message = (
            f"Found the inputs and settings of {names[-1]}, which was rolled back, expected others."
        )
        advice = f"Mend the exports or the settings. If they were right after all, {self._accept}"
        return [Check(name="rolled_back", status="blocked", message=message, advice=advice)]

    def _too_old(self, kind: str) -> str | None:
        settings, modified = self.merchant.settings, self.job.summary.inputs[kind].modified
        start = dt.datetime.combine(self.date, dt.time(), settings.zone)
        if modified is None or start.timestamp() - modified <= settings.max_age_days * 86400:
            return None
        written = dt.datetime.fromtimestamp(modified, settings.zone).date()
        return f"was written on {written}, expected at most {settings.max_age_days:g} days ago"

    def _repeated(self, kind: str) -> str | None:
        checksum = self.job.summary.inputs[kind].checksum
        earlier = (each for each in reversed(self.merchant.nights()) if each.date < self.date)
        same = list(
            takewhile(
                lambda each: each.legible and each.summary.inputs[kind].checksum == checksum,
                earlier,
            )
        )
        if len(same) < self.merchant.settings.max_same_nights:
            return None
        return f"has had the same bytes since {same[-1].date}, expected new data"

    def _compare(self, *names: str) -> list[Row]:
        found = figures(self.job.summary)
        return [
            {
                "figure": name,
                "found": found[name],
                "expected": expected,
                "change": (found[name] - expected) / abs(expected),
            }
            for name in names
            if name in found and (expected := self.baseline.expected(name))
        ]

    @property
    def _accept(self) -> str:
        return f'run `recsub accept {self.merchant.name} --date {self.date} --reason "..."`.'

    def _check(
        self,
        name: str,
        rows: list[Row],
        message: str,
        advice: str = "",
        at_most: Status = "blocked",
    ) -> Check:
        status = TRIPPED[self.merchant.settings.level(name)]
        if status == "skipped":
            return Check(name=name, status="skipped", message="Turned off.")
        if not rows:
            return Check(name=name, status="passed")
        path = self.job.evidence / "offending" / f"{name}.csv"
        spreadsheet.write_rows(path, list(rows[0]), [tuple(row.values()) for row in rows])
        return Check(
            name=name,
            status=at_most if status == "blocked" else status,
            message=message,
            advice=advice or f"Check the exports. If the change is real, {self._accept}",
            offending=len(rows),
            sample=rows,
        )

    def _conclude(self, *checks: Check) -> None:
        self.job.summary.checks += checks
        for check in self.job.summary.checks:
            if check.status == "blocked" and check.name in self.baseline.waived:
                check.status, check.advice = "noted", "This was accepted."
        pipeline.require_passed(self.job)


def _no_history(name: str) -> Check:
    return Check(name=name, status="skipped", message="No earlier night to compare with.")


def _changes(rows: list[Row]) -> str:
    return " ".join(
        f"{row['figure'].capitalize()}: found {_number(row['found'])}, expected about "
        f"{_number(row['expected'])} ({row['change']:+.0%})."
        for row in rows
    )


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
