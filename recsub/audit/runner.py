"""Runs an audit's query, and turns the rows that it returns into a Check."""

import math
from dataclasses import dataclass
from itertools import compress
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from recsub import spreadsheet, sql
from recsub.audit.check import Check, Status
from recsub.release.summary import Summary
from recsub.settings.solve import Settings

ROWS_IN_FILE = 10_000
ROWS_IN_SUMMARY = 10
Row = tuple[Any, ...]


@dataclass(frozen=True)
class Audit:
    """The query `sql/<folder>/<name>.sql`, and what to say when it returns rows.

    `message` may name `count`, any setting, any figure, and the columns of the first row.
    """

    name: str
    message: str
    advice: str = ""
    folder: str = "audit"


@dataclass(frozen=True)
class Auditor:
    db: DuckDBPyConnection
    settings: Settings
    summary: Summary
    # Where offending rows are written, if anywhere.
    evidence: Path | None = None

    def check(self, audit: Audit, tripped: Status = "blocked", **extra: object) -> Check:
        if tripped == "skipped":
            return Check(name=audit.name, status="skipped", message="Turned off.")
        values = {**dict(self.summary), **self.settings.parameters(), **extra}
        found = sql.table(self.db, f"{audit.folder}/{audit.name}", **values)
        rows = found.project("*, count(*) OVER ()").order("ALL").limit(ROWS_IN_FILE).fetchall()
        if not rows:
            return Check(name=audit.name, status="passed")
        count, rows = rows[0][-1], self._named(found, [row[:-1] for row in rows])
        if self.evidence:
            spreadsheet.write_rows(self.evidence / f"{audit.name}.csv", found.columns, rows)
        sample = [
            dict(zip(found.columns, map(_storable, row), strict=True))
            for row in rows[:ROWS_IN_SUMMARY]
        ]
        return Check(
            name=audit.name,
            status=tripped,
            message=audit.message.format_map({**values, **sample[0], "count": count}),
            advice=audit.advice,
            offending=count,
            sample=sample,
        )

    def _named(self, found: DuckDBPyRelation, rows: list[Row]) -> list[Row]:
        """Queries work on page ids, which is faster. People get to see the items."""
        is_id = [
            name in ("source", "target") and kind == "INTEGER"
            for name, kind in zip(found.columns, map(str, found.types), strict=True)
        ]
        if not any(is_id):
            return rows
        ids = {value for row in rows for value in compress(row, is_id)}
        item = dict(sql.run(self.db, "audit/names", ids=list(ids)).fetchall())
        return [
            tuple(
                item.get(value) if page else value for value, page in zip(row, is_id, strict=True)
            )
            for row in rows
        ]


def _storable(value: object) -> object:
    """JSON has no NaN."""
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value
