"""Reads embeddings into `vectors`."""

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any, NamedTuple

from recsub import database, sql
from recsub.errors import InputError
from recsub.read import limits
from recsub.read.accounting import account
from recsub.read.columns.embeddings import Plan, numbers_in, understand
from recsub.read.export import Export, loader
from recsub.read.reading import Reading
from recsub.read.tables.grid import TOTAL
from recsub.read.tables.table import filled, text
from recsub.read.terms import is_total

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_BATCH_ROWS = 4096
_AS_PYTHON = str.maketrans(",\u2212", ".-")


class _Row(NamedTuple):
    part: int
    line: int
    id: str
    problem: str | None
    vector: "NDArray[np.float32] | None"


@loader("embeddings")
def load_embeddings(export: Export) -> Reading:
    """Make `vectors(item, vector)`. All have the same number of dimensions, and a length of 1."""
    db, options = export.db, export.options
    table, plan = export.choose(lambda table: understand(table, options))
    files = _stage(export, _rows(export, plan))
    sql.run(db, "read/judge_vectors", files=files, verbatim=table.verbatim)
    kept, dropped = account(export)
    if not kept:
        found = ", ".join(f"{reason}: {count:,}" for reason, count in dropped.items())
        raise InputError(f"{export.name} has no usable vector ({found}). Export it again.")
    sql.run(db, "read/vectors", files=files)
    first, last = table.label(plan.vector[0]), table.label(plan.vector[-1])
    export.findings.understood.append(
        f"Items are in {table.label(plan.item)}, and vectors in "
        + (f"{first}." if first == last else f"{first} to {last}.")
    )
    roles = {"item": plan.item, "vector": plan.vector[0]}
    export.findings.suggested_settings["embeddings_columns"] = table.references(roles)
    if useless := sum(dropped.get(why, 0) for why in ("zero vector", "vector is not finite")):
        export.findings.warnings.append(
            f"{export.name} has {useless:,} vectors that are zero or not finite, which were "
            "dropped. Check the job that makes them."
        )
    return export.reading(kept, dropped)


def _rows(export: Export, plan: Plan) -> Iterator[_Row]:
    first: tuple[int, int] | None = None
    for part, table in enumerate(export.tables):
        for line, cells, problem in table.rows():
            problem = problem or (TOTAL if is_total(cells[plan.item]) else None)
            if problem:
                yield _Row(part, line, "", problem, None)
                continue
            numbers = _numbers(cells, plan)
            place = f"{table.name}, line {line}"
            if "..." in numbers:
                raise InputError(
                    f"{place}: the vector was shortened with ... when it was printed. Export it "
                    "in full, as Parquet or with .tolist()."
                )
            problem, vector = _unit(numbers)
            if vector is not None:
                first = first or (len(vector), line)
                if len(vector) != first[0]:
                    raise InputError(
                        f"{place}: the vector has {len(vector):,} numbers, and that on line "
                        f"{first[1]} has {first[0]:,}. Export all of them from one model."
                    )
            item = text(cells[plan.item]) if filled(cells[plan.item]) else ""
            item = item[: limits.ID_CHARACTERS].encode(errors="replace").decode()
            yield _Row(part, line, item, problem, vector)


def _numbers(cells: list[Any], plan: Plan) -> list[Any]:
    if len(plan.vector) == 1:
        return numbers_in(cells[plan.vector[0]])
    numbers = [cells[column] for column in plan.vector]
    while numbers and numbers[-1] in ("", None):
        numbers.pop()
    return numbers


def _unit(numbers: list[Any]) -> tuple[str | None, "NDArray[np.float32] | None"]:
    """Why these numbers point nowhere, or else their direction."""
    import numpy as np

    if not numbers:
        return "no vector", None
    try:
        vector = np.array(numbers, np.float64)
    except (ValueError, TypeError):
        try:  # A cell of one number may have a decimal comma, and a gap is not a number.
            spelled = (text(number).strip().translate(_AS_PYTHON) for number in numbers)
            vector = np.array(
                [n if n not in ("", "null", "None") else "nan" for n in spelled], float
            )
        except ValueError:
            return "vector is not numbers", None
    if vector.ndim != 1:
        return "vector is not numbers", None
    largest = np.abs(vector).max()
    if not np.isfinite(largest):
        return "vector is not finite", None
    if not largest:
        return "zero vector", None
    vector /= largest
    return None, (vector / np.sqrt(np.square(vector).sum())).astype(np.float32)


def _stage(export: Export, rows: Iterator[_Row]) -> list[str]:
    """Parquet files of the rows."""
    import numpy as np
    import polars as pl

    nothing = np.zeros(0, np.float32)
    rows = (row._replace(vector=nothing) if row.vector is None else row for row in rows)
    types = (pl.Int32(), pl.Int64(), pl.String(), pl.String(), pl.List(pl.Float32))
    files: list[str] = []
    while batch := list(islice(rows, _BATCH_ROWS)):
        columns = zip(_Row._fields, zip(*batch, strict=True), types, strict=True)
        frame = pl.DataFrame([pl.Series(name, list(cells), kind) for name, cells, kind in columns])
        frame = frame.with_row_index("number", len(files) * _BATCH_ROWS)
        path = export.scratch / f"vectors-{len(files)}.parquet"
        frame.write_parquet(path, compression="uncompressed")
        files.append(database.literal(path))
    return files
