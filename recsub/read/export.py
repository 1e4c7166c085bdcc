"""An export while it is being read: its files, the one table that they hold, and what was found."""

import errno
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import duckdb

from recsub import sql
from recsub.errors import InputError, InputNotReadyError
from recsub.read import limits
from recsub.read.dialects import recognised
from recsub.read.files import tables_in
from recsub.read.files.locate import combine, find_files, store_of
from recsub.read.files.store import ExportFile, Store, file_digest, redact
from recsub.read.files.unpack import Part, Unpacker
from recsub.read.files.xml_feed import SitemapIndexError
from recsub.read.reading import Reading
from recsub.read.tables.table import Findings, NotUnderstoodError, Options, Table, too_deep
from recsub.read.terms import key
from recsub.settings.exports import ExportSettings

Plan = TypeVar("Plan")

_ENDINGS = re.compile(r"(\.(csv|tsv|txt|jsonl?|parquet|xlsx|gz|zst|bz2|xz|bak|old))+$", re.I)
_DATE = re.compile(r"(?<![0-9a-f])20\d\d-?[01]\d-?[0-3]\d(?![0-9a-f])")


@dataclass
class Export:
    db: duckdb.DuckDBPyConnection
    options: Options
    name: str
    files: list[ExportFile]
    scratch: Path
    dropped_dir: Path
    digests: list[Future[bytes]]
    # Every table in the files, and after `choose` only the parts of the one that is read.
    tables: list[Table]
    archived: bool
    findings: Findings = field(default_factory=Findings)

    def choose(
        self, understand: Callable[[Table], Plan], merit: Callable[[Plan], float] = lambda _: 0
    ) -> tuple[Table, Plan]:
        """Keep the parts of the one table that is understood. Returns their pooled sample."""
        groups = [recognised(parts, self.options.kind) for parts in _groups(self._wanted())]
        plans: list[tuple[list[Table], Table, Plan]] = []
        refusals = []
        for parts in groups:
            sample = [row for part in parts[:20] for row in part.sample][: 2 * limits.SAMPLE_ROWS]
            pooled = replace(parts[0], sample=sample).without_default_names()
            try:
                plans.append((parts, pooled, understand(pooled)))
            except NotUnderstoodError as refusal:
                refusals.append((len(sample), refusal))
        if not plans:
            raise max(refusals, key=lambda refusal: refusal[0])[1]
        best = max(merit(plan) for _, _, plan in plans)
        plans = [found for found in plans if merit(found[2]) == best]
        if len(plans) > 1:
            raise InputError(
                f"{self.name} holds several tables that could be the {self.options.kind}:"
                f" {_listed([parts[0] for parts, _, _ in plans])}. Parts of one table have the same"
                f" columns. Set {self.options.setting('sheet')} to the one to read."
            )
        parts, pooled, plan = plans[0]
        self._pass_over([part for group in groups if group is not parts for part in group], parts)
        self.tables = parts
        return pooled, plan

    def _wanted(self) -> list[Table]:
        tables = self.tables
        if wanted := self.options.get("sheet"):
            tables = [table for table in tables if wanted.casefold() in _names(table)]
            if not tables:
                raise InputError(
                    f"{self.name}: {self.options.setting('sheet')} is {wanted!r}, but it holds"
                    f" only {_listed(self.tables)}."
                )
        tables = [table for table in tables if table.columns]
        if not tables:
            raise InputError(f"{self.name} is empty: it has no table. Export it again.")
        return tables

    def _pass_over(self, others: list[Table], parts: list[Table]) -> None:
        families = {_family(part) for part in parts}
        for other in others:
            if other.sample and not other.sheet and _family(other) in families:
                raise InputError(
                    f"{other.name} is named like a part of {self.name}, but its columns differ from"
                    f" those of {parts[0].name}. Export it again, or move it away."
                )
        stems = [_ENDINGS.sub("", part.file) for part in parts]
        if len(set(stems)) < len(stems):
            twins = [p for p, stem in zip(parts, stems, strict=True) if stems.count(stem) > 1]
            raise InputError(
                f"{self.name} holds {_listed(twins)}, which look like copies of one file. Move one"
                f" away, or set {self.options.setting('sheet')} to the one to read."
            )
        if len(parts) > 1:
            self.findings.understood.append(f"{len(parts)} files are parts of one table.")
            self._check_dates(parts)
        elif others:
            self.findings.suggested_settings[self.options.setting("sheet")] = _short_name(parts[0])
        if others := [other for other in others if other.sample]:
            note = f"Read {parts[0].name}, and not {_listed(others)}."
            expected = self.archived or all(other.sheet for other in others)
            (self.findings.understood if expected else self.findings.warnings).append(note)

    def _check_dates(self, parts: list[Table]) -> None:
        dates = sorted({"".join(_DATE.findall(part.file)[:1]) for part in parts} - {""})
        # Days of traffic or orders add up, but any other export replaces the one before it.
        if len(dates) > 1 and self.options.kind not in ("traffic", "orders"):
            self.findings.warnings.append(
                f"{self.name} has files dated from {dates[0]} to {dates[-1]}, and all were read as"
                " one table. If each date is a whole export, give only the latest."
            )

    def reading(self, kept: int, dropped: dict[str, int]) -> Reading:
        first = self.tables[0].findings
        warnings = [note for table in self.tables for note in table.findings.warnings][:5]
        # A setting applies to every part, so only what holds for all of them is suggested.
        suggested = {
            name: value
            for name, value in first.suggested_settings.items()
            if all(
                table.findings.suggested_settings.get(name, value) == value for table in self.tables
            )
        }
        findings = Findings(list(first.understood), suggested, warnings)
        findings.add(self.findings)
        rows = kept + sum(dropped.values())
        if rows < (in_all := max(table.rows_in_all or 0 for table in self.tables)):
            findings.warnings.append(
                f"{self.name} has {rows:,} of its report's {in_all:,} rows. Raise the request's"
                " limit, or fetch the other pages with offset and put them all in one folder."
            )
        if all(table.has_next_page for table in self.tables):
            findings.warnings.append(
                f"{self.name} lacks its last page: the API says that more follow. Fetch them all,"
                " and put them in one folder."
            )
        return Reading(
            files=[_storable(file.name) for file in self.files],
            checksum=combine([digest.result() for digest in self.digests]),
            modified=max((file.modified for file in self.files if file.modified), default=None),
            rows_read=rows,
            dialect=self.tables[0].dialect,
            rows_kept=kept,
            dropped=dropped,
            understood=list(map(_storable, findings.understood)),
            suggested_settings=findings.suggested_settings,
            warnings=list(map(_storable, findings.warnings)),
        )


