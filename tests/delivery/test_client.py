"""Credentials, pacing, retries and bulk queries, on a simulated clock."""

from contextlib import closing

import graphql
import pytest

from recsub.errors import ConfigError
from recsub.settings.merchant import MerchantSettings
from recsub.shopify import bulk, metafields, queries
from recsub.shopify.client import THROTTLE_SECONDS, Client, Credentials, ShopifyError
from recsub.shopify.ownership import Change
from recsub.shopify.products import Products
from tests.delivery.shop import CLIENT_ID, CLIENT_SECRET, TOKEN, Product, failure, parse


def enable(client):
    return client.call(queries.ENABLE, "write_products")


def test_the_schema_judges_the_queries_and_the_answers(shared, open_shop, client):
    texts = [text for text in vars(queries).values() if isinstance(text, str)]
    sent = [text for text in texts if text.startswith(("{", "query", "mutation"))]
    assert len(sent) == 10
    assert [graphql.validate(open_shop.schema, parse(text)) for text in sent] == [[]] * 10

    with pytest.raises(ShopifyError):
        client.call(queries.ENABLE.replace("code", "field code").replace("Type", "type"), "-")
    next(iter(open_shop.products.values())).status = "NO_SUCH_STATUS"
    with pytest.raises(ShopifyError):
        client.call(queries.START_BULK, "-", query=queries.CATALOG)
    assert len(open_shop.violations) == 2
    assert "NO_SUCH_STATUS" in open_shop.violations[1]
    open_shop.violations.clear()


def test_it_paces_itself_by_the_reported_cost(open_shop, client, clock):
    open_shop.available = 30
    for _ in range(23):
        enable(client)
    assert open_shop.calls["throttled"] == 0
    assert clock.seconds == pytest.approx(2, abs=0.25)


def test_it_waits_out_throttling_that_reports_no_cost(open_shop, client):
    open_shop.available, open_shop.reports_cost = 0, False
    open_shop.before("Enable", (429, "", {"Retry-After": "0.01"}))
    for _ in range(15):
        enable(client)
    assert open_shop.calls["throttled"] > 0
    assert open_shop.points == 150


def test_throttling_is_not_waited_out_for_ever(open_shop, client, clock):
    open_shop.before("Enable", *[(429, "", {"Retry-After": "86400"})] * 50)
    with pytest.raises(ShopifyError, match="throttled"):
        enable(client)
    assert THROTTLE_SECONDS <= clock.seconds <= THROTTLE_SECONDS + 60


@pytest.mark.parametrize(
    "answer",
    [
        (503, "", {}),
        (None, "", {}),
        (200, "<html>", {}),
        (200, failure("INTERNAL_SERVER_ERROR"), {}),
    ],
)
def test_what_can_pass_is_retried_for_a_while(open_shop, client, answer):
    open_shop.before("Enable", *[answer] * 8)
    with pytest.raises(ShopifyError, match="6 tries failed"):
        enable(client)
    enable(client)
    assert open_shop.calls["Enable"] == 9


@pytest.mark.parametrize(
    ("status", "body", "said"),
    [
        (402, "", "frozen"),
        (403, "", "scope write_products"),
        (404, "", "no such shop"),
        (423, "", "locked"),
        (200, failure("ACCESS_DENIED"), "scope write_products"),
        (200, failure("MAX_COST_EXCEEDED"), "MAX_COST_EXCEEDED"),
        (
            200,
            failure("OTHER", f"Bad {CLIENT_SECRET} shpat_granted1 here"),
            r"Bad \.\.\. \.\.\. here",
        ),
    ],
)
def test_what_cannot_pass_is_named_and_not_retried(open_shop, client, status, body, said):
    open_shop.before("Enable", (status, body, {}))
    with pytest.raises(ShopifyError, match=said):
        enable(client)
    assert open_shop.calls["Enable"] == 1


def test_the_credentials_reach_only_the_shop(open_shop, client):
    open_shop.before("token", (302, "", {"Location": open_shop.files + "/bulk/0.jsonl"}))
    open_shop.before("Enable", (302, "", {"Location": open_shop.files + "/bulk/0.jsonl"}))
    for _ in range(2):
        with pytest.raises(ShopifyError, match="do not follow"):
            enable(client)
    assert open_shop.downloads == []
    Products.read(client)
    (headers,) = open_shop.downloads
    assert "shpat" not in headers
    assert CLIENT_SECRET not in headers + repr(Credentials(client_secret=CLIENT_SECRET))


