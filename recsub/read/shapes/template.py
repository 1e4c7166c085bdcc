"""Learns from a few cells how a program printed its lists, so that DuckDB can split the others.

Whatever the notation, a printed list is an opening, entries with the same text between them, and a
closing. A cell that strays from that in any way is left to `printed`.
"""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from recsub.read.shapes.shape import Entry
from recsub.read.tables.scan import quoted

_NUMBER = r"-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"
# What no id may start or end with, as the body of an RE2 character class.
_EDGE = r"""\x00-\x20\x85\p{Z}"'\\()\[\]{}"""
_MARKS = ",;|"


@dataclass(frozen=True)
class Template:
    opening: str
    # What stands between an entry's id and its score, if it has one.
    middle: str
    between: str
    closing: str
    score_first: bool = False

    def matches(self, cell: str) -> str:
        """SQL for whether the column `cell` follows this template."""
        parts = [self._id(), _NUMBER][:: -1 if self.score_first else 1]
        entry = _escaped(self.middle).join(parts) if self.middle else self._id()
        opening, between, closing = map(_escaped, (self.opening, self.between, self.closing))
        pattern = f"{opening}{entry}(?:{between}{entry})*{closing}"
        return f"regexp_full_match({cell}, {quoted(pattern)})"

    def split(self, cell: str) -> str:
        """SQL for the list of its ids, each beside its score if there are scores."""
        start, around = len(self.opening) + 1, len(self.opening + self.closing)
        if around:
            cell = f"substr({cell}, {start}, greatest(length({cell}) - {around}, 0))"
        if self.middle:
            cell = f"replace({cell}, {quoted(self.between)}, {quoted(self.middle)})"
        return f"string_split({cell}, {quoted(self.middle or self.between)})"

    def part(self, values: str, score: bool) -> str:
        """SQL for the ids or the scores in such a list."""
        first = 1 if score == self.score_first else 2
        return f"list_slice({values}, {first}, -1, 2)" if self.middle else values

    def _id(self) -> str:
        """Ids that hold nothing which a parser could take for notation."""
        before = self.middle if self.score_first else self.opening
        after = self.closing if self.score_first else self.middle or self.closing
        if before.endswith(("'", '"')) and after.startswith(before[-1]):
            return rf"""[^{_EDGE}{_MARKS}:][^\x00-\x1f"'\\]*"""
        glue = self.opening + self.middle + self.between + self.closing
        if glue == self.between and glue.strip():
            edge = _EDGE + _escaped(glue.strip())
            return rf"""[^{edge}](?:[^\x00-\x1f()\[\]{{}}{_escaped(glue.strip())}]*[^{edge}])?"""
        marks = _EDGE + _MARKS + ("" if glue == self.between else ":=>")
        # Dots are how NumPy says that it left entries out.
        return f"[^{marks}.…][^{marks}]*"


def learn(examples: Iterable[tuple[str, list[Entry]]]) -> Template | None:
    """The template that most cells follow, given each with its entries."""
    found = Counter(_template(cell, entries) for cell, entries in examples if len(entries) > 1)
    return next((template for template, _ in found.most_common() if template), None)


def _template(cell: str, entries: list[Entry]) -> Template | None:
    scored = entries[0][1] is not None
    for score_first in (False, True)[: 1 + scored]:
        order = ((1, 0) if score_first else (0, 1))[: 1 + scored]
        glue = _around(cell, [entry[i] for entry in entries for i in order])
        if glue is None:
            continue
        opening, *inner, closing = glue
        middles, betweens = (set(inner[::2]), set(inner[1::2])) if scored else ({""}, set(inner))
        if len(middles) > 1 or len(betweens) > 1 or not all(inner):
            continue
        middle, between = middles.pop(), betweens.pop()
        is_mapping = opening.count("{") > between.count("{") and scored
        # Where fields have no names, each entry's values decide whether its score comes first.
        unnamed = score_first and not re.search(r"[^\W\d]{2}.*[:=]", middle)
        if not (is_mapping or unnamed or between in middle):
            return Template(opening, middle, between, closing, score_first)
    return None


def _around(cell: str, values: list[object]) -> list[str] | None:
    """The text before, between and after the values, if the cell has them in this order."""
    glue, at = [], 0
    for value in values:
        if not isinstance(value, str) or not value:
            return None
        start = cell.find(value, at)
        while start >= 0 and re.search(
            r"[\w.]", cell[start - 1 : start] + cell[start + len(value) :][:1]
        ):
            start = cell.find(value, start + 1)
        if start < 0:
            return None
        glue.append(cell[at:start])
        at = start + len(value)
    return [*glue, cell[at:]]


def _escaped(text: str) -> str:
    return "".join(c if c.isalnum() else rf"\x{{{ord(c):x}}}" for c in text)
