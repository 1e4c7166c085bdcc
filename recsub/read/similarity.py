"""Reads the similarity export into `pairs`."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.errors import InputError
from recsub.read.accounting import account
from recsub.read.cells import IRREGULAR, stage_columns, stage_entries
from recsub.read.decimals import decimal_mark
from recsub.read.export import Export, open_export
from recsub.read.limits import ID_CHARACTERS
from recsub.read.reading import Reading
from recsub.read.shapes import understand
from recsub.read.shapes.shape import Shape
from recsub.read.tables.table import (
    Options,
    Table,
    filled,
    is_number,
    is_typed_number,
    mostly,
    text,
)
from recsub.read.terms import TOTALS
from recsub.settings.exports import ExportSettings

_SHEET_ROWS = (2**16, 2**20)
_FLOAT_ID = re.compile(r"\d+\.0")
_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")


def load_similarity(
    db: DuckDBPyConnection,
    location: str,
    settings: ExportSettings,
    scratch: Path,
    dropped_dir: Path,
) -> Reading:
    """Make `pairs(source, target, score)`, and `items(item)` of all their ids.

    A NULL target only says that the source is an item.
    """
    options = Options("similarity", settings)
    with open_export(db, location, options, scratch, dropped_dir) as export:
        table, shape = export.choose(lambda table: understand(table, options))
        export.findings.add(shape.findings)
        if shape.entries is None and _names_sources_once(table, shape.source):
            export.tables = [part.filled_down(shape.source) for part in export.tables]
            table = table.filled_down(shape.source)
            export.findings.understood.append("A row with no source belongs to the one above it.")
        sample = [
            (text(cells[shape.source]).strip(), shape.sample(cells)) for cells in table.sample
        ]
        targets = [text(target).strip() for _, entries in sample for target, _ in entries]
        scores = [score for _, entries in sample for _, score in entries if score is not None]
        sources = [source for source, _ in sample]
        _check_targets(table, sources, targets)
        if "target" not in options.get("columns"):
            _check_same_ids(table, set(sources) - {""}, set(targets) - {"", "-1"})
        floats = _has_float_ids(sources, targets)
        if floats:
            export.findings.understood.append("Ids such as 12.0 are whole numbers.")
        kept = None if floats or "-1" in targets else _load_clean(export, shape, scores)
        dropped: dict[str, int] = {}
        if kept is None:
            kept, dropped = _load_with_care(export, shape, scores, floats)
        _check_rows(export, shape, kept, dropped)
        return export.reading(kept, dropped)


def _names_sources_once(table: Table, source: int) -> bool:
    """Whether each source is on its first row only, as merged cells and pivot tables have it."""
    named = table.texts(source)
    once = len(set(named)) == len(named) <= len(table.sample) / 2
    return once and filled(table.sample[0][source])


def _is_fraction(cell: str) -> bool:
    return bool(re.fullmatch(r"-?\d*\.\d*[1-9]\d*(e[-+]?\d+)?", cell))


def _check_targets(table: Table, sources: list[str], targets: list[str]) -> None:
    known = set(sources)
    strange = [_is_fraction(target) and target not in known for target in targets if target]
    if mostly(strange, 0.4) and not any(map(_is_fraction, sources)):
        raise table.refusal(
            f"its targets would be numbers such as {next(filter(_is_fraction, targets))}, not ids",
            "Export each item's neighbours, not its embedding, or set similarity_columns.",
        )


def _check_same_ids(table: Table, sources: set[str], targets: set[str]) -> None:
    """A vector index answers with its own row numbers or UUIDs, unless they are mapped back."""
    if len(targets) < 10 or not sources:
        return
    longest = max(map(len, targets))
    numbers = all(re.fullmatch(r"0|[1-9]\d{0,5}", target) for target in targets) and mostly(
        not is_number(source) or len(source) > longest + 3 for source in sources
    )
    uuids = all(map(_UUID.fullmatch, targets)) and not any(map(_UUID.fullmatch, sources))
    if numbers or uuids:
        raise table.refusal(
            f"its sources look like {min(sources)!r} and its targets like {max(targets)!r}, which"
            " may be an index's own ids and not the shop's",
            "Export the shop's ids. If these are they, name the target in similarity_columns.",
        )


def _has_float_ids(sources: list[str], targets: list[str]) -> bool:
    """pandas turns whole-number ids into `12.0` in any column that has a gap."""
    whole = all(map(str.isdigit, sources)) or all(map(_FLOAT_ID.fullmatch, sources))
    return whole and any(map(_FLOAT_ID.fullmatch, sources[:1] + targets))


def _load_clean(export: Export, shape: Shape, scores: list[Any]) -> int | None:
    """One pass of DuckDB, straight into the table. None if any row needs more care."""
    if shape.target is None or shape.score is None or not _are_plain(scores):
        return None
    if export.options.get("decimal") == "comma":
        return None
    picks = f"c{shape.source} AS source, c{shape.target} AS target, c{shape.score} AS score"
    db, kept = export.db, 0
    sql.run(db, "read/new_pairs")
    try:
        for table in export.tables:
            if not table.sample and next(table.rows(), None) is None:
                continue
            if table.scan is None:
                return None
            db.register("export_scan", table.scan(db, shape.score).project(picks))
            added = sql.run(db, "read/clean_pairs", direction=shape.direction)
            kept += added.fetchall()[0][0]
    except IRREGULAR:
        return None
    # The ids are needed anyway, and checking each once costs far less than checking every row.
    sql.run(db, "read/items")
    doubtful = sql.row(
        db, "read/doubtful_items", verbatim=export.tables[0].verbatim, longest=ID_CHARACTERS
    )
    return None if doubtful["found"] else kept


def _are_plain(scores: list[Any]) -> bool:
    """Whether the sampled scores leave no doubt that a point in one is a decimal point."""
    texts = [score for score in scores if type(score) is str]
    doubtful = [
        bool(re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", score)) for score in texts if "." in score
    ]
    return not any("," in score for score in texts) and not (doubtful and all(doubtful))


def _load_with_care(
    export: Export, shape: Shape, scores: list[Any], floats: bool
) -> tuple[int, dict[str, int]]:
    db = export.db
    sql.run(db, "read/new_pairs")
    if shape.entries is None:
        roles = {
            "source": shape.source,
            "target": shape.target,
            "number": shape.score,
            "place": None,
        }
        stage_columns(export, roles, number="number")
    else:
        stage_entries(
            export, ["source", "target", "number", "place"], lambda cells: _rows(shape, cells)
        )
    typed = bool(scores) and all(map(is_typed_number, scores))
    sql.run(
        db,
        "read/judge_pairs",
        mark=decimal_mark(export, typed=typed, counts=False),
        scored=shape.direction != "order",
        direction=shape.direction,
        verbatim=export.tables[0].verbatim,
        floats=floats,
        longest=ID_CHARACTERS,
        totals=list(TOTALS),
    )
    counts = account(export)
    by_rows = shape.direction == "order" and shape.entries is None
    sql.run(db, "read/ordered_pairs" if by_rows else "read/pairs")
    if by_rows and not export.options.settings.score_direction:
        _check_order(export)
    sql.run(db, "read/items")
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


def _rows(shape: Shape, cells: list[Any]) -> Iterator[tuple[Any, ...]]:
    source = cells[shape.source]
    try:
        entries = shape.read(cells)
    except ValueError as error:
        yield str(error), source, None, None, None
        return
    if not entries:
        yield None, source, None, None, "0"
    for place, (target, score) in enumerate(entries, 1):
        yield None, source, target, score, str(place)


def _check_rows(export: Export, shape: Shape, kept: int, dropped: dict[str, int]) -> None:
    if not kept:
        found = ", ".join(f"{reason}: {count:,}" for reason, count in dropped.items())
        raise InputError(
            f"{export.name} has no pairs of items ({found or 'no rows'}). Export it again."
        )
    empty = dropped.get("empty list", 0)
    if empty and empty * 4 > len(export.db.table("items")):
        export.findings.warnings.append(
            f"{export.name} has {empty:,} empty lists, for over a quarter of its items."
            " Check that its job had no errors."
        )
    if shape.entries is None and kept + sum(dropped.values()) + 1 in _SHEET_ROWS:
        export.findings.warnings.append(
            f"{export.name} has exactly as many rows as a spreadsheet holds, so it may be cut off."
            " Export it again without opening it in one."
        )
