"""Each step runs with only the tables that it declares in sight, and leaves only those it makes."""

from contextlib import contextmanager
from dataclasses import replace

import duckdb
import pytest

from recsub.job import STEPS, Job
from tests.pipeline.helpers import corner_shop


def names(db, kind):
    found = db.sql(f"SELECT {kind}_name FROM duckdb_{kind}s() WHERE NOT internal")
    return {name for (name,) in found.fetchall()}


def forget_all_but_rows(db):
    """Views become tables, so that they outlast what they are made of. Other state goes."""
    views = names(db, "view")
    for view in views:
        db.execute(f"CREATE TABLE rows_of_{view} AS FROM {view}")
    for view in views:
        db.execute(f"DROP VIEW {view}; DROP TABLE IF EXISTS {view}")
        db.execute(f"ALTER TABLE rows_of_{view} RENAME TO {view}")
    for macro in names(db, "function"):
        db.execute(f"DROP MACRO {macro}")
    assert db.sql("SELECT name FROM duckdb_variables()").fetchall() == []


@pytest.fixture
def made(monkeypatch):
    """Holds every step to its declaration. Gives the tables that each has made."""
    during, made = Job.during, {}

    @contextmanager
    def confined(job, step):
        db, step = job.db, STEPS[step.name]
        forget_all_but_rows(db)
        hidden = names(db, "table") - set(step.reads)
        for table in hidden:
            db.execute(f"ALTER TABLE {table} RENAME TO hidden_{table}")
        before = names(db, "table")
        with during(job, step):
            yield
        forget_all_but_rows(db)
        after = names(db, "table")
        assert before - after == set(step.drops), f"{step.name} drops other tables than it says"
        assert after - before <= set(step.makes), f"{step.name} leaves an undeclared table"
        made.setdefault(step.name, set()).update(after - before)
        for table in hidden:
            if table in after:
                db.execute(f"DROP TABLE hidden_{table}")
            else:
                db.execute(f"ALTER TABLE hidden_{table} RENAME TO {table}")

    monkeypatch.setattr(Job, "during", confined)
    return made


def test_steps_keep_to_their_tables(tmp_path, made, site):
    shop = corner_shop()
    first = shop.solve(tmp_path / "first", algorithm="greedy")
    shop.solve(tmp_path / "same", previous=first.out, algorithm="greedy")
    shop.rules = [("pin", *shop.pairs[0][:2])]
    shop.catalog = dict.fromkeys(shop.visits, ("toys", True))
    shop.solve(tmp_path / "changed", previous=first.out, algorithm="greedy", outputs=["jsonl"])
    site.good_night(1)
    site.good_night(2)
    assert made == {name: set(step.makes) for name, step in STEPS.items()}


def test_a_step_that_reads_an_undeclared_table_fails(tmp_path, made, monkeypatch):
    screen = STEPS["screen"]
    others = [table for table in screen.reads if table != "offers"]
    monkeypatch.setitem(STEPS, "screen", replace(screen, reads=others))
    with pytest.raises(duckdb.CatalogException, match="offers"):
        corner_shop().solve(tmp_path)