@contextmanager
def open_export(
    db: duckdb.DuckDBPyConnection, location: str, options: Options, scratch: Path, dropped_dir: Path
) -> Iterator[Export]:
    """Open every file, hash them meanwhile, and clean up afterwards."""
    store = store_of(location)
    files = find_files(store, location)
    name = files[0].name if len(files) == 1 else PurePosixPath(redact(location)).name
    scratch.mkdir(parents=True, exist_ok=True)
    sql.run(db, "read/macros")
    with TemporaryDirectory(dir=scratch) as folder, ThreadPoolExecutor(1) as hasher:
        work = Path(folder)
        try:
            outer = [Part(_storable(f.name), store.local(f.path, work), work) for f in files]
            digests = [hasher.submit(file_digest, part.path) for part in outer]
            parts = [inner for part in outer for inner in Unpacker(part).parts(part)]
            parts.sort(key=_in_sequence)
            tables = _tables(db, parts, options)
            archived = any(part.archived for part in parts)
            export = Export(db, options, name, files, work, dropped_dir, digests, tables, archived)
            _check_marker(store, export)
            yield export
        except RecursionError:
            raise too_deep(name) from None
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.ENOENT) or error.filename not in {
                file.path for file in files
            }:
                raise
            raise InputError(f"{name} cannot be read: {error.strerror}.") from None
        finally:
            with suppress(duckdb.Error):
                sql.run(db, "read/clean_up")
    if find_files(store, location) != files:
        raise InputNotReadyError(f"{name} changed while it was read. Wait for its job to finish.")


def loader(kind: str) -> Callable[[Callable[..., Reading]], Callable[..., Reading]]:
    """Makes a function that reads an open export into one that opens it first."""

    def opening(read: Callable[..., Reading]) -> Callable[..., Reading]:
        def load(
            db: duckdb.DuckDBPyConnection,
            location: str,
            settings: ExportSettings,
            scratch: Path,
            dropped_dir: Path,
            **wanted: Any,
        ) -> Reading:
            with open_export(db, location, Options(kind, settings), scratch, dropped_dir) as export:
                return read(export, **wanted)

        return load

    return opening


def _tables(db: duckdb.DuckDBPyConnection, parts: list[Part], options: Options) -> list[Table]:
    tables: list[Table] = []
    for part in parts:
        try:
            tables += tables_in(db, part, options)
        except SitemapIndexError:
            if not tables and part is parts[-1]:
                raise
    return tables


def _in_sequence(part: Part) -> str:
    """Part 2 comes before part 10, which matters where the order of rows is their ranking."""
    return re.sub(r"\d+", lambda number: number[0].zfill(20), part.name)


def _check_marker(store: Store, export: Export) -> None:
    first = PurePosixPath(export.files[0].path)
    from_spark = re.match(r"part-\d{5}", first.name) and "=" not in first.parent.name
    if from_spark and not store.exists(str(first.with_name("_SUCCESS"))):
        export.findings.warnings.append(
            f"{export.name} has no _SUCCESS file beside its parts. Check that its job finished."
        )


def _groups(tables: list[Table]) -> list[list[Table]]:
    """Files with the same columns are parts of one table. Each sheet stands alone."""
    groups = defaultdict(list)
    for table in tables:
        layout = tuple(sorted(map(key, table.columns))) if table.named else _family(table)
        alone = table.sheet and _has_siblings(table, tables)
        groups[table.name if alone else layout].append(table)
    arranged = []
    for parts in groups.values():
        columns = max((part.columns for part in parts), key=len)
        arranged.append([part.arranged(columns) for part in parts])
    return arranged


def _has_siblings(sheet: Table, tables: list[Table]) -> bool:
    return sum(table.file == sheet.file for table in tables) > 1


def _family(table: Table) -> str:
    """A file's name without what tells one part from the next."""
    stem = PurePosixPath(table.file).name.partition(".")[0]
    return re.sub(r"[0-9a-f-]{8,}|[\W\d_]+|(?<=[-_x])a[a-z]$", "", stem.lower())


def _short_name(table: Table) -> str:
    return table.sheet or PurePosixPath(table.file).name


def _names(table: Table) -> set[str]:
    path = PurePosixPath(table.file)
    names = [table.sheet] if table.sheet else [table.file, path.name, path.stem]
    return {name.casefold() for name in names}


def _listed(tables: list[Table]) -> str:
    names = [repr(_short_name(table)) for table in tables]
    return ", ".join(names[:8]) + (f" and {len(names) - 8} more" if len(names) > 8 else "")


def _storable(text: str) -> str:
    return text.encode(errors="replace").decode()
