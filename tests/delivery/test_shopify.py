"""Shopify as a destination, from the commands to the shop's metafields."""

import copy
import datetime as dt
import os
import signal
import sys
import threading
from subprocess import DEVNULL, Popen

import polars as pl
import pytest

from recsub.shopify.links import by_product
from recsub.shopify.ownership import Ownership
from recsub.shopify.products import Products
from recsub.workspace.alerting.alerts import Services
from recsub.workspace.monitor import watch
from recsub.workspace.store.state import now
from tests.delivery.helpers import go_to, live_links, sku_of, use_shop
from tests.delivery.shop import CLIENT_ID, CLIENT_SECRET, TOKEN, user_error
from tests.nights.helpers import PATIENCE, day, most_linked, stored_text

DOWN = (500, "", {})


def push(site, *more, code=0):
    ended = site("shopify", "push", "acme", *more)
    assert ended.code == code, ended.text
    return ended.text


def shopify_status(site):
    return site.status()[1]["destinations"][0]


def edit(shop, product, links=None):
    """As a merchandiser would. Returns the links."""
    shop.products[product].links = links or list(shop.products)[-2:]
    return shop.products[product].links


def test_nights_fill_the_shop_and_send_only_what_changed(site, shop, caplog):
    caplog.set_level("DEBUG")
    ended = site.good_night(4)
    first = live_links(site, shop)
    assert shop.links() == first
    assert shop.written == len(first) > 50
    assert shop.definition
    assert shop.calls["validated"] > 0 or not shop.schema

    shop.calls.clear()
    assert "unchanged" in site.night(4).text
    assert shop.written == len(first)
    assert set(shop.calls) <= {"token", "StartBulk", "PollBulk", "validated"}

    shop.version = "2027-01"
    site.good_night(5)
    assert "2027-01" in site.checks()["delivery"].message
    second = live_links(site, shop)
    changed = [each for each in first | second if first.get(each) != second.get(each)]
    assert shop.links() == second
    assert 0 < shop.written - len(first) == len(changed) < len(second)
    assert "Shopify has the live release." in site("status").text
    for secret in (CLIENT_ID, CLIENT_SECRET, "shpat_"):
        assert secret not in stored_text(site.root) + ended.text + caplog.text


def test_rollback_and_withdraw_reach_it_and_a_page_without_links_is_cleared(site, shop):
    push(site)
    smaller = shop.links()
    assert site("rollback", "acme").code == 0
    assert shop.links() == live_links(site, shop)
    assert shop.links().keys() - smaller.keys()
    assert site("rollback", "acme", "--to", day(3)).code == 0
    assert shop.links() == smaller

    item = most_linked(site)
    (gone,) = [each.id for each in shop.products.values() if item in each.skus]
    edit(shop, edited := next(each for each in smaller if each != gone), [gone])
    ended = site("withdraw", "acme", item)
    assert shop.links() == live_links(site, shop) | {edited: [gone]}
    assert [each for each, links in shop.links().items() if gone in links] == [edited]
    assert f"still lead to a withdrawn item: '{shop.products[edited].handle}'" in ended.text


def test_hand_edits_survive_and_are_reported(site, shop):
    early, raced, late, *_ = sorted(live_links(site, shop))
    edits = {early: edit(shop, early)}
    shop.before("Set", lambda: edits.update({raced: edit(shop, raced)}))
    push(site)
    edits[late] = edit(shop, late, shop.products[late].links[::-1])
    go_to(site, 2)
    said = push(site)
    assert shop.links() == live_links(site, shop) | edits
    for text in (said, site("status").text):
        assert all(repr(shop.products[each].handle) in text for each in edits)
    assert not shopify_status(site)["behind"]

    shop.products[late].links = None  # That hands it back.
    push(site)
    assert shop.products[late].links == live_links(site, shop)[late]


def test_a_hand_edit_just_before_a_page_is_cleared_survives(site, shop):
    after = live_links(site, shop)
    go_to(site, 2)
    push(site)
    emptied, edits = min(shop.links().keys() - after.keys()), {}
    go_to(site, 3)
    shop.before("Read", lambda: edits.update({emptied: edit(shop, emptied)}))
    push(site)
    assert shop.links() == after | edits != after


