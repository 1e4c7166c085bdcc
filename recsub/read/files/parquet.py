"""Parquet files. DuckDB reads them, lists and structs included."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from duckdb.sqltypes import DuckDBPyType

from recsub.database import literal
from recsub.read import limits
from recsub.read.files.unpack import Part, damaged
from recsub.read.tables.scan import NUMBER, Kind, Picker, Scan, quoted
from recsub.read.tables.table import Record, Table, check_width, record_table

# SQL for a column or a field in one, and its type.
_Field = tuple[str, DuckDBPyType]
_NESTED = ("list", "array", "struct", "map")
_PLAIN = ("varchar", "blob", "boolean", "float", "double", "decimal", *_NESTED)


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

    def records(picker: Picker | None = None, limit: int | None = None) -> Iterator[Record]:
        with _explained(part), db.cursor() as cursor:
            relation = open_file(cursor).project(f"{plain}, row_number() OVER ()")
            if picker:
                wanted = f"string_split('{','.join(map(str, picker.irregular))}', ',')::BIGINT[]"
                relation = relation.filter(f"#{len(names) + 1} IN (SELECT unnest({wanted}))")
            result = cursor.execute((relation.limit(limit) if limit else relation).sql_query())
            while batch := result.fetchmany(200):
                for *cells, number in batch:
                    yield number, dict(zip(names, cells, strict=True))

    def scan(db: DuckDBPyConnection, kinds: dict[int, Kind]) -> DuckDBPyRelation:
        picks = [f"{_as(*fields[table.columns[i]], kind)} AS c{i}" for i, kind in kinds.items()]
        return open_file(db).project(", ".join(["true AS regular", *picks]))

    # The first call is for the sample.
    limit = iter([limits.SAMPLE_ROWS])
    table = record_table(
        part.name, lambda picker=None: records(picker, next(limit, None)), "The file is Parquet."
    )
    if not table.sample:
        table.columns = names
    fields = dict(
        field
        for i, (name, stored) in enumerate(zip(names, whole.types, strict=True), 1)
        for field in _fields(name, f"#{i}", stored)
    )
    if fields.keys() >= set(table.columns):
        table.scan = Scan(scan, at_once=scan)
    return [table]


def _fields(name: str, value: str, stored: DuckDBPyType) -> Iterator[tuple[str, _Field]]:
    """A column, and the fields that are nested in it."""
    yield name, (value, stored)
    if stored.id == "struct":
        for inner, child in _children(stored).items():
            yield from _fields(f"{name}.{inner}", f"{value}[{quoted(inner)}]", child)


def _children(stored: DuckDBPyType) -> dict[str, Any]:
    return dict(stored.children)


def _as(value: str, stored: DuckDBPyType, kind: Kind) -> str:
    """SQL for a stored value as the kind that is wanted."""
    if isinstance(kind, list) and stored.id in ("list", "array"):
        one = _as("one", _children(stored)["child"], kind[0])
        return f"list_transform({value}, lambda one: {one})"
    if isinstance(kind, dict) and stored.id == "struct":
        fields = (
            f"{quoted(name)}: {_as(f'{value}[{quoted(name)}]', _children(stored)[name], inner)}"
            for name, inner in kind.items()
        )
        return f"{{{', '.join(fields)}}}"
    if not isinstance(kind, str) or stored.id in _NESTED:
        raise duckdb.NotImplementedException("Only Python can read such a column.")
    if kind == NUMBER:
        return f"{value}::DOUBLE"
    if stored.id in ("float", "double"):
        return f"float_id({value})"
    return f"decode({value})" if stored.id == "blob" else f"{value}::VARCHAR"
