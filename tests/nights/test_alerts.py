import datetime as dt

from recsub.workspace import watch
from recsub.workspace.alerts import Services
from tests.nights.helpers import day, keep_share, stored_text


def test_a_webhook_hears_of_the_failure_once_and_of_the_recovery(site, webhook, events):
    site.good_night(1)
    assert webhook.received == []
    for number in (2, 3):
        keep_share(site.export(day(number)).similarity, 1 / 3)
        assert site.night(number).code == 3
    (alert,) = webhook.received
    for words in ("acme", str(day(2)), "volume", "found 600, expected about 1,800"):
        assert words in alert["message"]
    assert f"Live now: the release of {day(1)}" in alert["message"]
    assert "recsub accept acme" in alert["message"]

    site.good_night(4), site.good_night(5)
    assert webhook.titles() == [
        f"recsub: acme {day(2)}: blocked by volume",
        f"recsub: acme {day(4)}: recovered",
    ]
    assert [each["event"] for each in events] == [
        "recsub.merchant.trouble",
        "recsub.merchant.recovered",
    ]


def test_another_trouble_alerts_again_and_an_old_backfill_says_nothing(site, webhook):
    site.good_night(10)
    site.night(11)
    keep_share(site.export(day(12)).similarity, 0)
    site.night(12)
    site.export(day(9))
    site("backfill", "acme", "--from", day(8), "--to", day(10))
    assert webhook.titles() == [
        f"recsub: acme {day(11)}: an export has not arrived",
        f"recsub: acme {day(12)}: an input was refused",
    ]


def test_a_stale_export_alerts_though_it_only_warns(site, webhook):
    for number in (1, 2, 3):
        site.export(day(number), night=0)
        assert site.night(number).code == 0
    assert webhook.titles() == [f"recsub: acme {day(2)}: published with a warning from freshness"]


def test_a_dead_channel_is_recorded_tried_again_and_undoes_nothing(site, webhook, caplog):
    caplog.set_level("DEBUG")
    webhook.status = 500
    said = site.night(1).text
    assert site.checks()["alerts"].status == "warned"
    webhook.status = 200
    site.night(2)
    assert len(webhook.received) == 1

    webhook.status = 500
    said += site.good_night(3).text + site("status").text
    assert site.live() == day(3)
    assert "did not reach env:RECSUB_ALERTS" in site.status()[1]["notes"][0]
    assert webhook.TOKEN not in said + caplog.text + stored_text(site.root)


def test_a_dead_channel_makes_no_other_repeat(site, webhook, monkeypatch):
    site.configure('alerts = ["env:UNSET", "env:TWO"]')
    monkeypatch.setenv("TWO", f"not-a-url {webhook.url}")
    site.night(1), site.night(2)
    assert len(webhook.received) == 1
    assert set(site.merchant().state().dead_channels) == {"env:UNSET", "env:TWO"}


def test_a_test_alert_goes_to_each_channel_once(site, webhook, monkeypatch):
    site.configure(merchants=["acme", "bolt"])
    assert site("test-alert").code == 0
    assert webhook.titles() == ["recsub: test alert"]
    webhook.status = 500
    assert site("test-alert").code == 1
    monkeypatch.delenv("RECSUB_ALERTS")
    assert site("test-alert").code == 2


def test_a_night_that_never_ran_alerts_once_it_is_overdue(site, webhook):
    site.configure('schedule = "30 2 * * *"\ntimezone = "Asia/Tokyo"')
    site.good_night(1)
    merchant = site.merchant()
    due = dt.datetime.combine(day(2), dt.time(2, 30), merchant.settings.zone)
    watch.watch(merchant, due + dt.timedelta(minutes=119), Services())
    assert webhook.received == []
    for hours in (2, 3, 27):
        watch.watch(merchant, due + dt.timedelta(hours=hours), Services())
    assert webhook.titles() == [f"recsub: acme {day(2)}: the night was missed"]
    site.good_night(3)
    assert "recovered" in webhook.titles()[-1]


def test_status_finds_a_missed_night_and_alerts_only_if_asked(site, webhook):
    site.configure('schedule = "30 2 * * *"')
    site.good_night(1)
    code, status = site.status()
    assert (code, "missed" in status["problems"][0], webhook.received) == (3, True, [])
    assert status["age_days"] == (site.merchant().today() - day(1)).days
    site("status", "--alert")
    assert len(webhook.received) == 1


def test_a_new_merchant_owes_no_night_from_before_it_was_scheduled(site, webhook):
    site.configure('schedule = "30 2 * * *"')
    merchant, now = site.merchant(), dt.datetime.now(dt.UTC)
    watch.expect_nights(merchant)
    watch.watch(merchant, now, Services())
    assert webhook.received == []
    watch.watch(merchant, now + dt.timedelta(days=2), Services())
    assert len(webhook.received) == 1
