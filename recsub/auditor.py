"""Runs audits, and turns what each finds into a Check."""

import math
from dataclasses import dataclass
from itertools import compress
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from recsub import spreadsheet, sql
from recsub.audit.definition import Audit, CannotRunError, Finding, Stage
from recsub.audit.past import Past
from recsub.audit.registry import AUDITS
from recsub.release.check import Check, Status
from recsub.release.summary import Summary
from recsub.settings.solve import Settings

ROWS_IN_FILE = 10_000
ROWS_IN_SUMMARY = 10
Values = tuple[Any, ...]


@dataclass(frozen=True)
class Auditor:
    db: DuckDBPyConnection
    settings: Settings
    summary: Summary
    # Where offending rows are written, if anywhere.
    evidence: Path | None = None
    # Only a night in a workspace has one.
    past: Past | None = None

    @property
    def night(self) -> Past:
        """For the audits that are `nightly`."""
        assert self.past is not None
        return self.past

    def check_all(self, stage: Stage) -> list[Check]:
        checks = [
            self.check(audit)
            for audit in AUDITS.values()
            if audit.stage == stage and (self.past or not audit.nightly)
        ]
        if self.past:
            _offer_accept(checks, self.past.accept_command)
        return checks

    def check(self, audit: Audit) -> Check:
        severity = self.settings.severity(audit)
        if severity == "off":
            return Check(name=audit.name, status="skipped", message="Turned off.")
        try:
            found = audit.find(self, audit) if audit.find else self.query(audit)
        except CannotRunError as reason:
            return Check(name=audit.name, status="skipped", message=str(reason))
        if not found.rows:
            return Check(name=audit.name, status="passed")
        if self.evidence:
            rows = [tuple(row.values()) for row in found.rows]
            spreadsheet.write_rows(self.evidence / f"{audit.name}.csv", list(found.rows[0]), rows)
        status, advice = self._verdict(audit, found, blocks=severity == "block")
        return Check(
            name=audit.name,
            status=status,
            message=found.message or self.message(audit, found),
            advice=advice,
            offending=found.count or len(found.rows),
            sample=[
                {column: _storable(value) for column, value in row.items()}
                for row in found.rows[:ROWS_IN_SUMMARY]
            ],
        )

    def query(self, audit: Audit, **extra: object) -> Finding:
        """The rows of the audit's query, which may name any setting, any figure and `extra`."""
        name, values = f"{audit.folder}/{audit.name}", self._values() | extra
        found = sql.first_rows(self.db, name, ROWS_IN_FILE, **values)
        *columns, _ = [(column, str(kind)) for column, kind, *_ in found.description]
        if not (rows := found.fetchall()):
            return Finding([])
        named = self._named(columns, [row[:-1] for row in rows])
        records = [dict(zip(dict(columns), row, strict=True)) for row in named]
        return Finding(records, count=rows[0][-1])

    def message(self, audit: Audit, found: Finding) -> str:
        count = found.count or len(found.rows)
        return audit.message.format_map({**self._values(), **found.rows[0], "count": count})

    def _values(self) -> dict[str, Any]:
        return {**dict(self.summary), **self.settings.parameters()}

    def _verdict(self, audit: Audit, found: Finding, blocks: bool) -> tuple[Status, str]:
        status: Status = "warned" if found.at_most == "blocked" and not blocks else found.at_most
        waived = self.past and audit.accept == "waives" and audit.name in self.past.accepted
        if status == "blocked" and waived:
            return "noted", "This was accepted."
        return status, found.advice or audit.advice

    def _named(self, columns: list[tuple[str, str]], rows: list[Values]) -> list[Values]:
        """Queries work on page ids, which is faster. People get to see the items."""
        is_id = [name in ("source", "target") and kind == "INTEGER" for name, kind in columns]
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


def _offer_accept(checks: list[Check], command: str) -> None:
    """Once for all that block, as they are read together, or else with each lasting warning."""
    blocked = [check for check in checks if check.status == "blocked"]
    if blocked:
        offered = blocked[-1:] if all(AUDITS[check.name].accept for check in blocked) else []
    else:
        offered = [c for c in checks if c.status == "warned" and AUDITS[c.name].accept == "resets"]
    for check in offered:
        check.advice += f" If the change is real, run `{command}`."


def _storable(value: object) -> object:
    """JSON has no NaN."""
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value
