"""The shapes of a similarity table. Each module's `recognise` returns a Shape, or None."""

from recsub.read.shapes import lists, matrix, numbered, pairs
from recsub.read.shapes.shape import Shape
from recsub.read.tables.table import Options, Table

# Tried in this order. What is none of them has one pair per row.
SHAPES = (matrix, numbered, lists)


def understand(table: Table, options: Options) -> Shape:
    if not table.sample:
        raise table.refusal("it has no rows below its header", "The export is empty. Run it again.")
    if len(table.columns) < 2:
        raise table.refusal(
            f"it has one column, starting with {table.texts(0)[:1]}",
            "Items and their neighbours are needed. If it has both, set similarity_separator.",
        )
    shapes = (shape.recognise(table, options) for shape in SHAPES)
    return next(filter(None, shapes), None) or pairs.recognise(table, options)
