"""Loads an understood similarity table into `pairs` and `items`.

Plain entries go straight in. All others are judged one by one, in `export_rows`. The sample only
chooses the quickest way: every way gives the same pairs and the same counts.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from duckdb import DuckDBPyRelation

from recsub import sql
from recsub.read.accounting import account
from recsub.read.cells import IRREGULAR, stage, stage_columns
from recsub.read.decimals import decimal_mark
from recsub.read.export import Export
from recsub.read.limits import ID_CHARACTERS
from recsub.read.numbering import Numbering
from recsub.read.shapes.shape import Shape
from recsub.read.tables.scan import NUMBER, TEXT, Kind
from recsub.read.tables.table import Table, is_typed_number, mostly, text
from recsub.read.terms import TOTALS

_ROLES = ["source", "target", "number", "place"]
_LISTS = {"source": "VARCHAR", "targets": "VARCHAR[]", "scores": "DOUBLE[]"}
# A number whose point cannot be one between thousands.
_DECIMAL_POINT = re.compile(r"-?(?![1-9]\d{0,2}\.\d{3}$)\d*\.\d+")


def load_pairs(
    export: Export, shape: Shape, targets: list[str], scores: list[Any]
) -> tuple[int, dict[str, int]]:
    """The number of rows kept, and of those dropped by reason, given the sample's entries."""
    typed = bool(scores) and all(map(is_typed_number, scores))
    given = export.options.get("decimal")
    shown = not given and any(_DECIMAL_POINT.fullmatch(text(score)) for score in scores)
    point = typed or shown or given == "point"
    whole = given != "comma" and mostly(text(score).isdigit() for score in scores)
    plain = point or whole or not scores
    if plain and "-1" not in targets and (kept := _load_clean(export, shape, point)) is not None:
        return kept, {}
    pairs = _stage(export, shape if plain else replace(shape, flat=lambda _: None), point)
    if plain and not typed and not given and _has_other_marks(export, point):
        pairs = _stage(export, replace(shape, flat=lambda _: None), point)
        point = False
    return _load_staged(export, shape, pairs, decimal_mark(export, typed=point, counts=False))


def _load_clean(export: Export, shape: Shape, point: bool) -> int | None:
    """One pass of DuckDB over rows of pairs, straight into the table. None if any needs care."""
    if shape.target is None or shape.score is None:
        return None
    kinds: dict[int, Kind] = {shape.source: TEXT, shape.target: TEXT}
    kinds[shape.score] = NUMBER if point else TEXT
    score = f"c{shape.score}" if point else f"plain_number(c{shape.score}, false)"
    picks = f"regular, c{shape.source} AS source, c{shape.target} AS target, {score} AS score"
    db, pairs = export.db, Numbering(export.db)
    try:
        for table in export.tables:
            if not table.sample and next(table.rows(), None) is None:
                continue
            if table.scan is None or table.scan.at_once is None:
                return None
            db.register("export_scan", table.scan.at_once(db, kinds).project(picks))
            pairs.add(sql.table(db, "read/clean_pairs", direction=shape.direction))
    except IRREGULAR:
        return None
    return None if _has_doubtful_items(export, []) else pairs.rows


def _has_doubtful_items(export: Export, words: list[str]) -> bool:
    # The ids are needed anyway, and checking each once costs far less than checking every row.
    verbatim = export.tables[0].verbatim
    sql.run(export.db, "read/doubtful_items", verbatim=verbatim, longest=ID_CHARACTERS, words=words)
    return len(export.db.table("export_ids")) > 0


def _stage(export: Export, shape: Shape, point: bool) -> Numbering:
    """Put the rows of plain entries in `pairs`, and leave all other entries in `export_cells`."""
    db = export.db
    if shape.entries is None and shape.flat(export.tables[0]) is None:
        columns = [shape.source, shape.target, shape.score, None]
        stage_columns(export, dict(zip(_ROLES, columns, strict=True)), number="number")
        sql.run(db, "read/no_lists")
    else:
        stage(
            export,
            _ROLES,
            lambda cells: _entries(shape, cells),
            _LISTS,
            lambda part: _lists(export, shape, part, point),
        )
    pairs = _regular_pairs(export, shape)
    sql.run(db, "read/doubtful_rows", any_id=_has_doubtful_items(export, ["na", *TOTALS]))
    if not len(db.table("export_doubts")):
        return pairs
    sql.run(db, "read/doubtful_cells", listed=shape.entries is not None)
    return _regular_pairs(export, shape)


