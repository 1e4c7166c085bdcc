"""Every data-quality audit, tripped."""

import csv
import os

import pytest

from tests.nights.helpers import day, keep_share


def rewrite(path, change):
    header, *rows = csv.reader(path.read_text().splitlines())
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in [header, *change(rows)]))


def fewer_rows(files):
    keep_share(files.similarity, 0.7)


def fewer_visits(files):
    rewrite(files.traffic, lambda rows: [(item, int(visits) // 3) for item, visits in rows])


def another_head(files):
    def change(rows):
        items = [row[0] for row in rows]
        items[15:30], items[-15:] = items[-15:], items[15:30]
        return [(item, row[1]) for item, row in zip(items, rows, strict=True)]

    rewrite(files.traffic, change)


def unmatched_visits(files):
    rewrite(files.traffic, lambda rows: [*rows, ("/cart", sum(int(row[1]) for row in rows))])


def lower_scores(files):
    rewrite(files.similarity, lambda rows: [(a, b, float(score) / 2) for a, b, score in rows])


def written_long_ago(files):
    os.utime(files.traffic, (1e9, 1e9))


@pytest.mark.parametrize(
    ("spoil", "audit", "status", "words"),
    [
        (fewer_rows, "volume", "warned", "Similarity rows: found 1,260, expected about 1,800"),
        (fewer_visits, "volume", "blocked", "Visits: found"),
        (another_head, "head_drift", "warned", "have left the head"),
        (unmatched_visits, "match_drift", "warned", "found 0.5, expected about 1"),
        (lower_scores, "score_drift", "warned", "-50%"),
        (written_long_ago, "freshness", "warned", "traffic export was written on 2001"),
    ],
)
def test_an_audit_trips(site, spoil, audit, status, words):
    site.good_night(1)
    spoil(site.export(day(2)))
    assert site.night(2).code == (3 if status == "blocked" else 0)
    check = site.checks()[audit]
    assert (check.status, words in check.message) == (status, True), check.message
    assert (site.merchant().runs()[-1].folder / "offending" / f"{audit}.csv").exists()


def test_an_ordinary_night_trips_nothing_and_lower_coverage_warns(site):
    site.good_night(1), site.good_night(2)
    audits = "volume freshness head_drift match_drift coverage_drift score_drift"
    assert {site.checks()[name].status for name in audits.split()} == {"passed"}
    site.configure("links_per_page = 2")
    site.good_night(3)
    drift = site.checks()["coverage_drift"]
    assert (drift.status, "change of links_per_page" in drift.advice) == ("warned", True)


def test_the_same_bytes_warn_or_block_as_set(site):
    for number in (1, 2, 3):
        site.export(day(number), night=0)
    site.night(1)
    assert (site.night(2).code, site.checks()["freshness"].status) == (0, "warned")
    site.configure('audits.freshness = "block"')
    assert (site.night(3).code, site.live()) == (3, day(2))
    assert f"same bytes since {day(1)}" in site.checks()["freshness"].message
    assert (site("accept", "acme", "--reason", "closed").code, site.live()) == (0, day(3))


@pytest.mark.parametrize(("level", "status"), [("warn", "warned"), ("off", "skipped")])
def test_a_collapse_can_be_let_through(site, level, status):
    site.configure(f'audits.volume = "{level}"')
    site.good_night(1)
    keep_share(site.export(day(2)).similarity, 1 / 3)
    assert (site.night(2).code, site.checks()["volume"].status) == (0, status)


def test_a_collapse_blocks_on_the_same_date_too(site):
    site.good_night(1)
    keep_share(site.export(day(1)).similarity, 1 / 3)
    assert (site.night(1).code, site.merchant().live().number) == (3, 1)


def test_an_accepted_change_goes_live_and_later_nights_are_judged_against_it(site):
    for number, items in {1: 600, 2: 600, 3: 200, 4: 200, 5: 60}.items():
        site.export(day(number), items=items)
    assert site("accept", "acme", "--reason", "too early").code == 2
    assert [site.night(number).code for number in (1, 2, 3)] == [0, 0, 3]
    assert (site("accept", "acme", "--reason", "range cut").code, site.live()) == (0, day(3))
    assert site.status()[1]["acceptances"][0]["reason"] == "range cut"
    assert (site.night(4).code, site.checks()["volume"].status) == (0, "passed")
    assert site.night(5).code == 3


def test_a_rollback_takes_back_the_acceptance_until_it_is_undone(site):
    for number, items in {1: 600, 2: 200, 3: 200}.items():
        site.export(day(number), items=items)
    assert [site.night(number).code for number in (1, 2)] == [0, 3]
    assert site("accept", "acme", "--reason", "by mistake").code == 0
    accepted = site.merchant().live().name
    assert (site("rollback", "acme").code, site.live()) == (0, day(1))
    assert (site.night(3).code, site.checks()["volume"].status) == (3, "blocked")
    assert site("rollback", "acme", "--to", accepted).code == 0
    assert (site.night(3).code, site.checks()["volume"].status) == (0, "passed")


def test_an_export_that_changes_while_it_is_read_is_refused(site, monkeypatch):
    from recsub.tasks import steps

    files = site.export(day(1))
    split = steps.split.fn

    def split_while_the_export_grows(job):
        with files.similarity.open("a") as file:
            file.write("a,b,1\n")
        split(job)

    monkeypatch.setattr(steps.split, "fn", split_while_the_export_grows)
    ended = site.night(1)
    assert (ended.code, "changed while" in ended.text, site.live()) == (3, True, None)