def test_overwriting_and_putting_it_all_back(site, shop):
    third = live_links(site, shop)
    go_to(site, 2)
    second = live_links(site, shop)
    no_head = min(shop.products.keys() - second.keys() - third.keys())
    for product in (min(third), min(second.keys() - third.keys()), no_head):
        edit(shop, product)
    first_state = copy.deepcopy(shop.links())
    use_shop(site, shop, 'shopify_hand_edits = "overwrite"')
    push(site)
    assert shop.links() == second | {no_head: first_state[no_head]}
    go_to(site, 3)
    push(site)

    before = shop.links()
    assert "clear" in site("shopify", "restore", "acme", "--dry-run").text
    assert shop.links() == before
    shop.before("Delete", None, *[DOWN] * 6)
    assert site("shopify", "restore", "acme").code == 1
    site("status", "--alert")
    assert shop.links() == first_state

    assert "has its old links back" in site("rollback", "acme").text
    assert shop.links() == first_state
    assert (shopify_status(site)["on_hold"], shopify_status(site)["behind"]) == (True, False)
    push(site)
    assert shop.links() == second | {no_head: first_state[no_head]}


def test_a_dry_run_writes_nothing(site, shop):
    wanted = live_links(site, shop)
    edit(shop, min(wanted))
    lines = [line.split() for line in push(site, "--dry-run").splitlines()]
    handles = [shop.products[each].handle for each in (max(wanted), *wanted[max(wanted)])]
    assert ["write", handles[0], "-", *handles[1:]] in lines
    assert [line[1] for line in lines if line[0] == "keep"] == [shop.products[min(wanted)].handle]
    assert not (site.root / "state/shopify").exists()

    use_shop(site, shop, "shopify_dry_run = true")
    assert "products would change" in site("rollback", "acme").text
    assert "shopify_dry_run is on" in push(site, code=2)
    assert not shopify_status(site)["behind"]
    assert (shop.written, shop.definition) == (0, False)


@pytest.mark.parametrize(("refuses", "prunes"), [(True, False), (False, False), (True, True)])
def test_products_that_are_deleted_midway(site, shop, refuses, prunes):
    shop.refuses_dead_targets, shop.prunes_dead_targets = refuses, prunes
    wanted = live_links(site, shop)
    sources = sorted(wanted)
    linked = [{t for s in part for t in wanted[s]} for part in (sources[:25], sources[25:])]
    # A page that is still to be sent, and one that is linked from both sides of the moment.
    gone = [sources[30], min(linked[0] & linked[1] - {sources[30]})]
    sku = sku_of(shop, gone[0])
    shop.after("Set", lambda: [shop.delete(each) for each in gone] and None)
    said = push(site)
    assert shop.links() == live_links(site, shop)
    assert sku in said
    assert "by hand" not in said


def test_a_5xx_before_and_after_a_batch_took_effect(site, shop):
    shop.before("Set", DOWN, DOWN)
    shop.after("Set", None, DOWN)
    assert "by hand" not in push(site)
    assert shop.links() == live_links(site, shop)
    assert shop.written == len(shop.links())


def test_an_outage_leaves_it_partly_behind_until_the_watch_comes(site, shop, webhook):
    go_to(site, 1)
    push(site)
    first = shop.links()
    go_to(site, 3)
    third = live_links(site, shop)
    left = sum(first.get(each) != third.get(each) for each in first | third) - 25
    shop.before("Set", None, *[DOWN] * 6)
    assert f"still lacks the changes to {left} pages" in push(site, code=1)
    status = shopify_status(site)
    assert (status["behind"], status["releases_behind"], status["pending_pages"]) == (True, 2, left)
    assert "Shopify is 2 releases behind" in site("status").text
    assert "Shopify is behind" in webhook.titles()[-1]

    site("status", "--alert")
    assert shop.links() == third
    assert not shopify_status(site)["behind"]
    assert len(webhook.received) == 2


def test_the_watch_finishes_a_rollback_that_was_killed(site, shop):
    push(site)
    go_to(site, 2)
    assert shopify_status(site)["behind"]
    site("status", "--alert")
    assert shop.links() == live_links(site, shop)
    calls = shop.calls.total()
    site("status", "--alert")
    assert shop.calls.total() == calls


