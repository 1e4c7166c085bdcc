"""Runs a bulk query, and downloads its whole result or nothing."""

import json
import logging
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import httpx

from recsub.shopify import queries
from recsub.shopify.client import RETRY_DELAYS, Client, PassingError, ShopifyError, missing_scope

# For a free place, the query and the download together.
PATIENCE_SECONDS = 3600
_LONGEST_POLL = 15
_SCOPE = "read_products"

# httpx logs each URL at INFO, and whoever has a result's signed URL can read the shop's products.
logging.getLogger("httpx").addFilter(lambda record: "signature=" not in record.getMessage().lower())


def fetch(client: Client, query: str, path: Path) -> None:
    """Save a line of JSON for each product and each variant, in no order."""
    deadline = client.now() + PATIENCE_SECONDS
    for delay in (*RETRY_DELAYS[:2], None):
        try:
            ended = _await(client, _start(client, query, deadline), deadline)
            _download(client, ended["url"], path, deadline)
            _require_whole(path, int(ended["rootObjectCount"]))
            return
        except PassingError as error:
            if delay is None:
                raise ShopifyError(f"{error} 3 tries failed.") from None
            client.pause(delay)


def lines(path: Path) -> Iterator[dict[str, Any]]:
    with path.open("rb") as file:
        yield from (json.loads(line) for line in file if line.strip())


def _polls(client: Client, deadline: float) -> Iterator[None]:
    pause = 1
    while client.now() < deadline:
        yield
        client.pause(pause)
        pause = min(2 * pause, _LONGEST_POLL)


def _start(client: Client, query: str, deadline: float) -> str:
    for _ in _polls(client, deadline):
        started = client.call(queries.START_BULK, _SCOPE, query=query)["bulkOperationRunQuery"]
        if not (errors := started["userErrors"]):
            return str(started["bulkOperation"]["id"])
        if errors[0]["code"] != "OPERATION_IN_PROGRESS":
            said = client.quote(errors[0]["message"])
            if "access denied" in said.lower():
                raise missing_scope(_SCOPE)
            raise ShopifyError(f"Shopify refused the bulk query: {said}.")
    raise _too_slow("The app's other bulk queries")


def _await(client: Client, operation: str, deadline: float) -> dict[str, Any]:
    for _ in _polls(client, deadline):
        found: dict[str, Any] = (
            client.call(queries.POLL_BULK, _SCOPE, id=operation)["bulkOperation"] or {}
        )
        status, code = found.get("status"), found.get("errorCode")
        if status == "COMPLETED":
            return found
        if code == "ACCESS_DENIED":
            raise missing_scope(_SCOPE)
        if status in ("FAILED", "CANCELED", "EXPIRED"):  # Its partial result is of no use.
            kind = ShopifyError if status == "CANCELED" else PassingError
            why = f" ({code})" if code else ""
            raise kind(f"Shopify's bulk query ended as {status}{why}.")
    with suppress(ShopifyError):
        client.call(queries.CANCEL_BULK, _SCOPE, id=operation)
    raise _too_slow("Shopify's bulk query")


def _download(client: Client, url: str | None, path: Path, deadline: float) -> None:
    """From another host, which gets no token. The URL is signed, so it is not shown."""
    path.write_bytes(b"")
    if url is None:  # Nothing matched.
        return

    def save(http: httpx.Client) -> None:
        with path.open("wb") as file, http.stream("GET", url, follow_redirects=True) as response:
            if response.status_code != 200:
                raise PassingError(f"The bulk result gave HTTP {response.status_code}.")
            file.writelines(response.iter_bytes())

    try:
        client.within(deadline - client.now(), save)
    except TimeoutError:
        raise _too_slow("The bulk result's download") from None
    except (httpx.HTTPError, httpx.InvalidURL) as error:
        cause = type(error).__name__
        raise PassingError(f"The bulk result was not downloaded ({cause}).") from None


def _require_whole(path: Path, expected: int) -> None:
    try:
        found = sum("__parentId" not in line for line in lines(path))
    except ValueError:
        raise PassingError("The bulk result has a line that is not JSON.") from None
    if found < expected:
        raise PassingError(f"The bulk result has {found:,} of the {expected:,} products.")


def _too_slow(what: str) -> ShopifyError:
    return ShopifyError(f"{what} did not end in {PATIENCE_SECONDS // 60} minutes.")
