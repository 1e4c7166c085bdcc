"""What an audit is: all that recsub knows of one stands in one `Audit`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    from recsub.auditor import Auditor

Severity = Literal["block", "warn", "off"]
# `exports` is before any link is chosen, and `result` is after the tables are written.
Stage = Literal["exports", "result"]
Row = dict[str, Any]


class CannotRunError(Exception):
    """A finder lacks what it needs. The audit is then skipped, with this reason, and not passed."""


@dataclass
class Finding:
    """The offending rows. With none, the audit has passed."""

    rows: list[Row]
    # Where given, these stand in for the audit's own.
    message: str = ""
    advice: str = ""
    # For a finding that is milder than the audit's severity.
    at_most: Literal["blocked", "warned", "noted"] = "blocked"
    # How many rows offend, where `rows` has only the first.
    count: int = 0


@dataclass(frozen=True)
class Audit:
    name: str
    # For the report. The answer is yes when the audit passes.
    question: str
    # May name `count`, any setting, any figure of the summary, and the first row's columns.
    message: str = ""
    advice: str = ""
    # By default, the rows of the query `sql/<folder>/<name>.sql`.
    find: "Callable[[Auditor, Audit], Finding] | None" = None
    folder: str = "audit"
    stage: Stage = "result"
    # Whether it needs a workspace's earlier nights, so that `solve` leaves it out.
    nightly: bool = False
    # The default, which the setting `audits` can change. With None, it always blocks.
    severity: Severity | None = None
    # The audit whose entry in `audits` also holds for this one, unless it has its own.
    follows: str | None = None
    # What `recsub accept` does: waive it for the date, give it new figures to expect, or nothing.
    accept: Literal["waives", "resets"] | None = None
    # Whether a mere warning sends an alert, by default.
    alerts: bool = False
