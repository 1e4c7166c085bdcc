"""Runs, backfills, rollbacks and retention, through the commands."""

import json
import shutil

from recsub.cli import main
from tests.nights.helpers import day, keep_share, links_in, stored_text


def test_bad_nights_and_a_backfill_leave_the_live_release(site):
    site.good_night(10)
    good = links_in(site.merchant().current)

    keep_share(site.export(day(11)).similarity, 0)
    keep_share(site.export(day(12)).similarity, 1 / 3)
    for number, outcome in {11: "refused", 12: "blocked", 13: "refused"}.items():
        ended = site.night(number)
        assert (ended.code, site.live()) == (3, day(10))
        assert f"acme {day(number)}" in ended.text
        run = site.merchant().runs()[-1]
        assert (run.date, run.summary.outcome) == (day(number), outcome)
        assert (run.folder / "report.html").exists()
    assert site.status()[0] == 3

    site.export(day(7)), site.export(day(8))
    assert site("backfill", "acme", "--from", day(7), "--to", day(8)).code == 0
    assert links_in(site.merchant().current) == good
    assert site.status()[1]["last_outcome"] == "refused"

    site.good_night(14)
    assert (site.live(), site.status()[0]) == (day(14), 0)
    assert links_in(site.merchant().current) != good
    assert site("rollback", "acme").code == 0
    assert links_in(site.merchant().current) == good


def test_the_shared_merchants_go_live_beside_one_whose_export_is_missing(site, shared):
    names = ["fifth", "onlineretail", "wiki_squirrel", "goodreads", "completejourney"]
    folder = shared / "merchants" / "{merchant}"
    paths = f'similarity = "{folder}/similarity*"\ntraffic = "{folder}/traffic*"'
    site.configure(paths, names)
    ended = site("run")
    assert ended.code == 3
    assert "recsub: fifth" in ended.text
    assert [bool(site.live(name)) for name in names] == [False, True, True, True, True]
    assert str(shared) not in stored_text(site.root)


def test_a_rerun_changes_nothing_unless_forced_or_different(site):
    site.good_night(1)
    merchant = site.merchant()
    before = merchant.releases(), merchant.runs()
    site.configure('threads = 1\ntimezone = "Asia/Tokyo"')
    ended = site.night(1)
    assert (ended.code, "unchanged" in ended.text) == (0, True)
    assert (merchant.releases(), merchant.runs()) == before

    site.night(1, "--force")
    site.configure("links_per_page = 5")
    site.night(1)
    site.export(day(1), night=2)
    site.night(1)
    assert [each.number for each in merchant.releases()] == [1, 2, 3, 4]
    assert merchant.live().number == 4


def test_a_backfill_carries_on_past_a_bad_date_and_resumes(site):
    site.export(day(1)), site.export(day(3))
    span = "backfill", "acme", "--from", day(1), "--to", day(3)
    ended = site(*span)
    assert ended.code == 3
    assert "2 published, 1 refused" in ended.text
    site.export(day(2))
    ended = site(*span)
    assert ended.code == 0
    assert "2 unchanged, 1 stored" in ended.text
    assert site.live() == day(3)
    assert site("backfill", "acme", "--from", day(3), "--to", day(1)).code == 2


def test_a_date_is_judged_against_and_starts_from_the_releases_before_it(site):
    site.export(day(20), items=600)
    site.night(20)
    site.good_night(1)
    assert site.checks()["volume"].status == "skipped"
    site.good_night(2)
    assert site.checks()["volume"].status == "passed"
    assert site.merchant().runs()[-1].summary.changes.previous_date == day(1)


def test_a_damaged_release_is_no_starting_point_and_no_rollback_target(site):
    site.good_night(1), site.good_night(2)
    (site.merchant().current / "links.parquet").write_text("torn")
    site.good_night(3)
    assert site.merchant().live().summary.changes.previous_date == day(1)
    ended = site("rollback", "acme")
    assert (ended.code, "links.parquet" in ended.text, site.live()) == (3, True, day(3))


