"""The outcome of one audit."""

from typing import Any, Literal

from pydantic import BaseModel, Field

from recsub.errors import AuditError

# `noted` is worth a sentence but no alarm. `skipped` is off, or could not run.
Status = Literal["passed", "noted", "skipped", "warned", "blocked"]


class Check(BaseModel, defer_build=True):
    name: str
    status: Status
    # What was found against what was expected, and what to do about it, as sentences.
    message: str = ""
    advice: str = ""
    # How many rows offend, and the first few. The run's folder has more in offending/<name>.csv.
    offending: int = 0
    sample: list[dict[str, Any]] = Field(default_factory=list)

    def describe(self) -> str:
        return " ".join(filter(None, [f"{self.name}:", self.message, self.advice]))


def require_unblocked(checks: list[Check]) -> None:
    if blocked := [check for check in checks if check.status == "blocked"]:
        raise AuditError(" ".join(f"Blocked by {check.describe()}" for check in blocked))