def test_a_kill_between_batches(site, shop):
    shop.bulk_seconds, started = 0, threading.Event()

    def kill():
        started.wait(PATIENCE)
        os.kill(process.pid, signal.SIGKILL)
        return None, "", {}

    shop.after("Set", None, kill)
    command = [sys.executable, "-m", "recsub", "shopify", "push", "acme"]
    with Popen(command, cwd=site.root, stdout=DEVNULL) as process:
        started.set()
    assert process.returncode == -signal.SIGKILL
    assert len(shop.links()) == 50 < len(live_links(site, shop))
    assert shopify_status(site)["behind"]

    # The next release differs, so what the killed run wrote must be known as recsub's.
    assert "by hand" not in site.good_night(4).text
    assert shop.links() == live_links(site, shop)


def test_a_page_that_is_always_refused_holds_up_no_other(site, shop):
    wanted, fault = live_links(site, shop), shop._fault
    shop._fault = lambda index, given: (
        user_error("INVALID_VALUE", index, "value")
        if given["ownerId"] == min(wanted)
        else fault(index, given)
    )
    said = push(site, code=1)
    assert f"refused the links of '{shop.products[min(wanted)].handle}'" in said
    assert shop.links().keys() == wanted.keys() - {min(wanted)}
    assert shopify_status(site)["pending_pages"] == 1
    assert shop.calls["Set"] == 4


def test_a_watch_that_looks_all_the_time_retries_ever_less_often(site, shop):
    shop.scopes = set()
    push(site, code=1)
    merchant, backoff, start = site.merchant(), watch.Backoff(), now()

    def tries(seconds):
        before = len(shop.operations)
        watch.watch(merchant, start + dt.timedelta(seconds=seconds), Services(), backoff)
        return len(shop.operations) > before

    assert list(filter(tries, range(0, 240, 20))) == [0, 40, 100, 220]
    shop.scopes = {"read_products", "write_products"}
    assert tries(600)
    assert shop.links() == live_links(site, shop)


def test_another_shops_products_change_nothing(site, shop):
    push(site)
    before = shop.links()
    for product in list(shop.products.values())[10:]:
        product.skus = [None]
    assert "are no product of this shop" in push(site, code=1)
    assert shop.links() == before


def test_a_fixed_token_from_a_secret_a_missing_scope_and_an_old_version(site, shop, monkeypatch):
    monkeypatch.setattr("recsub.tasks.services.read_secret", {"shop-token": TOKEN}.__getitem__)
    use_shop(site, shop, credentials='shopify_token = "secret:shop-token"\n')
    shop.scopes = {"read_products"}
    assert "needs the scope write_products" in push(site, code=1)
    shop.scopes, shop.version = {"read_products", "write_products"}, "2027-01"
    assert "API version 2027-01" in push(site)
    assert "API version 2027-01" in site("status").text
    assert shop.links() == live_links(site, shop)
    assert shop.calls["token"] == 0


@pytest.mark.parametrize("damaged", ["ownership", "release"])
def test_damage_stops_it_before_any_write(site, shop, damaged):
    push(site)
    written = shop.written
    go_to(site, 2)
    (ownership,) = site.root.glob("state/shopify/acme/*.json")
    {"ownership": ownership, "release": site.merchant().current / "links.parquet"}[
        damaged
    ].write_text("{")
    assert site("shopify", "push", "acme").code == 1
    assert shop.written == written


def test_several_ids_of_a_product_count_once(tmp_path, client):
    rows = [("a", "b-XL", 1), ("a", "a-XL", 2), ("a-XL", "thing-1", 1), ("a-XL", "7002", 2)]
    rows += [("c", "gone", 1), ("c", "/products/thing-0", 2)]
    links = pl.DataFrame(rows, ["source", "target", "rank"], orient="row")
    links.with_columns(score=1.0, role=pl.lit("fill")).write_parquet(tmp_path / "links.parquet")
    pages = pl.DataFrame({"item": ["a"], "id": [0], "url": [""], "for_sale": [True]})
    pages.write_parquet(tmp_path / "pages.parquet")
    shop = Products.read(client)
    a, b, c = sorted(shop.by_id)
    wanted = by_product(tmp_path, shop, 6)
    assert (wanted.links, wanted.unknown) == ({a: (b, c), c: (a,)}, ["gone"])
    assert by_product(tmp_path, shop, 1).links[a] == (b,)
    assert len(Ownership().plan(shop, wanted.links, overwrite=False).changes) == 2
