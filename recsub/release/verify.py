"""Rechecks a release from its folder alone, in SQL that shares no code with the algorithms."""

import math
import tempfile
from pathlib import Path

import duckdb

from recsub import database, spreadsheet, sql
from recsub.audit import links
from recsub.audit.check import Check
from recsub.audit.recount import recount
from recsub.audit.runner import Audit, Auditor
from recsub.errors import ConfigError, InputError
from recsub.release import tables
from recsub.release.checksums import damage
from recsub.release.summary import Summary
from recsub.settings.solve import Settings
from recsub.steps.screen import apply_rules

_CONSISTENCY = (
    Audit(
        "pages",
        "Rows of pages.parquet that disagree with the links: {count:,}. The first is {item!r}.",
        folder="verify",
    ),
    Audit(
        "candidates",
        "Rows of candidates.parquet that disagree with the rules and guards: {count:,}.",
        folder="verify",
    ),
    Audit(
        "links_csv",
        "Links in only one of links.csv and links.parquet: {count:,}. "
        "The first is from {source!r} to {target!r}, in {only_in}.",
        folder="verify",
    ),
)


def verify(folder: Path) -> list[Check]:
    """Every check that was made. The release is sound if none of them is `blocked`."""
    summary = Summary.read_release(folder)
    names = sorted({*summary.files, *tables.FILES, "links.csv"})
    checks = [_finding("checksums", damage(folder, summary, names))]
    try:
        with tempfile.TemporaryDirectory() as spill, database.connect(Path(spill)) as db:
            checks += _recheck(db, folder, summary)
    except (duckdb.OutOfMemoryException, duckdb.InterruptException):
        raise
    except (duckdb.Error, InputError, ConfigError) as error:
        checks.append(_finding("readable", [str(error).splitlines()[0].rstrip(".")]))
    return checks


def _recheck(db: duckdb.DuckDBPyConnection, folder: Path, summary: Summary) -> list[Check]:
    # How the merchant's audits were set has no bearing on whether the table is sound.
    settings = Settings.parse({**summary.settings, "audits": {}}, "summary.json")
    tables.open_tables(db, folder)
    sql.run(db, "verify/inputs")
    apply_rules(db, settings)
    figures = recount(db, settings)
    db.register("inert_links", spreadsheet.inert_table(db.table("links")))
    auditor = Auditor(db, settings, summary.model_copy(update=figures))
    path = database.literal(folder / "links.csv")
    checks = [auditor.check(audit, path=path) for audit in (*links.AUDITS, *_CONSISTENCY)]
    wrong = [
        f"{name} is {stated} in summary.json, and {counted} when recounted"
        for name, counted in figures.items()
        if not _same(stated := getattr(summary, name), counted)
    ]
    return [*checks, _finding("figures", wrong)]


def _same(stated: object, counted: object) -> bool:
    if isinstance(stated, float) and isinstance(counted, float):
        return math.isclose(stated, counted, rel_tol=1e-8, abs_tol=1e-8)
    return stated == counted


def _finding(name: str, findings: list[str]) -> Check:
    if not findings:
        return Check(name=name, status="passed")
    message = f"{'; '.join(findings)}."
    return Check(name=name, status="blocked", message=message, offending=len(findings))
