"""One query per file. Values are bound as `$name` parameters, never formatted in."""

import re
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection, DuckDBPyRelation, Statement

# Parsing is a tenth of a small solve, and a process may run many merchants.
_PARSED: dict[str, list["Statement"]] = {}


@cache
def text(name: str) -> str:
    """The query `name`, such as `split/pages`, without its comment lines."""
    source = files(__name__).joinpath(f"{name}.sql").read_text(encoding="utf-8")
    return re.sub(r"(?m)^\s*--.*\n", "", source)


def _bind(query: str, values: dict[str, object]) -> dict[str, object]:
    named = {key: values[key] for key in re.findall(r"\$([a-z_]+)", query)}
    return {key: str(value) if isinstance(value, Path) else value for key, value in named.items()}


def _execute(
    db: "DuckDBPyConnection", query: str, values: dict[str, object]
) -> "DuckDBPyConnection":
    if query not in _PARSED:
        _PARSED[query] = db.extract_statements(query)
    *others, last = _PARSED[query]
    for statement in others:
        db.execute(statement)
    return db.execute(last, _bind(query, values))


def run(db: "DuckDBPyConnection", name: str, /, **values: object) -> "DuckDBPyConnection":
    """Run a query, binding those of `values` that it names."""
    return _execute(db, text(name), values)


def table(db: "DuckDBPyConnection", name: str, /, **values: object) -> "DuckDBPyRelation":
    """A result that stays in DuckDB."""
    return db.sql(text(name), params=_bind(text(name), values))


def first_rows(
    db: "DuckDBPyConnection", name: str, most: int, /, **values: object
) -> "DuckDBPyConnection":
    """The `most` first rows in sorted order, each ending in the count of all.

    A relation would do the same, but plans the query again for each method that is called on it.
    """
    query = f"SELECT *, count(*) OVER () FROM ({text(name)}) ORDER BY ALL LIMIT $first_rows"
    return _execute(db, query, values | {"first_rows": most})


def rows(db: "DuckDBPyConnection", name: str, /, **values: object) -> list[dict[str, Any]]:
    """A small result, as one dict per row."""
    result = run(db, name, **values)
    columns = [column[0] for column in result.description]
    return [dict(zip(columns, row, strict=True)) for row in result.fetchall()]


def row(db: "DuckDBPyConnection", name: str, /, **values: object) -> dict[str, Any]:
    """The only row of a result."""
    (only,) = rows(db, name, **values)
    return only
