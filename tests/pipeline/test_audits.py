"""Every audit is tripped: by spoiling a run between its steps, or by an export that earns it."""

import pytest

import recsub
from recsub import pipeline
from recsub.audit import links
from recsub.job import Inputs, open_job
from recsub.release.summary import Summary
from recsub.settings.solve import Settings
from tests.pipeline.helpers import Shop, check_named, corner_shop, random_shop

# Ids follow the text: h1 = 0, h2 = 1, t1 = 2, t2 = 3, t3 = 4.
SPOILERS = {
    "not_a_candidate": "UPDATE ranked SET target = 4 WHERE source = 1 AND rank = 2",
    "self_link": "UPDATE ranked SET target = source WHERE rank = 2",
    "repeated_link": "UPDATE ranked SET target = 2 WHERE source = 1",
    "same_links": "INSERT INTO ids VALUES (0, 'h2', true, true, 'variant')",
    "too_many_links": "INSERT INTO ranked BY NAME "
    "SELECT 0 AS source, 4 AS target, 0.1 AS score, 'fill' AS role, 3 AS rank",
    "ranks": "UPDATE ranked SET rank = 3 WHERE rank = 2",
    "empty_table": "DELETE FROM ranked",
    "forbidden_link": "UPDATE pages SET for_sale = false WHERE item = 't1'",
    "fixed_links": "UPDATE ranked SET role = 'pinned' WHERE rank = 1",
    "prices": "UPDATE prices SET price = -1",
    "above_estimate": "UPDATE sources SET free_slots = 1",
    "above_bound": "UPDATE prices SET price = 0.5; UPDATE sources SET free_slots = 1",
    "weak_certificate": "UPDATE prices SET price = 5",
    "score_loss": "DELETE FROM ranked WHERE rank = 2",
}


def test_every_blocking_audit_has_a_spoiler():
    assert {audit.name for audit in links.AUDITS} == set(SPOILERS)


@pytest.mark.parametrize("name", SPOILERS)
def test_a_spoiled_table_is_blocked(tmp_path, name):
    inputs = Inputs(**{kind: str(path) for kind, path in corner_shop().write(tmp_path).items()})
    summary, out = Summary(), tmp_path / "out"
    folders = {"out": out, "evidence": tmp_path / "run", "scratch_parent": tmp_path / "work"}
    settings = Settings(links_per_page=2, max_score_loss=0.3 if name == "score_loss" else None)
    with (
        pytest.raises(recsub.AuditError, match=f"Blocked by {name}:"),
        open_job(inputs, settings, summary=summary, **folders) as job,
    ):
        for step in ("prepare", "choose", "fill"):
            getattr(pipeline, step)(job)
        job.db.execute(SPOILERS[name])
        for step in ("write", "audit", "seal"):
            getattr(pipeline, step)(job)
    assert summary.outcome == "blocked"
    assert len((tmp_path / f"run/offending/{name}.csv").read_text().splitlines()) > 1
    assert not (out / "summary.json").exists()
    assert not list((tmp_path / "work").iterdir())


def lopsided_shop():
    """One head page has all the tail candidates, so the estimate is far out of reach."""
    pairs = [("h0", f"t{number}", 0.5) for number in range(20)]
    pairs += [(f"h{number}", "h0", 0.5) for number in range(1, 10)]
    return Shop(pairs, {f"h{number}": 10 for number in range(10)})


def test_far_below_the_estimate_but_at_the_bound_raises_no_alarm(tmp_path):
    result = lopsided_shop().solve(
        tmp_path, links_per_page=2, min_inbound=1, audits={"coverage": "block"}
    )
    assert [result.summary[name] for name in ("covered", "bound", "estimate")] == [2, 2, 16]
    assert "too few candidates in the right places" in check_named(result, "coverage")["advice"]
    assert not [check for check in result.summary["checks"] if check["status"] == "warned"]


def test_poor_coverage_warns_blocks_or_passes_as_the_merchant_sets_it(tmp_path):
    shop = random_shop(0, items=300, candidates=40)
    poor = {"algorithm": "sampling", "links_per_page": 4}
    result = shop.solve(tmp_path, **poor)
    assert check_named(result, "coverage")["status"] == "warned"
    assert check_named(result, "bound_gap")["status"] == "warned"
    lenient = shop.solve(tmp_path, coverage_threshold=0.2, **poor)
    assert check_named(lenient, "coverage")["status"] == "passed"
    silent = shop.solve(tmp_path, audits={"coverage": "off"}, **poor)
    assert check_named(silent, "coverage")["status"] == "skipped"
    with pytest.raises(recsub.AuditError, match="below 85% of the estimate"):
        shop.solve(tmp_path, audits={"coverage": "block"}, **poor)


def test_a_table_that_can_cover_nothing_warns(tmp_path):
    result = corner_shop().solve(tmp_path, min_inbound=3)
    assert check_named(result, "nothing_reachable")["status"] == "warned"


def test_two_snapshots_in_one_export_warn(tmp_path):
    shop = corner_shop()
    shop.pairs *= 2
    assert check_named(shop.solve(tmp_path), "repeats")["status"] == "warned"


def test_guards_that_leave_no_link_block(tmp_path):
    with pytest.raises(recsub.AuditError, match="empty_table"):
        corner_shop().solve(tmp_path, min_score=2)
