"""The folder of a run, and that of the release which it made."""

import datetime as dt
import re
from dataclasses import dataclass
from functools import cached_property, total_ordering
from pathlib import Path
from typing import Self

from recsub.errors import InputError
from recsub.release import checksums
from recsub.release.summary import FILE, FORMAT_VERSION, Summary
from recsub.release.versions import refuse_future

_NAME = re.compile(r"(\d{4}-\d\d-\d\d)_(\d+)(_r\d+)?")


@total_ordering
@dataclass(frozen=True)
class Run:
    """A folder with a run's summary, named and ordered by its date and the run's number."""

    date: dt.date
    number: int
    folder: Path

    @classmethod
    def at(cls, folder: Path) -> Self | None:
        match = _NAME.fullmatch(folder.name)
        return cls(dt.date.fromisoformat(match[1]), int(match[2]), folder) if match else None

    @classmethod
    def all_in(cls, parent: Path) -> list[Self]:
        return sorted(filter(None, map(cls.at, parent.glob("*"))))

    def __lt__(self, other: "Run") -> bool:
        return (self.date, self.number, self.name) < (other.date, other.number, other.name)

    @property
    def name(self) -> str:
        return self.folder.name

    @cached_property
    def summary(self) -> Summary:
        return Summary.read(self.folder)

    @property
    def legible(self) -> bool:
        """Whether the summary can be read. One from a later recsub is refused, not passed over."""
        try:
            return self.summary is not None
        except InputError:
            self.refuse_future()
            return False

    def refuse_future(self) -> None:
        refuse_future(self.folder / FILE, FORMAT_VERSION)


class Release(Run):
    """It has its run's name. A revision adds `_r` and a count, and so sorts just behind it."""

    @property
    def run_name(self) -> str:
        """What a release shares with its revisions."""
        return self.name.partition("_r")[0]

    def damage(self) -> list[str]:
        """How the release differs from what was published."""
        if not self.legible:
            return [f"{FILE} is missing or damaged"]
        return checksums.damage(self.folder, self.summary, list(self.summary.files))
