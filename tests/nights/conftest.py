import threading

import pytest

from tests.nights.helpers import Site, Webhook, bypass_prefect


@pytest.fixture
def events(monkeypatch, tmp_path_factory):
    return bypass_prefect(monkeypatch, tmp_path_factory.getbasetemp() / "prefect-home")


@pytest.fixture
def site(tmp_path, capsys, events):
    return Site(tmp_path / "the workspace", capsys)


@pytest.fixture
def webhook(monkeypatch, events):
    """A loopback webhook, set as the default alert channel."""
    with Webhook() as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        monkeypatch.setenv("RECSUB_ALERTS", server.url)
        yield server
        server.shutdown()
