"""Pausing, withdrawing, and what a rollback leaves in the shop."""

import csv
import datetime as dt
import shutil

import polars as pl
import pytest

import recsub
from recsub.cli import main
from recsub.errors import ConfigError, ResourceError
from recsub.workspace.alerting.alerts import Services
from recsub.workspace.monitor import status, watch
from tests.nights.helpers import day, links_in, most_linked


def pairs(site):
    return {(source, target) for source, target, _ in links_in(site.merchant().current)}


def is_linked(site, item):
    assert main(["verify", str(site.merchant().current)]) == 0
    return item in {target for _, target in pairs(site)}


def test_paused_nights_are_stored_and_not_missed_and_resume_publishes_the_last(site, webhook):
    site.configure('schedule = "0 2 * * *"')
    site.good_night(1)
    assert site("pause", "acme", "--reason", "Sale week").code == 0
    assert "recsub resume acme" in site.good_night(2).text
    site.good_night(3)
    assert "unchanged" in site.night(3).text
    assert site.live() == day(1)
    noon = dt.datetime(2024, 3, 3, 12, tzinfo=dt.UTC)
    watch.watch(site.merchant(), noon, Services())
    assert status.status_of(site.merchant(), noon).ok
    assert webhook.received == []
    later = status.status_of(site.merchant(), site.merchant().state().paused.at + dt.timedelta(3))
    assert later.paused_days == 3
    assert any("Paused for 3 days" in note and "Sale week" in note for note in later.notes)
    assert site("resume", "acme").code == 0
    assert site.live() == day(3)
    assert site.status()[1]["paused"] is None
    assert (site("rollback", "acme").code, site.live()) == (0, day(1))
    assert (site("rollback", "acme", "--to", day(2)).code, site.live()) == (0, day(2))
    site.good_night(4)
    assert (site("rollback", "acme").code, site.live()) == (0, day(2))


def test_a_withdrawal_refills_the_slots_and_holds_through_a_pause_and_a_backfill(site):
    site.configure("keep_releases = 2")
    site.good_night(2)
    item, before = most_linked(site), pairs(site)
    site("pause", "acme")
    site.good_night(3)
    shutil.rmtree(site.root / "exports")
    assert site("withdraw", "acme", item).code == 0
    assert (site.live(), is_linked(site, item)) == (day(2), False)
    assert len(pairs(site)) == len(before)
    assert {target for _, target in before - pairs(site)} == {item}
    assert list(site.status()[1]["withdrawn"]) == [item]
    site.good_night(1)
    assert site("resume", "acme").code == 0
    assert (site.live(), is_linked(site, item)) == (day(3), False)
    assert site("rollback", "acme").code == 0
    assert (site.live(), is_linked(site, item)) == (day(2), False)
    assert site("rollback", "acme", "--to", day(3)).code == 0
    assert (site.live(), is_linked(site, item)) == (day(3), False)


def test_a_pin_gives_way_until_the_undo_and_no_audit_objects(site):
    site.good_night(1)
    tail = pl.read_parquet(site.merchant().current / "pages.parquet").filter(head=False)["item"]
    pin = min(pair for pair in pairs(site) if pair[1] in tail)
    (site.root / "rules.csv").write_text("action,source,target\npin,{},{}\n".format(*pin))
    site.configure('rules = "rules.csv"\naudits.rules = "block"')
    site.good_night(2)
    assert site("withdraw", "acme", pin[1]).code == 0
    assert not is_linked(site, pin[1])
    assert "withdrawn" in site("explain", "acme", pin[1]).text
    assert "unchanged" in site.night(2).text
    site.good_night(3)
    assert not is_linked(site, pin[1])
    assert site("withdraw", "acme", pin[1], "--undo").code == 0
    assert is_linked(site, pin[1])
    assert pin in pairs(site)
    assert site("withdraw", "acme", pin[1], "--undo").code == 2


def test_a_mistyped_item_changes_nothing_and_a_failed_withdrawal_is_not_forgotten(
    site, monkeypatch
):
    site.good_night(1)
    item = most_linked(site)
    ended = site("withdraw", "acme", item, f"{item}x")
    assert (ended.code, site.merchant().state().withdrawn) == (2, {})
    assert "Did you mean" in ended.text

    def full(*_):
        raise ResourceError("The disk is full.")

    with monkeypatch.context() as patch:
        patch.setattr("recsub.pipeline.seal", full)
        assert site("withdraw", "acme", item).code == 1
    code, found = site.status()
    assert code == 3
    assert "a withdrawal did not finish" in found["problems"][0]
    assert site("withdraw", "acme", item).code == site.status()[0] == 0
    assert not is_linked(site, item)


@pytest.mark.parametrize("then", ["rollback", "next night", "rerun"])
def test_the_import_file_erases_what_a_replaced_release_gave(site, then):
    def upsells():
        with (site.merchant().current / "woocommerce.csv").open() as file:
            return {row["SKU"]: row["Upsells"] for row in csv.DictReader(file)}

    output = 'outputs = ["woocommerce"]\n'
    site.configure(output)
    site.good_night(1)
    first = links_in(site.merchant().current)
    site.configure(output + "whole_site = true")
    site.good_night(2)
    shop = upsells()
    site.configure(output)
    if then == "rerun":
        site.good_night(2)
    else:
        assert site("rollback", "acme").code == 0
        assert links_in(site.merchant().current) == first
    if then == "next night":
        site.good_night(3)
    shop |= upsells()
    assert {page for page, cell in shop.items() if cell} == {page for page, _ in pairs(site)}
    assert main(["verify", str(site.merchant().current)]) == 0


@pytest.mark.parametrize(
    "command",
    [["init"], ["demo"], ["status", "--workspace"], ["solve", "s.csv", "t.csv", "--out"]],
)
def test_a_url_is_not_taken_for_a_folder(tmp_path, monkeypatch, capsys, command):
    monkeypatch.chdir(tmp_path)
    assert main([*command, "s3://bucket/x"]) == 2
    assert "Found a URL" in capsys.readouterr().err
    with pytest.raises(ConfigError, match="Found a URL"):
        recsub.solve("s.csv", "t.csv", "s3://bucket/x")
    assert list(tmp_path.iterdir()) == []
