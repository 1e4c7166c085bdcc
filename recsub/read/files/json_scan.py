"""Lets DuckDB read JSON Lines of records."""

import json
from collections.abc import Iterator
from itertools import islice
from typing import Any

from duckdb import DuckDBPyConnection, DuckDBPyRelation, NotImplementedException

from recsub.read import limits
from recsub.read.files.text import Text
from recsub.read.tables.scan import TEXT, Kind, Scan, quoted
from recsub.read.tables.table import Table, is_record


def offer(text: Text, table: Table, values: Iterator[tuple[int, Any]]) -> Scan:
    paths: dict[str, tuple[str, ...]] = {}
    for _, value in islice(values, limits.SAMPLE_ROWS):
        paths |= _paths(value) if isinstance(value, dict) else {}
        if paths.keys() >= set(table.columns):
            break

    def by_line(db: DuckDBPyConnection, kinds: dict[int, Kind]) -> DuckDBPyRelation:
        structure: dict[str, Any] = {}
        picks = []
        for column, kind in kinds.items():
            *outer, name = path = paths.get(table.columns[column], ("",))
            inner = structure
            for field in outer:
                inner = inner.setdefault(field, {})
            if (
                not all(path)
                or not isinstance(inner, dict)
                or name.lower() in map(str.lower, inner)
            ):
                raise NotImplementedException("DuckDB cannot tell these fields apart.")
            inner[name] = kind
            picks.append(f"record{''.join(f'[{quoted(field)}]' for field in path)} AS c{column}")
        regular = " AND ".join(_is_whole(f"c{column}", kind) for column, kind in kinds.items())
        return (
            text.scan_lines(db)
            .project(f"try(json_transform(line, {quoted(json.dumps(structure))})) AS record")
            .project(", ".join(picks))
            .project(f"*, {regular} AS regular")
        )

    return Scan(by_line, text.count_lines, by_line)


def _paths(record: dict[str, Any], above: tuple[str, ...] = ()) -> dict[str, tuple[str, ...]]:
    """The keys that lead to each column, whose name joins them with dots."""
    found: dict[str, tuple[str, ...]] = {}
    for name, value in record.items():
        path = (*above, name)
        found |= _paths(value, path) if is_record(value) else {".".join(path): path}
    return found


def _is_whole(value: str, kind: Kind) -> str:
    """SQL for whether a value was of its kind. DuckDB makes NULL or other text of any other."""
    if isinstance(kind, list):
        return f"len(list_filter({value}, lambda one: NOT ({_is_whole('one', kind[0])}))) = 0"
    if isinstance(kind, dict):
        return " AND ".join(_is_whole(f"{value}[{quoted(name)}]", k) for name, k in kind.items())
    return f"is_json_text({value})" if kind == TEXT else f"{value} IS NOT NULL"
