"""Lays tonight's pages and candidates beside the last release's, for the audits that compare."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from recsub import sql
from recsub.audit.definition import CannotRunError, Row
from recsub.audit.past import NO_HISTORY

if TYPE_CHECKING:
    from duckdb import DuckDBPyConnection

    from recsub.auditor import Auditor

# A share of a thousand pages is right to a few percent, and costs the same in a shop of any size.
_SIZES = {"pages": 1000, "best": 6, "depth": 50}
# The share of them that may be ruined. It is short of half, so that an export in two parts is
# caught whichever of them is bad.
MOST_PAGES = 0.4


@contextmanager
def beside(
    db: "DuckDBPyConnection",
    release: Path | None,
    open_table: Callable[["DuckDBPyConnection", str, Path], None],
) -> Iterator[None]:
    """Meanwhile, `compare` has its tables. They come from tonight's and the `release`'s."""
    if release is None:
        yield
        return
    views = {
        "earlier_pages": "pages.parquet",
        "earlier_ids": "ids.parquet",
        "earlier_candidates": "candidates.parquet",
    }
    tables = ("successors", "earlier_head", "sampled", "compared")
    for view, file in views.items():
        open_table(db, view, release / file)
    for table in tables:
        sql.run(db, f"audit/{table}", **_SIZES)
    yield
    for table in tables:
        db.execute(f"DROP TABLE {table}")
    for view in views:
        db.unregister(view)


def compare(auditor: "Auditor", query: str, **more: float) -> Row:
    if not auditor.night.last_release:
        raise CannotRunError(NO_HISTORY)
    return sql.row(auditor.db, f"audit/{query}", **_SIZES, **more)
