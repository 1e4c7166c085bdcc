"""A whole and well-formed export that is nonsense never goes live, and honest change does."""

import random
import shutil

import pytest

from recsub.audit.registry import AUDITS
from recsub.release.summary import Summary
from tests.nights.helpers import Site, day, keep_share
from tests.nights.test_quality import rewrite

CATALOG = 'catalog = "exports/{merchant}/{date}/catalog.csv"\n'


def shuffled(column):
    def change(rows):
        values = random.Random(0).sample([row[column] for row in rows], len(rows))
        return [
            [*row[:column], value, *row[column + 1 :]]
            for row, value in zip(rows, values, strict=True)
        ]

    return change


def each_row(change):
    return lambda rows: [change(*row) for row in rows]


def bot(files):
    def change(rows):
        return [*rows[:-1], (rows[-1][0], 6 * sum(int(visits) for _, visits in rows))]

    rewrite(files.traffic, change)


def ten_bots(files):
    rewrite(files.traffic, lambda rows: [(item, 10**6) for item, _ in rows[:10]] + rows[10:])


def stock(files, for_sale=1):
    items = sorted({line.split(",")[0] for line in files.similarity.read_text().split()[1:]})
    rows = [f"{item},{index < for_sale * len(items)}\n" for index, item in enumerate(items)]
    files.catalog.write_text("item,in_stock\n" + "".join(rows))


def new_ids(files):
    for path in (files.similarity, files.traffic, files.catalog):
        path.write_text(path.read_text().replace("SKU-", "P"))


def similarity(change):
    return lambda files: rewrite(files.similarity, change)


def every_other_source(rows):
    kept = set(sorted({row[0] for row in rows})[::2])
    return [row for row in rows if row[0] in kept]


def on_most_pages(change):
    def in_part(rows):
        cut = len(rows) * 2 // 3
        return [*change(rows[:cut]), *rows[cut:]]

    return in_part


RUINS = {
    "busiest_page": [bot],
    "head_collapse": [ten_bots],
    "visits_moved": [lambda files: rewrite(files.traffic, shuffled(1))],
    "sold_out": [lambda files: stock(files, 0.03)],
    "new_ids": [new_ids],
    "new_candidates": [similarity(shuffled(1))],
    "score_order": [
        similarity(shuffled(2)),
        similarity(on_most_pages(shuffled(2))),
        similarity(each_row(lambda a, b, s: (a, b, 2 - float(s)))),
    ],
    "score_spread": [similarity(each_row(lambda a, b, _: (a, b, 0)))],
    "swapped_columns": [similarity(each_row(lambda a, b, score: (b, a, score)))],
    "lost_candidates": [similarity(every_other_source)],
}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    return tmp_path_factory.mktemp("saved") / "workspace"


@pytest.fixture
def shop(site, saved):
    """A workspace with one good night, which is run once for all the tests."""
    if not saved.exists():
        site.configure(CATALOG)
        assert night(site, 1) == 0
        shutil.copytree(site.root, saved, symlinks=True)
    shutil.rmtree(site.root)
    return Site(shutil.copytree(saved, site.root, symlinks=True), site.capsys)


def night(site, number, *spoilers, like=None):
    files = site.export(day(number), night=like)
    stock(files)
    for spoil in spoilers:
        spoil(files)
    return site.night(number).code


def tripped(site, status="blocked"):
    return {name for name, check in site.checks().items() if check.status == status}


def test_each_ruin_is_blocked_with_its_cause_and_the_next_good_night_publishes(shop, webhook):
    for audit, spoilers in RUINS.items():
        for spoil in spoilers:
            assert (night(shop, 2, spoil), shop.live()) == (3, day(1)), audit
            assert audit in tripped(shop)
            assert audit in webhook.titles()[-1]
            assert webhook.received[-1]["message"].count("recsub accept") == 1
            assert webhook.received[-1]["message"].count("A retrained model") <= 1
    assert (night(shop, 3), shop.live(), tripped(shop, "warned")) == (0, day(3), set())
    assert "recovered" in webhook.titles()[-1]


def test_shuffled_scores_are_caught_where_every_candidate_is_among_the_best(site):
    short = similarity(lambda rows: [row for index, row in enumerate(rows) if index % 12 < 4])
    assert night(site, 1, short) == 0
    assert (night(site, 2, short, similarity(shuffled(2))), tripped(site)) == (3, {"score_order"})


def test_rules_that_leave_few_links_are_blocked(shop):
    sources = {line.split(",")[0] for line in shop.export(day(2)).traffic.read_text().split()[4:]}
    rules = "action,source,target\n" + "".join(f"block,{source},\n" for source in sources)
    (shop.root / "rules.csv").write_text(rules)
    shop.configure(CATALOG + 'rules = "rules.csv"')
    assert (night(shop, 2), tripped(shop)) == (3, {"link_collapse"})


