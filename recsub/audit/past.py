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
class Past:
    date: dt.date
    settings: "MerchantSettings"
    # The good nights before this date, oldest first.
    earlier: "list[Summary]"
    # The figures of the baseline's nights, oldest first.
    figures: list[dict[str, float]]
    # The baseline's latest release that is whole.
    last_release: Path | None
    # The audits that were accepted for this date.
    accepted: set[str]
    accept_command: str
    # The rolled-back release that tonight would repeat.
    repeats: str | None
