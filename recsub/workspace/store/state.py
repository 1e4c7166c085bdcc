"""state/<merchant>.json: what a merchant's releases and runs do not say."""

import datetime as dt
from pathlib import Path
from typing import Literal, Self

from pydantic import BaseModel, Field

from recsub.errors import InputError
from recsub.release.versions import refuse_future
from recsub.workspace.store import disk

FORMAT_VERSION = 2

# The first four are good. `stored` is a release made during a pause or for a date before the live
# one, and `held` is a rerun of inputs that were rolled back.
Outcome = Literal[
    "published", "stored", "unchanged", "held", "blocked", "refused", "failed", "crashed"
]


class StateError(InputError):
    """A state file that is damaged, or from a later recsub."""


class Record(BaseModel, defer_build=True):
    pass


class Attempt(Record):
    """A run that is going, or how one ended."""

    date: dt.date
    at: dt.datetime
    run: str | None = None
    outcome: Outcome | None = None


class Incident(Record):
    """Something that needs a person. Incidents with the same `causes` are the same incident."""

    causes: list[str]
    date: dt.date
    headline: str
    details: list[str] = Field(default_factory=list)
    advice: str
    # The run's report, relative to the workspace.
    report: str | None = None
    stops_publishing: bool = True

    def describe(self) -> str:
        return " ".join([f"{self.headline}.", *self.details, self.advice])


class Rollback(Record):
    at: dt.datetime
    to: str
    reason: str | None = None


class Decision(Record):
    """When a person paused a merchant or withdrew an item, and why."""

    at: dt.datetime
    reason: str | None = None


class Acceptance(Record):
    """From `date` on, runs are compared with `figures` and with the releases made since `run`."""

    date: dt.date
    run: int
    at: dt.datetime
    by: str
    reason: str
    audits: list[str]
    figures: dict[str, float]


class Receipt(Record):
    """What a destination has been given."""

    # The last release that it got whole, and when.
    release: str | None = None
    at: dt.datetime | None = None
    # Of a delivery that has begun and not ended.
    pending_pages: int = 0
    on_hold: bool = False
    notes: list[str] = Field(default_factory=list)

    def lacks(self, release: str) -> bool:
        return self.pending_pages > 0 or (self.release != release and not self.on_hold)


class State(Record, validate_by_name=True, serialize_by_alias=True):
    format_version: int = FORMAT_VERSION
    running: Attempt | None = None
    # The last run that was not for a date before the live one.
    last: Attempt | None = None
    # When the merchant was first put on its schedule.
    scheduled_since: dt.datetime | None = None
    # Releases that were rolled back, each with its fingerprint.
    rejected: dict[str, str] = Field(default_factory=dict)
    rollbacks: list[Rollback] = Field(default_factory=list)
    acceptances: list[Acceptance] = Field(default_factory=list)
    paused: Decision | None = None
    # The runs whose releases waited in a pause and never went live.
    passed_over: list[str] = Field(default_factory=list)
    # By item.
    withdrawn: dict[str, Decision] = Field(default_factory=dict)
    # By destination.
    receipts: dict[str, Receipt] = Field(default_factory=dict)
    # By topic: `night`, `settings`, `state`, `live`, or a destination.
    incidents: dict[str, Incident] = Field(
        default_factory=dict, validation_alias="troubles", serialization_alias="troubles"
    )
    # By channel: the causes that it last heard of, and why it could not be reached.
    told: dict[str, list[str]] = Field(default_factory=dict)
    dead_channels: dict[str, str] = Field(default_factory=dict)

    @classmethod
    def read(cls, path: Path) -> Self:
        try:
            refuse_future(path, FORMAT_VERSION)
            return cls.model_validate_json(path.read_bytes())
        except FileNotFoundError:
            return cls()
        except InputError as error:
            raise StateError(str(error)) from None
        except OSError as error:
            raise StateError(f"{path} cannot be read: {error.strerror}.") from None
        except ValueError:
            raise StateError(
                f"{path} is damaged. Restore it, or delete it to forget this merchant's pause, "
                "withdrawn items, rollbacks, accepted changes and open alerts."
            ) from None

    def write(self, path: Path) -> None:
        # An earlier recsub must refuse it, or it would forget a pause or a withdrawal.
        self.format_version = FORMAT_VERSION
        disk.replace_text(path, self.model_dump_json(indent=2) + "\n")


def now() -> dt.datetime:
    return dt.datetime.now(dt.UTC)
