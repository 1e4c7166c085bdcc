"""Lets DuckDB read JSON Lines of records."""

import json
import re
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
        numbers: list[str] = []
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
            numbers += _before_numbers(name, kind)
            picks.append(f"record{''.join(f'[{quoted(field)}]' for field in path)} AS c{column}")
        regular = " AND ".join(_is_whole(f"c{column}", kind) for column, kind in kinds.items())
        # DuckDB would take true for the number 1.
        truth = quoted(rf"(?:{'|'.join(numbers)})\s*(?:true|false)")
        plain = f"NOT regexp_matches(line, {truth})" if numbers else "true"
        record = f"try(json_transform(line, {quoted(json.dumps(structure))}))"
        return (
            text.scan_lines(db)
            .project(f"{record} AS record, {plain} AS plain")
            .project(", ".join(["plain", *picks]))
            .project(f"* EXCLUDE (plain), plain AND {regular} AS regular")
        )

    return Scan(by_line, text.count_lines, by_line)


def _paths(record: dict[str, Any], above: tuple[str, ...] = ()) -> dict[str, tuple[str, ...]]:
    """The keys that lead to each column, whose name joins them with dots."""
    found: dict[str, tuple[str, ...]] = {}
    for name, value in record.items():
        path = (*above, name)
        found |= _paths(value, path) if is_record(value) else {".".join(path): path}
    return found


def _before_numbers(name: str | None, kind: Kind) -> list[str]:
    """Patterns for what comes before each number that is wanted. A list's entries have no name."""
    if isinstance(kind, list):
        return _before_numbers(None, kind[0])
    if isinstance(kind, dict):
        return [found for field, inner in kind.items() for found in _before_numbers(field, inner)]
    if kind == TEXT:
        return []
    if name is None:
        return [r"[\[,]"]
    # Other characters may be written as escapes.
    return ['"' + re.sub("[^A-Za-z0-9_]", ".{1,6}", name) + r'"\s*:']


def _is_whole(value: str, kind: Kind) -> str:
    """SQL for whether a value was of its kind. DuckDB makes NULL or other text of any other."""
    if isinstance(kind, list):
        return f"len(list_filter({value}, lambda one: NOT ({_is_whole('one', kind[0])}))) = 0"
    if isinstance(kind, dict):
        return " AND ".join(_is_whole(f"{value}[{quoted(name)}]", k) for name, k in kind.items())
    return f"is_json_text({value})" if kind == TEXT else f"{value} IS NOT NULL"
