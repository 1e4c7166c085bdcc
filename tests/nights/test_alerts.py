import datetime as dt
import errno
from unittest.mock import Mock

import pytest

from recsub.errors import ConfigError, RecsubError
from recsub.workspace import Workspace
from recsub.workspace.alerting.alerts import Services
from recsub.workspace.monitor import watch
from recsub.workspace.nights import finish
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


def test_another_incident_alerts_again_and_an_old_backfill_says_nothing(site, webhook):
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
    code, status = site.status()
    assert (code, "same bytes" in status["notes"][0]) == (0, True)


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


def test_a_release_dated_in_the_future_does_not_stop_the_nights_in_silence(site, webhook):
    site.configure('schedule = "30 2 * * *"\naudits.freshness = "off"')
    merchant, now = site.merchant(), dt.datetime.now(dt.UTC)
    today, mistyped = merchant.today(), dt.date(2999, 1, 1)
    watch.expect_nights(merchant)
    site.export(mistyped, night=1), site.export(today, night=2)
    site("run", "--date", mistyped)
    assert watch.missed_night(merchant, merchant.state(), now + dt.timedelta(days=2))

    site("run", "--date", today)
    assert (site.live(), site.status()[0]) == (mistyped, 3)
    assert f"recsub rollback acme --to {today}" in webhook.received[0]["message"]
    site("rollback", "acme", "--to", today)
    assert (site.live(), site.status()[0]) == (today, 0)
    assert "recovered" in webhook.titles()[1]


def test_the_watch_tells_what_a_command_without_the_addresses_could_not(site, webhook, monkeypatch):
    site.configure('schedule = "30 2 * * *"')
    site.good_night(1)
    with monkeypatch.context() as patch:
        patch.delenv("RECSUB_ALERTS")
        site("status", "--alert")
    site("status", "--alert"), site("status", "--alert")
    assert ["missed" in title for title in webhook.titles()] == [True]


def test_a_broken_config_alerts_once_and_on_recovery(site, webhook):
    from recsub.flows.watch import watch as watch_flow

    site.good_night(1)
    (site.root / "recsub.toml").write_text(f'[defaults]\npostgres = "{webhook.url}"')
    assert (site("status").code, webhook.received) == (2, [])
    with pytest.raises(ConfigError):
        watch_flow(str(site.root))
    assert (len(webhook.received), site("status", "--alert").code) == (1, 2)
    site.configure()
    site("status", "--alert"), site("status", "--alert")
    assert webhook.titles() == [
        "recsub: the workspace: recsub.toml is broken",
        "recsub: the workspace: recovered",
    ]
    assert webhook.TOKEN not in str(webhook.received)


def test_a_night_that_never_started_ends_no_incident_of_a_destination(site, webhook):
    site.configure('postgres = "env:RECSUB_UNSET"')
    site.export(day(2))
    assert site.night(2).code == 1
    finish.never_started(site.merchant(), day(1), RecsubError("Prefect is down."))
    assert (len(webhook.received), site.status()[0]) == (1, 3)


def test_a_full_disk_does_not_make_serve_alert_at_every_look(site, webhook, monkeypatch):
    from recsub.flows import serving

    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    site.configure('schedule = "30 2 * * *"')
    site.good_night(1)
    monkeypatch.setattr("recsub.workspace.store.disk.replace_text", full)
    monkeypatch.setattr(serving, "_Runner", Mock())
    service = serving.Service(Workspace.load(site.root), serving.Target(".", "test"), print)
    for _ in range(3):
        service._look(site.merchant())
    assert ["missed" in title for title in webhook.titles()] == [True]
