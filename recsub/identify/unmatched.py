"""Counts the rows of the orders and the embeddings whose item is no page."""

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.errors import InputError
from recsub.read.reading import Reading
from recsub.settings.exports import ExportSettings

TABLES = {"orders": "order_lines", "embeddings": "vectors"}
# Postage and products that are gone explain a part of the rows, but hardly most.
_LOW_SHARE = 0.5


def count_unmatched(
    db: DuckDBPyConnection, kind: str, reading: Reading, settings: ExportSettings
) -> None:
    """Move them from kept to dropped. None is quoted: a cell that is no item could be anything."""
    found = sql.row(db, "identify/unmatched_rows", rows=TABLES[kind])
    if not found["unmatched"]:
        return
    share = 1 - found["unmatched"] / reading.rows_kept
    reading.dropped["matches no item"] = found["unmatched"]
    reading.rows_kept -= found["unmatched"]
    message = (
        f"{reading.name}: {share:.1%} of its rows match an item, and items look like"
        f" {found['item']!r}. Set {kind}_columns to say which column is the item."
    )
    if not share or share < settings.min_matched_share:
        raise InputError(f"{message} (min_matched_share is {settings.min_matched_share:g}.)")
    if share < _LOW_SHARE:
        reading.warnings.append(message)
