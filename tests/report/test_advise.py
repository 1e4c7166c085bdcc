import random

import pytest

from recsub import pipeline
from recsub.advise import advise
from recsub.advise.advice import Trial
from recsub.cli import main
from recsub.job import Inputs
from recsub.settings.solve import Settings
from tests.pipeline.helpers import Shop, corner_shop, random_shop


def advice_for(shop, folder, settings=None, **options):
    inputs = Inputs(**{kind: str(path) for kind, path in shop.write(folder).items()})
    return advise(inputs, Settings(**settings or {}), folder, **options)


def star(tail_pages):
    """One head page, so c links cover c pages."""
    return Shop([("h", f"t{number}", 1) for number in range(tail_pages)], {"h": 1})


def test_a_trial_is_what_solve_gives_and_the_exports_are_read_once(tmp_path, monkeypatch):
    shop, reads, read = random_shop(3), [], pipeline.read
    monkeypatch.setattr(pipeline, "read", lambda job: reads.append(read(job)))
    advice = advice_for(shop, tmp_path, {"keep_top": 1}, links_per_page=[2], min_inbound=[1, 2])
    assert len(reads) == 1
    for trial in (advice.trials[0], advice.trials[-1]):
        pair = {"links_per_page": trial.links_per_page, "min_inbound": trial.min_inbound}
        summary = shop.solve(tmp_path, keep_top=1, **pair).summary
        for name in Trial.FIGURES:
            assert getattr(trial, name) == pytest.approx(summary[name]), name


@pytest.mark.parametrize(("dear_score", "covered"), [(0.1, 8), (0.9, None)])
def test_the_suggested_limit_stops_before_the_dear_pages(tmp_path, dear_score, covered):
    """Eight pages cost 0.1% of the score each, and four 7.5% or 0.8% each."""
    heads = [f"h{number}" for number in range(12)]
    pairs = [(head, heads[number - 1], 1) for number, head in enumerate(heads)]
    pairs += [(head, f"t{n}", 0.99 if n < 8 else dear_score) for n, head in enumerate(heads)]
    shop, one = Shop(pairs, dict.fromkeys(heads, 1)), {"links_per_page": [1], "min_inbound": [1]}
    curve = advice_for(shop, tmp_path, {"head_traffic_share": 1}, **one).curve
    assert [point.covered for point in curve.points] == sorted(p.covered for p in curve.points)
    assert (curve.points[0].covered, curve.points[-1].covered) == (0, 12)
    assert curve.suggested == 0.05
    assert (curve.knee and curve.knee.covered) == covered


@pytest.mark.parametrize("tried", [[6], [2, 30]])
def test_the_smallest_c_is_found_beyond_and_between_the_values_tried(tmp_path, tried):
    (answer,) = advice_for(star(20), tmp_path, links_per_page=tried, min_inbound=[1]).answers
    assert answer.met
    assert (answer.trial.links_per_page, answer.one_fewer.links_per_page) == (19, 18)
    assert "With 18, it is 90%, and no choice of links reaches 95%" in answer.sentence(0.95)


def test_sampling_meets_its_prediction_where_the_papers_model_holds(tmp_path):
    rng = random.Random(0)
    pairs = [(f"h{u}", f"t{v}", 1) for u in range(500) for v in rng.sample(range(1000), 20)]
    shop = Shop(pairs, {f"h{u}": 1 for u in range(500)})
    settings = {"algorithm": "greedy", "head_traffic_share": 1}
    advice = advice_for(shop, tmp_path, settings, links_per_page=[2], min_inbound=[1], target=0.6)
    trial = advice.answers[0].trial
    assert trial.predicted == 632
    assert trial.sampled == pytest.approx(632, abs=30)


def test_nothing_reachable_is_no_answer(tmp_path):
    (answer,) = advice_for(star(3), tmp_path, links_per_page=[1], min_inbound=[2]).answers
    assert not answer.met
    assert "no tail page has enough allowed candidates" in answer.sentence(0.95)


def test_a_merchant_is_advised_with_its_own_exports_and_settings(tmp_path, capsys):
    corner_shop().write(tmp_path / "2026-03-01")
    (tmp_path / "recsub.toml").write_text(
        '[merchants.acme]\nsimilarity = "{date}/similarity.csv"\ntraffic = "{date}/traffic.csv"\n'
        "min_score = 0.55\nmin_inbound_visits = 1\naudits = {volume = 'off'}\n"
    )
    flags = [f"--workspace={tmp_path}", "--date=2026-03-01", f"--out={tmp_path / 'a/b.html'}"]
    assert main(["advise", "acme", "-c1-2", "-a2", *flags]) == 0
    printed = capsys.readouterr().out
    assert "reachable is 1: 1 of 1 reachable page." in printed
    assert "Sampling" not in printed
    assert [path.name for path in (tmp_path / "a").iterdir()] == ["b.html"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--target=95"], "expected a share"),
        (["-c0,4"], "links_per_page is 0"),
        (["-c1,4", "--keep-top=2"], "keep_top or the pins need 2"),
        (["--date=2026-03-01"], "needs a MERCHANT"),
    ],
)
def test_wrong_usage(tmp_path, capsys, flags, words):
    files = [f"--{kind}={path}" for kind, path in corner_shop().write(tmp_path).items()]
    assert main(["advise", *files, f"--out={tmp_path}", *flags]) == 2
    assert words in capsys.readouterr().err


def test_it_says_when_fewer_links_would_cover_more(tmp_path):
    # Two links from a page of 4 visits carry 2 each, and three carry too little.
    pairs = [("big", f"b{n}", 1) for n in range(3)] + [("small", f"s{n}", 1) for n in range(9)]
    shop = Shop(pairs, {"big": 100, "small": 4})
    settings = {"min_inbound_visits": 2, "head_traffic_share": 1}
    (answer,) = advice_for(shop, tmp_path, settings, links_per_page=[2, 3], min_inbound=[1]).answers
    assert "is 3: 3 of 3" in answer.sentence(0.95)
    assert "2 links per page would cover more, 4" in answer.sentence(0.95)
