"""Rechecks a release from its folder alone, in SQL that shares no code with the algorithms."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import duckdb

from recsub import database, sql
from recsub.audit import links
from recsub.audit.definition import Audit
from recsub.auditor import Auditor
from recsub.errors import ConfigError, InputError
from recsub.release import tables
from recsub.release.check import Check
from recsub.release.checksums import damage
from recsub.release.recount import recount
from recsub.release.summary import Summary
from recsub.settings.solve import Settings
from recsub.steps.reopen import reopen
from recsub.steps.screen import apply_rules
from recsub.verify import copies

_Consistent = partial(Audit, folder="verify")
_CONSISTENCY = (
    _Consistent(
        "ids",
        "Is each id on one page, and is a page named by an id that is for sale?",
        "Ids in ids.parquet that disagree with their page: {count:,}. The first is {item!r}.",
    ),
    _Consistent(
        "pages",
        "Do the pages agree with the links?",
        "Rows of pages.parquet that disagree with the links or the split: {count:,}. "
        "The first is {item!r}.",
    ),
    _Consistent(
        "candidates",
        "Do the candidates agree with the rules?",
        "Rows of candidates.parquet that disagree with the rules and guards: {count:,}.",
    ),
    _Consistent(
        "origins",
        "Does each link have its candidate's origin, and do added candidates rank last?",
        "Links with another origin than their candidate's, and added candidates that outrank one "
        "of their page's own: {count:,}.",
    ),
    _Consistent(
        "emptied",
        "Are the emptied pages without links?",
        "Pages in emptied.parquet that have links: {count:,}. The first is {item!r}.",
    ),
)


def verify(folder: Path) -> list[Check]:
    """Every check that was made. The release is sound if none of them is `blocked`."""
    summary = Summary.read_release(folder)
    names = sorted({*summary.files, *tables.files_of(summary), "links.csv"})
    checks = [_finding("checksums", damage(folder, summary, names))]
    try:
        with tempfile.TemporaryDirectory() as name, database.connect(Path(name, "spill")) as db:
            checks.extend(_recheck(db, folder, summary, Path(name)))
    except (duckdb.OutOfMemoryException, duckdb.InterruptException):
        raise
    except (duckdb.Error, InputError, ConfigError) as error:
        checks.append(_finding("readable", [str(error).splitlines()[0].rstrip(".")]))
    return checks


def _recheck(
    db: duckdb.DuckDBPyConnection, folder: Path, summary: Summary, scratch: Path
) -> Iterator[Check]:
    # How the merchant's audits were set has no bearing on whether the table is sound.
    settings = Settings.parse({**summary.solved_with, "audits": {}}, "summary.json")
    tables.open_tables(db, folder)
    for name in ("links", "certificate", "emptied"):
        database.view_parquet(db, name, folder / f"{name}.parquet")
    reopen(db, settings)
    apply_rules(db, settings)
    figures = recount(db, settings, summary.score_price)
    auditor = Auditor(db, settings, summary.model_copy(update=figures))
    yield from map(auditor.check, (*links.AUDITS, *_CONSISTENCY))
    if "spare_slots" not in summary.settings:  # Format 1 did not record this figure.
        del figures["score_kept"]
    if "extra_candidates" not in summary.settings:  # Nor these.
        del figures["links_by_origin"], figures["covered_by_origin"]
    if summary.link_rows is None and "merge_ids" not in summary.settings:
        del figures["link_rows"]
    yield _finding("figures", copies.figures(dict(summary), figures))
    yield _finding("links_csv", copies.csv_file(db, folder / "links.csv", db.table("links")))
    uncovered = sql.table(db, "write/uncovered")
    yield _finding("uncovered_csv", copies.csv_file(db, folder / "uncovered.csv", uncovered))
    yield _finding("changes", copies.changes(db, folder, summary))
    try:
        yield _finding("outputs", copies.outputs(db, folder, settings.outputs, scratch))
    except InputError as refusal:
        if "merge_ids" in summary.settings:
            raise
        # Format 1 wrote ids that are refused now. Its checksums still guard those files.
        yield Check(name="outputs", status="skipped", message=str(refusal))


def _finding(name: str, findings: list[str]) -> Check:
    if not findings:
        return Check(name=name, status="passed")
    message = f"{'; '.join(findings)}."
    return Check(name=name, status="blocked", message=message, offending=len(findings))