def test_a_change_of_settings_is_no_ruin_and_hides_none(shop):
    shop.configure(CATALOG + "links_per_page = 2\nhead_traffic_share = 0.5\nmax_rank = 3")
    assert (night(shop, 2, ten_bots), "head_collapse" in tripped(shop)) == (3, True)
    before = shop.merchant().live().summary.links
    assert night(shop, 2) == 0
    assert shop.merchant().live().summary.links < before / 4


def test_a_slow_decline_alerts_and_is_stopped_before_it_has_halved(shop, webhook):
    shop.configure(CATALOG + "recent_nights = 1\nkeep_releases = 1")
    codes = [
        night(shop, 1 + step, lambda files, step=step: keep_share(files.similarity, 0.82**step))
        for step in range(1, 5)
    ]
    assert (codes[:2], codes[-1], tripped(shop)) == ([0, 0], 3, {"decline"})
    assert "warning from decline" in webhook.titles()[0]
    assert night(shop, 6) == 0


def test_a_bot_on_the_first_night_warns_and_is_not_learnt(site):
    assert night(site, 1, bot) == 0
    check = site.checks()["busiest_page"]
    assert (check.status, check.sample[0]["item"] in check.message) == ("warned", True)
    assert any(check.message in note for note in site.status()[1]["notes"])
    assert night(site, 2) == 0


def test_one_accept_lets_a_retrained_model_through_but_no_other_export(shop):
    assert night(shop, 2, similarity(shuffled(1))) == 3
    assert (shop("accept", "acme", "--reason", "retrained").code, shop.live()) == (0, day(2))
    assert night(shop, 2) == 3


def test_accept_waives_every_audit_that_the_coverage_setting_governs(site):
    site.configure('audits.coverage = "block"\nalgorithm = "sampling"\ncoverage_threshold = 1')
    assert (night(site, 1), "bound_gap" in tripped(site)) == (3, True)
    assert (site("accept", "acme", "--reason", "good enough").code, site.live()) == (0, day(1))


def test_an_accept_whose_rerun_is_blocked_teaches_nothing(shop):
    assert night(shop, 2, lambda files: stock(files, 0)) == 3
    assert (shop("accept", "acme", "--reason", "closing down").code, shop.live()) == (3, day(1))
    ended = shop("accept", "acme", "--reason", "really")
    assert (ended.code, "empty_table cannot be accepted" in ended.text) == (2, True)
    assert (night(shop, 3, lambda files: stock(files, 0.3)), tripped(shop)) == (3, {"sold_out"})


def test_a_rollback_holds_when_another_file_changes(shop):
    assert (night(shop, 2), shop("rollback", "acme").code) == (0, 0)
    for number in (2, 3):
        assert night(shop, number, lambda files: stock(files, 0.99), like=2) == 3
        assert "similarity export of" in shop.checks()["rolled_back"].message
    rolled_back = shop.root / "exports/acme" / str(day(2))
    assert (
        night(shop, 4, lambda files: shutil.copy(rolled_back / "traffic.csv", files.traffic)) == 0
    )


def rewrite_summary(release, **values):
    Summary.read(release.folder).model_copy(update=values).write(release.folder)


def test_a_rerun_after_an_upgrade_is_not_unchanged_and_ruin_is_still_seen(shop):
    assert "nothing changed" in shop.night(1).text
    rewrite_summary(shop.merchant().live(), recsub_version=None, measures={})
    assert (night(shop, 2, lambda files: stock(files, 0.03)), tripped(shop)) == (3, {"sold_out"})
    assert (shop.night(1).code, shop.merchant().live().number) == (0, 3)
    assert shop.merchant().live().summary.recsub_version


def test_a_rerun_with_more_memory_after_a_fallback_is_not_unchanged(shop):
    live = shop.merchant().live()
    settings = live.summary.settings | {"memory_limit": "850MB"}
    rewrite_summary(live, fallback="It did not fit.", settings=settings)
    shop.configure(CATALOG + 'memory_limit = "1000MB"')
    assert "nothing changed" in shop.night(1).text
    shop.configure(CATALOG + 'memory_limit = "1500MB"')
    assert (shop.night(1).code, shop.merchant().live().number) == (0, 2)


def test_an_export_of_unknown_age_has_not_passed(shop, monkeypatch):
    from recsub.tasks import steps

    screen = steps.screen.fn

    def screen_undated(night, job):
        job.summary.inputs["traffic"].modified = None
        screen(night, job)

    monkeypatch.setattr(steps.screen, "fn", screen_undated)
    night(shop, 2, bot)
    assert shop.checks()["freshness"].status == "skipped"


def test_whatever_a_merchant_can_make_block_can_be_accepted():
    assert [name for name, audit in AUDITS.items() if audit.severity and not audit.accept] == []
