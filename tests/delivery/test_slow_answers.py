"""An answer that never falls silent and never ends."""

import logging
import socketserver
import threading
from contextlib import closing, suppress

import pytest

from recsub.shopify import bulk, queries
from recsub.shopify.client import Client, Credentials, ShopifyError
from recsub.shopify.products import Products
from tests.servers import running


@pytest.fixture(params=[b"X-Header: ", b"\r\n"], ids=["in the header", "in the body"])
def trickling(request):
    over = threading.Event()

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with suppress(OSError):
                self.request.sendall(b"HTTP/1.1 200 OK\r\n" + request.param)
                while not over.wait(0.01):
                    self.request.sendall(b" ")

    with running(socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler)) as server:
        yield f"http://127.0.0.1:{server.server_address[1]}"
        over.set()


def test_a_call_ends(trickling, clock, monkeypatch):
    monkeypatch.setattr("recsub.shopify.client.ANSWER_SECONDS", 0.05)
    client = Client(trickling, Credentials(token="shpat_1"))
    with closing(client), pytest.raises(ShopifyError, match=r"TimeoutError.*6 tries"):
        client.call(queries.DEFINITION, "read_products")


def test_a_download_ends_and_the_client_goes_on(trickling, open_shop, client, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(bulk, "PATIENCE_SECONDS", 0.3)
        patch.setattr(open_shop, "bulk_seconds", 0)
        patch.setattr(open_shop, "files", trickling)
        with pytest.raises(ShopifyError, match="download did not end"):
            Products.read(client)
    assert len(Products.read(client).by_id) == 3


def test_the_signed_url_of_a_result_is_not_logged(client, caplog):
    with caplog.at_level(logging.INFO):
        Products.read(client)
    assert "graphql.json" in caplog.text
    assert "s1gnature" not in caplog.text
