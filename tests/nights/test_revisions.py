"""Withdrawals beside stability and max_score_loss."""

from recsub.choose import BASE_BYTES
from recsub.cli import main
from recsub.memory import Budget
from tests.nights.helpers import day, links_in, most_linked
from tests.pipeline.test_score import dear_shop

LIMITED = 'algorithm = "refined"\nlinks_per_page = 2\nmax_score_loss = 0.1\n'


def live(site):
    assert main(["verify", str(site.merchant().current)]) == 0
    return site.merchant().live().summary


def test_an_undo_gives_an_item_its_links_back(site):
    site.configure('algorithm = "refined"')
    site.good_night(1)
    item = most_linked(site)

    def sources():
        return {source for source, target, _ in links_in(site.merchant().current) if target == item}

    before = sources()
    assert (site("withdraw", "acme", item).code, sources()) == (0, set())
    assert (site("withdraw", "acme", item, "--undo").code, sources()) == (0, before)
    assert live(site).changes.added >= len(before)


def test_a_limit_that_the_pins_now_exceed_gives_way_no_further_than_it_must(site):
    """The pin costs 0.35 of 4.7 at first, and of 3.6 once `t` is gone."""
    shop = dear_shop()
    shop.pairs = [(u, v, 2 if (u, v) == ("h2", "t") else score) for u, v, score in shop.pairs]
    shop.rules = [("pin", "h1", "far")]
    shop.write(site.root / "exports" / "acme" / str(day(1)))
    site.configure(LIMITED.replace("0.1", "0.08") + f'rules = "exports/acme/{day(1)}/rules.csv"')
    assert site.night(1).code == site("withdraw", "acme", "t").code == 0
    assert (live(site).covered, live(site).settings["max_score_loss"]) == (0, 0.0973)
    assert "could not keep to max_score_loss = 0.08" in site("status").text
    assert site("withdraw", "acme", "t", "--undo").code == 0
    assert live(site).settings["max_score_loss"] == 0.08
    assert "could not keep" not in site("status").text


def test_a_lack_of_memory_holds_up_no_withdrawal_and_is_not_passed_over(site, monkeypatch):
    dear_shop().write(site.root / "exports" / "acme" / str(day(1)))
    site.configure(LIMITED)
    assert site.night(1).code == 0
    monkeypatch.setattr(Budget, "algorithm", BASE_BYTES)
    assert site("withdraw", "acme", "t").code == 0
    assert live(site).algorithm == "greedy"
    assert "could not keep to max_score_loss = 0.1" in site("status").text
