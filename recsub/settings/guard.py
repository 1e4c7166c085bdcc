"""The setting keep_within: the lines that no link may cross."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

_TRAITS = ("language", "website", "adult")
_PREFIXES = ("/", "http://", "https://")


@dataclass(frozen=True)
class Guard:
    """What the entries of keep_within stand for."""

    traits: list[str]
    prefixes: list[str]
    # How many of their URLs' folders two pages must share.
    folders: int
    # Of the catalog.
    columns: list[str]

    @classmethod
    def of(cls, entries: Sequence[str]) -> Self:
        traits, prefixes, depths, columns = [], [], [0], []
        for entry in entries:
            if entry in _TRAITS:
                traits.append(entry)
            elif entry.startswith(_PREFIXES):
                prefixes.append(entry)
            elif depth := re.fullmatch(r"url:([1-9])", entry):
                depths.append(int(depth[1]))
            elif not entry.strip() or entry.startswith("url:"):
                raise ValueError(
                    f"{entry!r} is none of {', '.join(_TRAITS)}, a column of the catalog, a prefix "
                    "such as /outlet/, or url:1 to url:9"
                )
            else:
                columns.append(entry)
        return cls(traits, prefixes, max(depths), columns)

    def parameters(self) -> dict[str, Any]:
        """The values that queries can name."""
        return {
            **{f"guard_{trait}": trait in self.traits for trait in _TRAITS},
            "zoned": bool(self.prefixes or self.folders or self.columns),
            "prefixes": self.prefixes,
            "folders": self.folders,
        }
