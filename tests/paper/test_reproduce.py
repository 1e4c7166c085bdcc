import csv
import io
from contextlib import redirect_stdout
from dataclasses import fields, replace

import pytest

from recsub.cli import main
from recsub.generate import Shop
from recsub.paper import figures
from recsub.paper.claims import judge
from recsub.paper.experiments import COST, Plan
from recsub.paper.trial import COMPARED, PLAIN_GREEDY, Trial, Trials

TINY = Plan(tail_pages=2000, simulated_c=(1, 2, 4, 8, 16), real_c=(2, 6), cost_sizes=(200, 4000))
NAME = "<b>=shop"


def read(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def out(tmp_path_factory):
    root = tmp_path_factory.mktemp("reproduce")
    Shop(300).write(root / "shops" / NAME)
    with pytest.MonkeyPatch.context() as patch, redirect_stdout(io.StringIO()) as printed:
        patch.setattr("recsub.cli.reproduce.QUICK", TINY)
        assert main(["reproduce", "--quick", str(root / "shops"), "--out", str(root / "out")]) == 0
    (root / "printed").write_text(printed.getvalue())
    return root / "out"


@pytest.fixture
def trials(out):
    def parse(field, text):
        if field.type in (str, int):
            return field.type(text)
        return float(text) if text else None

    return Trials(
        Trial(**{field.name: parse(field, row[field.name]) for field in fields(Trial)})
        for row in read(out / "trials.csv")
    )


def test_it_finds_the_dip_and_figure_3(out, trials):
    for figure in ("Figure 7", "Figure 8"):
        dip = min(trials.where(experiment=figure, algorithm="sampling"), key=lambda t: t.quality)
        assert (dip.ck, dip.quality) == pytest.approx((1, 0.63), abs=0.02)
    solved = [float(row["theorem_1_ck"]) for row in read(out / "figure3.csv")]
    assert solved == [3.00, 4.74, 7.05, 10.01, 13.48]
    printed = " ".join((out.parent / "printed").read_text().split())
    assert "Solving Theorem 1 gives 3.00, 4.74, 7.05, 10.01, 13.48" in printed
    assert "Theorem 2, Figure 2: holds" in printed
    assert "Theorems 8 and 9: DIFFERS" in printed


def test_the_page_has_every_figure_and_claim(out):
    page = (out / "reproduction.html").read_text(encoding="utf-8")
    for number in (2, 3, *range(5, 14)):
        assert f"Figure {number}. " in page
    assert all(claim["where"] in page for claim in read(out / "claims.csv"))
    assert NAME not in page
    assert "&lt;b&gt;=shop" in page
    assert len(list(out.iterdir())) == 4


def test_every_algorithm_runs_and_refined_is_never_behind_greedy(trials):
    for figure in range(7, 14):
        runs = trials.where(experiment=f"Figure {figure}")
        assert {trial.algorithm for trial in runs} == set(COMPARED)
        assert min(runs.leads("refined", "greedy")) >= 0
    assert all(trial.covered <= trial.upper_bound for trial in trials)


def test_time_and_memory_are_recorded(trials):
    runs = trials.where(experiment=COST, head_pages=4000)
    assert len(runs) == 4
    assert all(trial.cpu_seconds > 0 and trial.memory_mib > 0 for trial in runs)


def verdict(trials, says):
    (claim,) = [claim for claim in judge(trials) if says in claim.says]
    return claim.holds


@pytest.mark.parametrize(
    ("says", "algorithm", "factor"),
    [
        ("the formula's share", "sampling", 0.9),
        ("at its worst", "sampling", 1.1),
        ("sampling reaches 95%", "sampling", 0.9),
        ("misses twice", "sampling", 0.7),
        ("Cartesian", "sampling", 0.9),
        ("1/(a + 1)", PLAIN_GREEDY, 0.4),
        ("the formula's number", PLAIN_GREEDY, 0.9),
        ("in all cases", PLAIN_GREEDY, 0.9),
        ("At the dip", "partition", 0.8),
        ("best of the three", "partition", 0.9),
        ("degrades", PLAIN_GREEDY, 0.5),
        ("typically worse", PLAIN_GREEDY, 0.3),
    ],
)
def test_a_verdict_follows_the_measurements(trials, says, algorithm, factor):
    bent = Trials(
        replace(t, covered=round(t.covered * factor)) if t.algorithm == algorithm else t
        for t in trials
    )
    assert (verdict(trials, says), verdict(bent, says)) == (True, False)


@pytest.mark.parametrize(("cost", "holds"), [(1.5, False), (2.5, True)])
def test_cost_is_judged_on_a_large_graph_only(trials, cost, holds):
    def large(trial):
        spent = cost if trial.algorithm == "partition" else 1
        return replace(trial, candidate_links=2_000_000, cpu_seconds=spent, memory_mib=spent)

    grown = Trials(large(trial) if trial.experiment == COST else trial for trial in trials)
    for says in ("much longer", "much more memory"):
        assert (verdict(trials, says), verdict(grown, says)) == (None, holds)


def test_without_merchants_their_claims_are_not_tested(trials):
    simulated = Trials(trial for trial in trials if trial.graph != NAME)
    assert verdict(trials, "every merchant") is not None
    assert verdict(simulated, "every merchant") is None
    assert figures.figures_11_to_13(simulated) == []


def test_a_workspaces_merchants_are_read_with_their_settings(tmp_path, monkeypatch):
    Shop(100).write(tmp_path / "2026-01-05")
    (tmp_path / "recsub.toml").write_text(
        '[merchants.acme]\nsimilarity = "{date}/similarity.csv"\ntraffic = "{date}/traffic.csv"\n'
        "head_page_share = 0.3\nkeep_top = 6\n"
    )

    def stop(lab, plan, graphs):
        raise SystemExit({name: (g.head_pages, g.tail_pages) for name, g in graphs.items()})

    monkeypatch.setattr("recsub.paper.reproduce.run_all", stop)
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit) as stopped:
        main(["reproduce", "--date", "2026-01-05"])
    assert stopped.value.code == {"acme": (30, 70)}


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        (["nowhere"], 2, "nowhere is no folder"),
        (["empty"], 2, "empty has no similarity* file"),
        (["half"], 3, "half has no traffic* file"),
        (["blank"], 3, "recsub: blank: "),
        (["blank", "blank"], 2, "2 merchants are named 'blank'"),
        (["--workspace", "empty"], 2, "is no workspace"),
        (["--seed", "-1"], 2, "seed"),
        (["--out", "half/similarity.csv"], 2, "cannot be the output folder"),
    ],
)
def test_wrong_usage_is_explained(tmp_path, monkeypatch, capsys, arguments, code, message):
    monkeypatch.chdir(tmp_path)
    for folder in ("empty", "half", "blank"):
        (tmp_path / folder).mkdir()
    for file in ("half/similarity.csv", "blank/similarity.csv", "blank/traffic.csv"):
        (tmp_path / file).touch()
    assert main(["reproduce", *arguments]) == code
    assert message in capsys.readouterr().err
