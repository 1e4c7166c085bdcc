"""Counts a release's figures from its written links and prices. No solver has a say in them."""

import math
import sys
from typing import Any

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.settings.solve import Settings


def recount(db: DuckDBPyConnection, settings: Settings) -> dict[str, Any]:
    """Make the tables `linked` and `standing`, and return the figures by their summary names."""
    values = settings.parameters()
    sql.run(db, "audit/linked")
    sql.run(db, "audit/standing", **values)
    figures = sql.row(db, "audit/figures", **values)
    worth = sql.row(db, "audit/bound", **sql.row(db, "audit/most_needed"))["worth"]
    # Prices that are not finite prove nothing, and the prices audit says so.
    figures["bound"] = math.floor(worth) if abs(worth) < sys.maxsize else sys.maxsize
    figures |= {"excluded": {}, "uncovered": {}}
    for row in sql.rows(db, "audit/reasons"):
        figures[row["figure"]][row["reason"]] = row["count"]
    return figures