def _regular_pairs(export: Export, shape: Shape) -> Numbering:
    pairs = Numbering(export.db)
    pairs.add(sql.table(export.db, "read/regular_pairs", direction=shape.direction))
    return pairs


def _entries(shape: Shape, cells: list[Any]) -> Iterator[tuple[Any, ...]]:
    source = cells[shape.source]
    try:
        entries = shape.read(cells)
    except ValueError as error:
        yield str(error), source, None, None, None
        return
    if not entries:
        yield None, source, None, None, "0"
    for place, (target, score) in enumerate(entries, 1):
        yield None, source, target, score, str(place) if shape.entries else None


def _lists(export: Export, shape: Shape, part: Table, point: bool) -> DuckDBPyRelation | None:
    """Each line's source, targets and scores."""
    flat = shape.flat(part)
    if flat is None or part.scan is None or (not flat.numbers and shape.direction != "order"):
        return None
    rows = part.scan.by_line(export.db, {shape.source: TEXT, **flat.kinds})
    for shared in flat.shared:
        rows = rows.project(f"*, {shared}")
    rows = rows.project(
        f"regular AND {flat.regular} AS regular, c{shape.source} AS source,"
        f" {flat.targets} AS targets, {flat.numbers or 'NULL::VARCHAR[]'} AS numbers"
    )
    parsed = f"list_transform(numbers, lambda one: plain_number(one, {point}))"
    whole = f"len(targets) = {'len(numbers)' if flat.numbers else 'len(targets)'}"
    if not flat.typed and flat.numbers:
        whole += " AND list_count(scores) = list_count(numbers)"
    return rows.project(f"*, {'numbers' if flat.typed else parsed} AS scores").project(
        f"regular AND len(targets) > 0 AND {whole} AS regular, source, targets,"
        f" {'NULL' if shape.direction == 'order' else 'scores'} AS scores"
    )


def _has_other_marks(export: Export, point: bool) -> bool:
    """Whether irregular rows raise a doubt about the decimal mark that only all rows can settle."""
    styles = {row["style"] for row in sql.rows(export.db, "read/number_styles")}
    return bool(styles & ({","} if point else {"either .", "either ,"}))


def _load_staged(
    export: Export, shape: Shape, pairs: Numbering, mark: str
) -> tuple[int, dict[str, int]]:
    db = export.db
    values: dict[str, object] = {
        "direction": shape.direction,
        "verbatim": export.tables[0].verbatim,
        "totals": list(TOTALS),
    }
    # pandas turns whole-number ids into `12.0` in any column that has a gap.
    floats = all(
        sql.row(db, query, **values)["found"]
        for query in ("read/any_float_id", "read/whole_sources")
    )
    if floats:
        export.findings.understood.append("Ids such as 12.0 are whole numbers.")
    scored = shape.direction != "order"
    values |= {"mark": mark, "scored": scored, "floats": floats, "longest": ID_CHARACTERS}
    sql.run(db, "read/judge_pairs", **values)
    by_rows = not scored and shape.entries is None
    counts = account(export, regular=pairs.rows)
    pairs.add(sql.table(db, "read/ordered_pairs" if by_rows else "read/pairs"))
    if by_rows and not export.options.settings.score_direction:
        _check_order(export)
    return counts


def _check_order(export: Export) -> None:
    """Warn if the order of the rows, which is all there is to go by, may be no ranking."""
    shares = sql.row(export.db, "read/row_order")
    if shares["scattered"] > 0.1:
        doubt = "an item's rows are scattered over the file"
    elif shares["sorted"] > 0.9:
        doubt = "its targets are sorted by id"
    else:
        return
    export.findings.warnings.append(
        f"{export.name} has no scores, so each item's first rows were taken to be its best, but"
        f" {doubt}. Export a score or a rank, or set score_direction to order if that is right."
    )
