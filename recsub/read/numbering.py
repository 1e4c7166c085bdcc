"""Stores pairs by number while DuckDB reads them, so that an id's text is kept only once.

DuckDB alone needs three passes over the text: to store it, to list the ids, and to join them.
"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from typing import TYPE_CHECKING, Any

import duckdb
import nanoarrow as na
import numpy as np

from recsub import database, memory, sql

if TYPE_CHECKING:
    from recsub.read.dictionary import Dictionary


class Numbering:
    """Makes `pairs` and `items` anew."""

    def __init__(self, db: duckdb.DuckDBPyConnection) -> None:
        self.db, self.rows = db, 0
        # The ids may take as much memory as DuckDB may.
        [(self.limit,)] = db.execute("SELECT current_setting('memory_limit')").fetchall()
        sql.run(db, "read/new_pairs")

    @cached_property
    def ids(self) -> "Dictionary":
        from recsub.read.dictionary import Dictionary  # DuckDB reads on while numba loads.

        return Dictionary(memory.parse_size(self.limit))

    def add(self, pairs: duckdb.DuckDBPyRelation) -> None:
        """Add rows of a source, a target and a score."""
        # One batch is stored while the next is numbered. That takes a second connection anyway, as
        # a statement ends the stream that is open on its own.
        with database.second_connection(self.db) as writer, ThreadPoolExecutor(1) as beside:
            stored = beside.submit(lambda: None)
            for source, target, score in _batches(pairs):
                batch = {
                    "source": self._numbers(source),
                    "target": self._numbers(target),
                    "score": np.array(score.buffer(1), copy=True),
                }
                stored.result()
                stored = beside.submit(_store, writer, batch)
                self.rows += score.length
            stored.result()
        self._add_items(first=len(self.db.table("items")))

    def _numbers(self, ids: Any) -> Any:
        return self.ids.numbers(np.asarray(ids.buffer(1)), np.frombuffer(ids.buffer(2), np.uint8))

    def _add_items(self, first: int) -> None:
        starts, data, _ = self.ids.known
        numbers = np.arange(first, self.ids.count, dtype=np.int32)
        row, count = {"item": na.large_string(), "number": na.int32()}, len(numbers)
        columns = [
            na.c_array_from_buffers(row["item"], count, [None, starts[first:], data]),
            na.c_array_from_buffers(row["number"], count, [None, numbers]),
        ]
        items = na.c_array_from_buffers(na.struct(row), count, [None], children=columns)
        self.db.from_arrow(na.Array(items)).insert_into("items")


def _store(writer: duckdb.DuckDBPyConnection, batch: dict[str, Any]) -> None:
    writer.register("batch", batch).execute("INSERT INTO pairs FROM batch")


def _batches(pairs: duckdb.DuckDBPyRelation) -> Iterator[list[Any]]:
    """The columns of some rows at a time. Their buffers are freed when the next rows are taken."""
    stream = na.c_array_stream(pairs.project("#1::VARCHAR, #2::VARCHAR, #3::DOUBLE"))
    try:
        for batch in stream:
            yield list(batch.view().children)
    except RuntimeError as error:
        # Arrow passes on only DuckDB's message, which starts with the kind of error.
        message = str(error).partition("): ")[2]
        kind = message.partition(" Error")[0].title().replace(" ", "")
        raise getattr(duckdb, f"{kind}Exception", duckdb.Error)(message) from error