def test_a_token_is_renewed_before_it_expires_and_when_it_is_revoked(open_shop, client, clock):
    enable(client)
    enable(client)
    clock.sleep(open_shop.token_seconds - 10)
    enable(client)
    assert (open_shop.calls["token"], open_shop.calls["401"]) == (2, 0)
    open_shop.tokens = dict.fromkeys(open_shop.tokens, 0)
    enable(client)
    assert (open_shop.calls["token"], open_shop.calls["401"]) == (3, 1)


@pytest.mark.parametrize(
    ("credentials", "said"),
    [
        (Credentials(token="shpat_wrong"), "refused the access token"),
        (Credentials(token="shpat_wrong\nmore"), "holds a space"),
        (Credentials(client_id=CLIENT_ID, client_secret="shpss_wrong"), "client id and secret"),
    ],
)
def test_wrong_credentials_are_not_quoted(open_shop, credentials, said):
    client = Client(open_shop.address, credentials)
    with closing(client), pytest.raises(ShopifyError, match=said) as caught:
        enable(client)
    assert "wrong" not in str(caught.value)
    assert open_shop.calls.total() <= 1


def test_an_app_of_another_organization(open_shop, client):
    open_shop.before("token", (400, {"error": "shop_not_permitted"}, {}))
    with pytest.raises(ShopifyError, match="one organization"):
        enable(client)


def test_a_bulk_query_outlasts_a_queue_a_failure_and_half_a_result(open_shop, client):
    open_shop.busy, open_shop.cut_downloads = 3, 1
    open_shop.bulk_endings = [("FAILED", "INTERNAL_SERVER_ERROR")]
    assert Products.read(client).by_id.keys() == open_shop.products.keys()
    assert len(open_shop.operations) == 3


def test_a_bulk_query_that_never_ends_is_cancelled(open_shop, client, clock, monkeypatch):
    monkeypatch.setattr(bulk, "PATIENCE_SECONDS", 120)
    open_shop.bulk_seconds = float("inf")
    with pytest.raises(ShopifyError, match="did not end in 2 minutes"):
        Products.read(client)
    assert clock.seconds < 140
    assert open_shop.calls["CancelBulk"] == 1


def test_a_missing_scope_is_named(open_shop, client):
    open_shop.scopes = set()
    with pytest.raises(ShopifyError, match="scope read_products"):
        Products.read(client)
    assert len(open_shop.operations) == 1


def test_a_batch_that_is_too_large_is_an_error(open_shop, client, monkeypatch):
    monkeypatch.setattr(metafields, "BATCH", 26)
    one, other, _ = open_shop.products
    with pytest.raises(ShopifyError, match="refused a batch"):
        list(metafields.send(client, [Change(one, (), (other,), None)] * 26))


def test_every_name_of_a_product_finds_it(open_shop, client):
    mug, cup = Product(11, "blå-mug", ["MUG-1", "both", "12"]), Product(12, "cup", [None, "both"])
    open_shop.products = {mug.id: mug, cup.id: cup}
    shop = Products.read(client)
    names = [
        *("11", mug.id, "blå-mug", "MUG-1", "mug-1", "110", "gid://shopify/ProductVariant/111"),
        "shopify_US_11_110",
        "https://shop.example/products/bl%C3%A5-mug?variant=110",
        "/da/collections/all/products/bla\u030a-mug/",
    ]
    assert {name: shop.find(name) for name in names} == dict.fromkeys(names, mug.id)
    assert [shop.find(name) for name in ("both", "12", "/pages/cup", "gone")] == [None] * 4
    assert shop.find("both", "https://shop.example/products/cup") == cup.id


def settings(**values):
    given = {"similarity": "s", "traffic": "t", "shopify": "acme", "shopify_token": "env:T"}
    return MerchantSettings.parse(given | values)


@pytest.mark.parametrize("shop", ["acme", "Acme.myshopify.com", "https://acme.myshopify.com/"])
def test_the_ways_to_name_a_shop(shop):
    assert settings(shopify=shop).shopify == "https://acme.myshopify.com"


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({"links_per_page": 11}, "at most 10"),
        ({"shopify": "www.acme.example"}, "NAME.myshopify.com"),
        ({"shopify": "acme.myshopify.com.example"}, "NAME.myshopify.com"),
        ({"shopify": "http://acme.myshopify.com"}, "NAME.myshopify.com"),
        ({"shopify_token": TOKEN}, "does not belong in this file"),
        ({"shopify_token": None, "shopify_client_id": "env:I"}, "shopify_client_secret"),
        ({"mirror": f"sftp://me:{TOKEN}@files.example/links"}, "does not belong in this file"),
        ({"mirror": "s3://links/{merchant}"}, "Each merchant gets a folder"),
    ],
)
def test_mistakes_in_the_settings(values, said):
    with pytest.raises(ConfigError, match=said) as caught:
        settings(**values)
    assert TOKEN not in str(caught.value)
