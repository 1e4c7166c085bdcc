"""A square of scores, with the same items down the side and along the top."""

from typing import Any

from recsub.read.shapes import scores
from recsub.read.shapes.shape import Entry, Shape
from recsub.read.tables.table import Findings, Options, Table, filled, is_number, mostly, text


def recognise(table: Table, options: Options) -> Shape | None:
    items = table.columns[1:]
    sources = [text(cells[0]).strip() for cells in table.sample]
    if len(items) < 3 or len(sources) < 3 or not table.named or not set(sources) <= set(items):
        return None
    cells = [cell for row in table.sample[:50] for cell in row[1:200] if filled(cell)]
    known = set(items)
    if not mostly(map(is_number, cells), 0.9) or all(text(cell).strip() in known for cell in cells):
        return None
    findings = Findings(
        ["The table is a matrix, with a score for each row's item and each column's."]
    )
    own = [
        scores.numbers([row[1 + items.index(source)]])
        for source, row in zip(sources, table.sample, strict=True)
    ]
    tops = [[max(scores.numbers(row[1:]), default=0)] for row in table.sample]
    direction = options.settings.score_direction
    if direction is None and not mostly(map(list.__eq__, own, tops)):
        raise table.refusal(
            "it is a matrix whose diagonal does not show whether higher or lower is better",
            "Set score_direction to higher or lower.",
        )
    why = "as set" if direction else "as each item scores highest with itself"
    direction = scores.record(direction or "higher", why, findings)

    def entries(row: list[Any]) -> list[Entry]:
        # Among similarities, 0 is how a matrix says that there is no pair.
        return [
            (item, cell)
            for item, cell in zip(items, row[1:], strict=False)
            if filled(cell) and (direction != "higher" or scores.numbers([cell]) != [0])
        ]

    return Shape(0, direction, findings, entries=entries)
