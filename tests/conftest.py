from pathlib import Path

import pytest
from hypothesis import settings

from tests.nights.helpers import Site, Webhook, bypass_prefect
from tests.servers import running

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of public data sets and sample exports, where it lies beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("../shared is absent")
    return folder


@pytest.fixture
def events(monkeypatch, tmp_path_factory):
    return bypass_prefect(monkeypatch, tmp_path_factory.getbasetemp() / "prefect-home")


@pytest.fixture
def site(tmp_path, capsys, events):
    return Site(tmp_path / "the workspace", capsys)


@pytest.fixture
def webhook(monkeypatch, events):
    """A loopback webhook, set as the default alert channel."""
    with running(Webhook()) as server:
        monkeypatch.setenv("RECSUB_ALERTS", server.url)
        yield server
