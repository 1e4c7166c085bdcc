"""`recsub inspect`: what is understood of an export and why, its first rows, and its settings."""

import argparse
import json
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from duckdb import DuckDBPyConnection

from recsub import identify, read, sql
from recsub.cli.flags import add_settings, given_settings
from recsub.cli.terminal import print_table, say
from recsub.database import connect
from recsub.identify.pages import find_pages, merged_in_words
from recsub.read import Reading
from recsub.read.columns import embeddings, orders
from recsub.read.dialects import kind_of
from recsub.read.export import open_export
from recsub.read.tables.table import NotUnderstoodError, Options
from recsub.settings.exports import ExportSettings

# The table that shows each kind, and words in a file's name that hint at it.
_KINDS = {
    "rules": ("rules", ("rule",)),
    "similarity": ("pairs", ("simil", "neighb", "recomm", "related")),
    "traffic": ("traffic", ("traffic", "visit", "views", "analytics")),
    "catalog": ("catalog", ("catalog", "feed", "products_export")),
    "orders": ("order_lines", ("order", "basket", "invoice", "transaction", "bestell")),
    "embeddings": ("vectors", ("embed", "vector")),
}
_OF_THE_CATALOG = "item, title, url, image, category, for_sale"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("path", metavar="PATH", help="A file, folder, glob or URL.")
    parser.add_argument("--kind", choices=_KINDS, help="What it is. Default: worked out.")
    parser.add_argument("--similarity", metavar="PATH", help="Match it to this export's items.")
    parser.add_argument("--catalog", metavar="PATH", help="Match URLs through this catalog.")
    parser.add_argument("--rows", type=int, default=10, metavar="N", help="Rows to show.")
    add_settings(parser, ExportSettings)


def run(args: argparse.Namespace) -> int:
    given = given_settings(args, ExportSettings)
    settings = ExportSettings.parse(given)
    with (
        TemporaryDirectory(prefix="recsub-") as folder,
        connect(Path(folder, "spill")) as db,
        read.fetching_once(Path(folder, "downloads")),
    ):
        scratch = Path(folder)
        sql.run(db, "read/empty")
        for other in ("similarity", "catalog"):
            if location := getattr(args, other):
                identify.load_alone(other, db, location, settings, scratch, scratch / "others")
        kinds = [args.kind] if args.kind else _likely_kinds(args, list(given))
        if not args.kind:
            kinds = _by_content(db, args.path, kinds, settings, scratch)
        kind, reading = _read(db, args.path, kinds, settings, scratch)
        _show(kind, reading, scratch / f"{kind}.csv")
        first = db.table(_KINDS[kind][0])
        first = sql.table(db, "read/named_pairs") if kind == "similarity" else first
        first = (
            first.project("item, visits").order("visits DESC, item") if kind == "traffic" else first
        )
        first = first.project(_OF_THE_CATALOG).order("item") if kind == "catalog" else first
        first = first.project("item") if kind == "orders" else first
        first = first.project("item, len(vector) AS numbers") if kind == "embeddings" else first
        rows = first.limit(max(args.rows, 0)).fetchall()
        say("\nFirst rows, as understood:")
        print_table(first.columns, ([_cell(cell) for cell in row] for row in rows))
        if kind in ("similarity", "catalog"):
            _show_merged(db, kind, settings, max(args.rows, 0))
    say("\nTo pin this in recsub.toml:")
    for name, value in reading.suggested_settings.items():
        say(f"{name} = {_toml(value)}")
    return 0


def _likely_kinds(args: argparse.Namespace, given: list[str]) -> list[str]:
    """Every kind, first those that the flags or the path speak of."""
    path = PurePosixPath(read.redact(args.path).lower())

    def likelihood(kind: str) -> tuple[bool, ...]:
        hints = _KINDS[kind][1]
        flagged = any(name.startswith(kind) for name in given) and not getattr(args, kind, None)
        return flagged, *(
            any(hint in name for hint in hints) for name in (path.name, path.parent.name)
        )

    kinds = [kind for kind in _KINDS if not getattr(args, kind, None)]
    return sorted(kinds, key=likelihood, reverse=True)[
        : 1 if any(max(map(likelihood, kinds))[:2]) else None
    ]


def _by_content(
    db: DuckDBPyConnection, path: str, kinds: list[str], settings: ExportSettings, scratch: Path
) -> list[str]:
    """The likely `kinds`, put right by what the file's columns say."""
    if len(kinds) == 1:
        return kinds
    # Opened as orders, since a refusal then quotes no cell.
    options = Options("orders", settings)
    with open_export(db, path, options, scratch, scratch) as export:
        # A shop's catalog may have a column of related products, and so pass for similarity.
        known = {kind_of(table) for table in export.tables} - {None}
        # Read as anything else, an order export would show its customers.
        if not known and any(map(orders.are_likely, export.tables)):
            return ["orders"]
        if any(map(embeddings.are_likely, export.tables)):
            known.add("embeddings")
    return sorted(kinds, key=lambda kind: kind not in known)


def _read(
    db: DuckDBPyConnection, path: str, kinds: list[str], settings: ExportSettings, scratch: Path
) -> tuple[str, Reading]:
    refusals = []
    for kind in kinds:
        try:
            return kind, identify.load_alone(kind, db, path, settings, scratch, scratch)
        except NotUnderstoodError as refusal:
            refusals.append(f"As {kind}: {refusal}")
    raise NotUnderstoodError("\n".join([*refusals, "--kind says what it is meant to be."]))


def _show(kind: str, reading: Reading, dropped: Path) -> None:
    more = f" and {len(reading.files) - 3:,} more" if len(reading.files) > 3 else ""
    say(f"{', '.join(reading.files[:3])}{more}: read as {kind}")
    if reading.dialect:
        say(f"  Its dialect is {reading.dialect}.")
    for sentence in reading.understood:
        say(f"  {sentence}")
    if kind == "traffic" and reading.matched_share is None:
        say("  To see how its pages match items, add --similarity.")
    say(f"\n{reading.rows_read:,} rows read, {reading.rows_kept:,} kept.")
    for reason, count in reading.dropped.items():
        say(f"  {count:,} dropped: {reason}")
    if dropped.exists():
        say("\nSome dropped rows:")
        for line in dropped.read_text(encoding="utf-8").splitlines()[:11]:
            say(f"  {line}")
    for warning in reading.warnings:
        say(f"\nWarning: {warning}")


def _show_merged(db: DuckDBPyConnection, kind: str, settings: ExportSettings, rows: int) -> None:
    if kind == "similarity":
        find_pages(db, settings)
    sentences = merged_in_words(db)
    say("\n" + "\n".join(sentences or ["No ids are merged: each is a page of its own."]))
    if sentences and rows:
        pages = sql.table(db, "identify/merged_pages", most=rows)
        print_table(pages.columns, pages.fetchall())


def _cell(cell: object) -> object:
    return f"{cell:.10g}" if isinstance(cell, float) else "" if cell is None else cell


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{name} = {_toml(inner)}" for name, inner in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)
