"""Parquet files. Flat ones go straight into DuckDB."""

from collections.abc import Iterator
from contextlib import contextmanager

import duckdb
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from recsub.database import literal
from recsub.read import limits
from recsub.read.files.unpack import Part, damaged
from recsub.read.tables.table import Record, Table, check_width, record_table

_PLAIN = (
    "varchar",
    "blob",
    "boolean",
    "float",
    "double",
    "decimal",
    "list",
    "array",
    "struct",
    "map",
)


@contextmanager
def _explained(part: Part) -> Iterator[None]:
    try:
        yield
    except (duckdb.OutOfMemoryException, duckdb.InterruptException):
        raise
    except (duckdb.Error, UnicodeError):
        raise damaged(part.name, "it is not a whole Parquet file") from None


def read(db: DuckDBPyConnection, part: Part) -> list[Table]:
    def open_file(db: DuckDBPyConnection) -> DuckDBPyRelation:
        return db.read_parquet(literal(part.path), hive_partitioning=False)

    with _explained(part):
        whole = open_file(db)
        names, types = whole.columns, [kind.id for kind in whole.types]
    check_width(part.name, len(names))
    # Dates and the like are of no use to us, and Python needs further packages for some of them.
    plain = ", ".join(
        f"#{i}" if kind in _PLAIN or kind.endswith("int") or "integer" in kind else f"#{i}::VARCHAR"
        for i, kind in enumerate(types, 1)
    )

    def records(limit: int | None = None) -> Iterator[Record]:
        with _explained(part), db.cursor() as cursor:
            relation = open_file(cursor).project(plain)
            result = cursor.execute((relation.limit(limit) if limit else relation).sql_query())
            number = 0
            while batch := result.fetchmany(200):
                for cells in batch:
                    number += 1
                    yield number, dict(zip(names, cells, strict=True))

    def scan(db: DuckDBPyConnection, number: int | None) -> DuckDBPyRelation:
        def column(i: int) -> str:
            if types[i] == "blob":
                return f"decode(#{i + 1})"
            if i == number:
                return f"#{i + 1}::DOUBLE"
            return (
                f"float_id(#{i + 1})" if types[i] in ("float", "double") else f"#{i + 1}::VARCHAR"
            )

        return open_file(db).project(", ".join(f"{column(i)} AS c{i}" for i in range(len(names))))

    # The first call is for the sample.
    limit = iter([limits.SAMPLE_ROWS])
    table = record_table(part.name, lambda: records(next(limit, None)), "The file is Parquet.")
    if not table.sample:
        table.columns = names
    if table.columns == names and "list" not in types:
        table.scan = scan
    return [table]
