import shutil
from contextlib import closing
from pathlib import Path

import polars as pl
import pytest

from recsub.cli import main
from recsub.shopify.client import Client, Credentials
from tests.delivery import shop as mock
from tests.delivery.helpers import SPLIT, products_of, use_shop
from tests.nights.helpers import Site, bypass_prefect, day


@pytest.fixture(scope="session")
def schema():
    """Shopify's, where it lies beside the checkout. Without it the mock validates nothing."""
    path = Path(__file__).resolve().parents[3] / "shared/shopify/admin_2026-10.json.gz"
    return mock.load_schema(path) if path.exists() else None


@pytest.fixture(scope="session")
def three_nights(tmp_path_factory):
    """A workspace with no destination. Its third night has a smaller head."""
    site = Site(tmp_path_factory.mktemp("three-nights"))
    with pytest.MonkeyPatch.context() as patch:
        bypass_prefect(patch, tmp_path_factory.getbasetemp() / "prefect-home")
        for number, split in enumerate([SPLIT, SPLIT, "head_page_share = 0.35"], 1):
            site.configure(split)
            site.export(day(number))
            assert main(["run", "--date", str(day(number)), "--workspace", str(site.root)]) == 0
    return site.root


@pytest.fixture
def site(three_nights, tmp_path, capsys, events):
    return Site(shutil.copytree(three_nights, tmp_path / "the workspace", symlinks=True), capsys)


@pytest.fixture
def clock(monkeypatch):
    monkeypatch.setattr("recsub.shopify.client.time", clock := mock.Clock())
    return clock


@pytest.fixture
def open_shop(clock, schema, monkeypatch):
    """An empty shop, whose credentials are in the environment."""
    monkeypatch.setenv("SHOP_ID", mock.CLIENT_ID)
    monkeypatch.setenv("SHOP_SECRET", mock.CLIENT_SECRET)
    with mock.serving(mock.Shop([], clock, schema)) as shop:
        yield shop


@pytest.fixture
def shop(open_shop, site):
    """The shop of `site`, which has not been sent anything yet."""
    items = pl.read_parquet(site.merchant().current / "pages.parquet")["item"]
    open_shop.products = {each.id: each for each in products_of(items)}
    use_shop(site, open_shop)
    return open_shop


@pytest.fixture
def client(open_shop):
    open_shop.products = {each.id: each for each in products_of("abc")}
    credentials = Credentials(client_id=mock.CLIENT_ID, client_secret=mock.CLIENT_SECRET)
    with closing(Client(open_shop.address, credentials)) as client:
        yield client
