"""Finds where the table starts in a grid of cells, and whether it has a header."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import pairwise, takewhile
from typing import Any

from recsub.read import terms
from recsub.read.tables.table import Row, filled, is_number, mostly, text

# A header is at most this many rows below an empty row, a comment or the top of the file.
_TITLE_ROWS = 30


def extent(cells: list[Any]) -> int:
    """The length of a row without its trailing empty cells."""
    end = len(cells)
    while end and not filled(cells[end - 1]):
        end -= 1
    return end


def is_comment(cells: list[Any]) -> bool:
    """`#1001,5` is an id and its data, but `# note` and a lone `#note` are comments."""
    first = cells[0] if cells else None
    if not isinstance(first, str) or not first.startswith(("#", "//", "-- ", "```")):
        return False
    return extent(cells) == 1 or first.startswith(("# ", "#-", "##", "// ", "-- "))


def named_header(head: list[Row], given: Collection[str]) -> int | None:
    """The place in `head` of the first row whose words show it to be a header."""
    rows = [cells for _, cells, _ in head]
    wanted = {terms.key(name) for name in given if not name.isdecimal()}
    into_block = 0
    for place, cells in enumerate(rows):
        into_block = into_block + 1 if extent(cells) and not is_comment(cells) else 0
        if into_block > _TITLE_ROWS or not (labels := _labels(cells, wanted)):
            continue
        below = [row for row in rows[place + 1 : place + 6] if extent(row)]
        if is_comment(cells) and not _is_commented_header(cells, rows[place + 1 : place + 2]):
            continue
        # Details of the export, or names of groups of columns, give way to a header just below.
        if any(_labels(row, wanted) >= max(labels, 2) and row != cells for row in below[:2]):
            continue
        # A further table may use the same name again.
        block = takewhile(lambda row: extent(row) and not is_comment(row), rows[place + 1 :])
        if labels > 1 or not _recurs(cells, list(block)):
            return place
    return None


def _is_commented_header(cells: list[Any], below: list[list[Any]]) -> bool:
    """`# source,target,score`, as NumPy writes it."""
    return terms.is_label(cells[0]) and any(
        len(row) == len(cells) and any(map(is_number, row)) for row in below
    )


def _labels(cells: list[Any], wanted: set[str]) -> int:
    """How many cells are plainly column names, in a row that could be an export's header."""
    names = [cell for cell in cells[:200] if isinstance(cell, str) and filled(cell)]
    if len(names) < 2:
        return 0
    given = [name for name in names if terms.key(name) in wanted]
    likely = [name for name in names if name in given or terms.may_be_label(name)]
    plain = sum(name in given or terms.is_label(name) for name in likely)
    if len(likely) < 2 or not (given or any(terms.has(name, terms.IDENTITY) for name in likely)):
        return 0
    return 0 if plain < 2 and any(map(is_number, cells)) else plain


def _recurs(cells: list[Any], below: list[list[Any]]) -> bool:
    """Whether a row's cells come again as data, which column names do not."""
    own = {cell for cell in cells if isinstance(cell, str) and filled(cell)}
    return any(isinstance(c, str) and c in own for row in below if row != cells for c in row)


def first_row(head: list[Row]) -> int | None:
    """The place of the table's first row, going by the pattern of its cells alone."""
    rows = {
        place: cells
        for place, (_, cells, _) in enumerate(head)
        if sum(map(filled, cells[:50])) > 1 and not is_comment(cells)
    }
    if not rows:
        lone = (
            p for p, (_, cells, _) in enumerate(head) if extent(cells) and not is_comment(cells)
        )
        return next(lone, None)
    usual = Counter(map(_pattern, rows.values())).most_common(1)[0][0]
    start = next(place for place, cells in rows.items() if _pattern(cells) == usual)
    while start - 1 in rows and not text(rows[start - 1][0]).endswith(":"):
        start -= 1
    earlier = [place for place in rows if place < start]
    # Rows above a gap are the export's details, unless their ids or labels tie them to the table.
    body = [cells for place, cells in rows.items() if place >= start]
    tied = (p for p in earlier if _recurs(rows[p], body) or all(map(terms.is_label, rows[p])))
    return next(tied, start)


def _pattern(cells: list[Any]) -> tuple[bool, ...]:
    return tuple(map(is_number, cells[: min(extent(cells), 3)]))


def looks_like_header(cells: list[Any], below: list[list[Any]]) -> bool:
    """Whether the first row differs from the rest, as names that we do not know would."""
    names = [text(cell).strip() for cell in cells]
    if not below:
        return not any(map(is_number, cells)) and any(map(terms.may_be_label, names))
    if not names[0] and all(names[1:]) and all(filled(row[0]) for row in below[:5]):
        return True
    if terms.is_label(names[0]) and not _recurs(cells[:1], below):
        return not any(map(is_number, cells)) or _counts_up(names[1:]) or len(names) > 3
    if any(map(is_number, cells)):
        # pandas calls unnamed columns 0, 1, 2, which among whole numbers could be data.
        whole = all(text(cell).isdigit() or not filled(cell) for row in below for cell in row)
        return names[0] == "0" and _counts_up(names) and not whole
    for column, name in enumerate(names[:200]):
        if name and mostly(is_number(row[column]) for row in below if column < len(row)):
            return True
    if _recurs(cells, below):
        return False
    forms = {_form(text(cell)) for row in below[:50] for cell in row}
    known = all(terms.may_be_label(name) for name in names if name)
    return any(map(terms.is_label, names)) or (known and forms.isdisjoint(map(_form, names)))


def _counts_up(names: list[str]) -> bool:
    numbers = [int(name) if name.isdecimal() and len(name) < 9 else -9 for name in names]
    return numbers[:1] in ([0], [1]) and all(b == a + 1 for a, b in pairwise(numbers))


def _form(cell: str) -> str:
    return re.sub(r"\d+|(?<![^\W_])[^\W_]$", "*", cell[:100].strip())
