"""One merchant's problem is its own, and an alert lasts as long as its cause."""

import json

import pytest

from tests.nights.helpers import day, stored_text

BOTH = ["acme", "bolt"]


@pytest.mark.parametrize("fault", ["state", "settings"])
def test_one_merchant_fails_alone_and_alerts_once(site, webhook, fault):
    site.configure(merchants=BOTH)
    for name in BOTH:
        site.export(day(1), name, items=60)
    config, state = site.root / "recsub.toml", site.root / "state" / "acme.json"
    if fault == "state":
        state.parent.mkdir()
        state.write_text('{"format_version": 1, "reject')
    else:
        wrong = '[merchants.acme]\nseed = "pw42"'
        config.write_text(config.read_text().replace("[merchants.acme]", wrong))
    code = {"state": 3, "settings": 2}[fault]
    assert site.night(1).code == code
    assert site.live("bolt") == day(1)
    for _ in range(2):
        ended = site("status", "--json", "--alert")
        acme, bolt = json.loads(ended.text)["merchants"]
        assert (ended.code, acme["ok"], bolt["ok"]) == (code, False, True)
    assert {"state": "acme.json is damaged", "settings": "seed"}[fault] in acme["problems"][-1]
    assert site("status", "bolt").code == 0
    [title] = webhook.titles()
    assert "acme" in title
    assert fault in title
    assert "pw42" not in stored_text(site.root) + str(webhook.received)
    site.configure(merchants=BOTH)
    if fault == "state":
        state.unlink()
    assert site.night(1).code == site("status", "--alert").code == 0
    assert ["recovered" in title for title in webhook.titles()] == [False, True]


def test_a_warehouse_that_cannot_be_written_only_warns(site):
    (site.root / "warehouse").write_text("A file in the folder's place.")
    assert "warehouse/acme.duckdb was not updated" in site.good_night(1).text
    assert site.live() == day(1)


def test_an_earlier_date_neither_ends_nor_replaces_an_alert(site, webhook):
    site.good_night(1)
    assert site.night(4).code == site.night(2).code == 3
    site.good_night(2)
    assert len(webhook.received) == 1
    assert site.status()[0] == 3
    assert "night" in json.loads((site.root / "state" / "acme.json").read_text())["troubles"]
    site.good_night(4)
    assert "recovered" in webhook.titles()[1]


def test_the_alert_of_a_mistyped_year_ends_with_the_next_good_night(site):
    assert site("run", "--date", "2999-03-01").code == 3
    site.good_night(1)
    assert site.status()[0] == 0


def test_a_damaged_live_file_is_noticed_until_it_is_made_anew(site, webhook):
    site.good_night(1)
    assert site.status()[0] == 0
    (site.merchant().current / "links.csv").write_text("source,target\n")
    ended = site("status", "--alert")
    assert ended.code == 3
    assert "links.csv has changed" in ended.text
    assert site.night(1).code == site.status()[0] == 0
    damaged, recovered = webhook.titles()
    assert "the live release is damaged" in damaged
    assert "recovered" in recovered


@pytest.mark.parametrize(
    ("setting", "name"),
    [('alerts = ["env:SHOP_PAGER"]', "SHOP_PAGER"), ('schedule = "0 2 * * *"', "RECSUB_ALERTS")],
)
def test_an_alert_address_that_is_not_set_is_noticed(site, monkeypatch, setting, name):
    site.configure(setting)
    assert f"{name} is not set" in site("status").text
    monkeypatch.setenv(name, "json://127.0.0.1/")
    assert "is not set" not in site("status").text
