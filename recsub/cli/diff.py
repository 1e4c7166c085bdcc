"""`recsub diff`."""

import argparse
import tempfile
from pathlib import Path

from duckdb import DuckDBPyRelation

from recsub import database, spreadsheet
from recsub.cli.terminal import print_table, say
from recsub.cli.workspace import add_workspace, date_argument
from recsub.errors import ConfigError
from recsub.paths import make_folder
from recsub.release import tables
from recsub.release.changes import compare
from recsub.release.summary import Summary
from recsub.workspace import Workspace


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("old", metavar="OLD|MERCHANT", help="The earlier release's folder, or a merchant.")
    add("new", metavar="NEW", nargs="?", type=Path, help="The later release's folder.")
    add("--from", dest="start", type=date_argument, help="Default: the release before --to.")
    add("--to", dest="end", type=date_argument, help="Default: the live release.")
    add("--limit", type=int, default=10, metavar="N", help="Rows shown of each list. Default: 10.")
    add("--out", type=Path, metavar="DIR", help="Write the whole lists there, as CSV.")
    add("--json", action="store_true", help="Print the counts as JSON.")
    add_workspace(parser)


def run(args: argparse.Namespace) -> int:
    if args.new and (args.start or args.end):
        raise ConfigError("Give two folders, or a merchant with --from and --to, but not both.")
    old, new = (Path(args.old), args.new) if args.new else _releases_of_merchant(args)
    before, after = Summary.read_release(old), Summary.read_release(new)
    with tempfile.TemporaryDirectory() as spill, database.connect(Path(spill)) as db:
        tables.open_intact(db, old, before, tables.PREVIOUS)
        tables.open_intact(db, new, after)
        counts = compare(db, before)
        links, coverage = db.table("changes"), db.table("coverage_changes")
        if args.out:
            make_folder(args.out)
            spreadsheet.write_table(args.out / "changes.csv", links)
            spreadsheet.write_table(args.out / "coverage_changes.csv", coverage)
        if args.json:
            print(counts.model_dump_json(indent=2))
            return 0
        say(f"Covered: {before.covered:,} in {old}, {after.covered:,} in {new}")
        limit = max(args.limit, 0)
        for change in ("added", "removed"):
            rows = links.filter(f"change = '{change}'").project("source, '->', target")
            _show(f"Links {change}", rows, limit)
        for change in ("gained", "lost"):
            rows = coverage.filter(f"change = '{change}'")["item"]
            _show(f"{change.capitalize()} coverage", rows, limit)
    return 0


def _show(title: str, rows: DuckDBPyRelation, limit: int) -> None:
    count = len(rows)
    say(f"\n{title}: {count:,}")
    print_table([], [("", *row) for row in rows.limit(limit).fetchall()])
    if count > limit > 0:
        say(f"  and {count - limit:,} more")


def _releases_of_merchant(args: argparse.Namespace) -> tuple[Path, Path]:
    merchant = Workspace.load(args.workspace).merchant(args.old)
    nights = {night.date: night for night in merchant.nights()}
    dates = f"Its releases: {', '.join(map(str, nights)) or 'none'}."
    new = nights.get(args.end) if args.end else merchant.live()
    if new is None:
        raise ConfigError(f"{args.old} has no release for {args.end or 'now'}. {dates}")
    start = args.start or max((date for date in nights if date < new.date), default=None)
    if start not in nights:
        which = f"for {start}" if start else f"before {new.date}"
        raise ConfigError(f"{args.old} has no release {which}. {dates}")
    return nights[start].folder, new.folder