def test_a_rerun_of_rejected_inputs_does_not_undo_a_rollback(site):
    site.good_night(1), site.good_night(2)
    site("rollback", "acme", "--reason", "wrong season")
    for flags in ([], ["--force"]):
        ended = site.night(2, *flags)
        assert (ended.code, "rolled back" in ended.text, site.live()) == (0, True, day(1))
    assert "wrong season" in site("status").text

    site.export(day(3), night=2)
    assert (site.night(3).code, site.live()) == (3, day(1))
    assert site.checks()["rolled_back"].status == "blocked"

    site.good_night(4)
    assert site.merchant().live().summary.changes.previous_date == day(1)


def test_a_held_night_names_the_way_back_also_within_one_date(site):
    site.good_night(1)
    site.export(day(1), night=2)
    site.night(1)
    second = site.merchant().live()
    site("rollback", "acme")
    assert f"--to {second.name}`" in site.night(1).text
    site("rollback", "acme", "--to", second.name)
    assert site.merchant().live() == second


def test_a_workspace_path_can_hold_the_marks_of_a_glob(site, tmp_path):
    from recsub.flows.nightly import nightly

    site.root = shutil.move(site.root, tmp_path / "shop [a]*? 'x'")
    site.configure('similarity = "exports/acme/{date}/similarity*"')
    for number in (1, 2):  # By its full path, as a worker has it.
        site.export(day(number))
        assert nightly(date=day(number), workspace=str(site.root)).is_completed()
    assert site.checks()["head_drift"].status == "passed"


def test_rollback_goes_back_step_by_step_or_to_a_date(site):
    assert site("rollback", "acme").code == 2
    for number in (1, 2, 3):
        site.good_night(number)
    assert [(site("rollback", "acme").code, site.live()) for _ in range(3)] == [
        (0, day(2)),
        (0, day(1)),
        (2, day(1)),
    ]
    assert (site("rollback", "acme", "--to", day(3)).code, site.live()) == (0, day(3))
    assert "unchanged" in site.night(3).text
    ended = site("rollback", "acme", "--to", day(9))
    assert (ended.code, str(day(2)) in ended.text) == (2, True)


def test_retention_spares_the_live_release_and_its_predecessor(site):
    site.configure("keep_releases = 1\nkeep_runs = 1")
    for number in (1, 2, 3):
        site.good_night(number)
    site.night(4), site.night(5)
    merchant = site.merchant()
    assert [each.date for each in merchant.releases()] == [day(2), day(3)]
    assert [each.date for each in merchant.runs()] == [day(2), day(3), day(5)]
    assert (site("rollback", "acme").code, site.live()) == (0, day(2))


def test_a_workspace_can_be_moved(site, tmp_path):
    site.configure(f'rules = "{site.root}/rules.csv"')
    assert site.night(1).code == 3
    site.configure()
    site.good_night(1)
    assert str(tmp_path) not in stored_text(site.root)
    assert not site.merchant().current.readlink().is_absolute()
    site.root = shutil.move(site.root, tmp_path / "moved")
    assert main(["verify", str(site.merchant().current)]) == 0
    site.root = shutil.copytree(site.root, tmp_path / "copied", symlinks=False)
    assert site.live() == day(1)
    site.good_night(2)
    assert site.merchant().current.is_symlink()


def test_a_format_from_the_future_is_refused(site):
    site.good_night(1), site.good_night(2), site.export(day(3))
    for path in (site.root / "state" / "acme.json", site.merchant().current / "summary.json"):
        ours = path.read_text()
        path.write_text(theirs := json.dumps(json.loads(ours) | {"format_version": 99}))
        for ended in (site("status"), site("rollback", "acme"), site.night(3)):
            assert ended.code == 3
            assert "format_version 99" in ended.text
        assert (path.read_text(), site.live()) == (theirs, day(2))
        path.write_text(ours)


def test_the_demo_publishes_several_merchants(tmp_path, events, capsys):
    assert main(["demo", str(tmp_path / "demo")]) == 0
    assert len(list(tmp_path.glob("demo/published/*/current/links.csv"))) == 3
    assert "top-c" in capsys.readouterr().out
