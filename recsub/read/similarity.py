"""Reads the similarity export into `pairs`."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.errors import InputError
from recsub.read.dialects import with_defaults
from recsub.read.export import Export, open_export
from recsub.read.pairs import load_pairs
from recsub.read.reading import Reading
from recsub.read.shapes import understand
from recsub.read.shapes.shape import Shape
from recsub.read.shapes.targets import compare_sides, refuse_vectors
from recsub.read.tables.table import Options, Table, filled, text
from recsub.settings.exports import ExportSettings

_SHEET_ROWS = (2**16, 2**20)
_PADDING = {"", "-1"}


def load_similarity(
    db: DuckDBPyConnection,
    location: str,
    settings: ExportSettings,
    scratch: Path,
    dropped_dir: Path,
) -> Reading:
    """Make `pairs` and `items`, as sql/read/new_pairs.sql describes them."""
    options = Options("similarity", settings)
    with open_export(db, location, options, scratch, dropped_dir) as export:
        table, shape = export.choose(lambda table: understand(table, with_defaults(table, options)))
        if table.dialect and not settings.score_direction:
            notes = shape.findings.understood
            notes[:] = [note.replace(", as set.", ", as it has no scores.") for note in notes]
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
        refuse_vectors(table, sources, targets)
        if "target" not in options.get("columns"):
            compare_sides(table, set(sources) - {""}, set(targets) - _PADDING, export.findings)
        kept, dropped = load_pairs(export, shape, targets, scores)
        if not (mark := _late_separator(export, shape)):
            _check_rows(export, shape, kept, dropped)
            return export.reading(kept, dropped)
    settings = settings.model_copy(update={"list_separator": mark})
    return load_similarity(db, location, settings, scratch, dropped_dir)


def _late_separator(export: Export, shape: Shape) -> str | None:
    """What separates the ids of lists that passed for pairs, as the sampled ones had one each."""
    if shape.entries or shape.score is not None or export.options.settings.list_separator:
        return None
    return next((row["mark"] for row in sql.rows(export.db, "read/late_lists")), None)


def _names_sources_once(table: Table, source: int) -> bool:
    """Whether each source is on its first row only, as merged cells and pivot tables have it."""
    named = table.texts(source)
    once = len(set(named)) == len(named) <= len(table.sample) / 2
    return once and filled(table.sample[0][source])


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
