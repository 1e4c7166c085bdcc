"""What a night is judged against. The workspace gathers it, so that no audit opens a workspace."""

import datetime as dt
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from recsub.release.summary import Summary
    from recsub.settings.merchant import MerchantSettings

NO_HISTORY = "No earlier night to compare with."


@dataclass(frozen=True)
class GoodNight:
    date: dt.date
    figures: dict[str, float]
    # The settings that shape a result, and that had another value than they have tonight.
    changed_settings: set[str]


@dataclass(frozen=True)
class Repeat:
    """Something of a rolled-back release that is here again, such as "similarity export"."""

    release: str
    part: str


@dataclass(frozen=True)
class Past:
    date: dt.date
    settings: "MerchantSettings"
    # The good nights since the last accepted change, oldest first.
    baseline: list[GoodNight]
    # The latest good release that is whole, and the good releases of earlier dates, oldest first.
    last_release: Path | None
    earlier: "list[Summary]"
    # The audits that were accepted for tonight.
    accepted: set[str]
    accept_command: str
    repeats: list[Repeat]

    @property
    def recent(self) -> list[GoodNight]:
        return self.baseline[-self.settings.recent_nights :]
