"""Sends changes to the related-products metafield."""

import json
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from recsub.shopify import queries
from recsub.shopify.client import Client, ShopifyError
from recsub.shopify.ownership import Change
from recsub.shopify.products import Product

# The most that metafieldsSet takes. Deletions go in as few, to follow their check closely.
BATCH = 25
_READ, _WRITE = "read_products", "write_products"

# Why each was not made.
Refusals = dict[Change, str]


def enable_definition(client: Client) -> list[str]:
    """Turn the standard metafield on, if it is off. Returns what went wrong."""
    if client.call(queries.DEFINITION, _READ)["metafieldDefinition"]:
        return []
    errors = client.call(queries.ENABLE, _WRITE)["standardMetafieldDefinitionEnable"]["userErrors"]
    return [
        f"The related-products metafield could not be turned on: {client.quote(error['message'])}. "
        "Installing Shopify's Search & Discovery app does that too."
        for error in errors
        if error["code"] != "TAKEN"
    ]


def send(client: Client, changes: Sequence[Change]) -> Iterator[tuple[list[Change], Refusals]]:
    """After each batch, the changes that were made and those that were refused."""
    for write, clears in ((_set, False), (_clear, True)):
        chosen = [change for change in changes if bool(change.new) != clears]
        for start in range(0, len(chosen), BATCH):
            yield _send_batch(client, write, chosen[start : start + BATCH])


def _send_batch(
    client: Client, write: Callable[[Client, list[Change]], Refusals], batch: list[Change]
) -> tuple[list[Change], Refusals]:
    """A batch is all or nothing, so it is sent again without what was refused."""
    refused: Refusals = {}
    while batch and (faults := write(client, batch)):
        refused |= faults
        batch = [change for change in batch if change not in faults]
    return batch, refused


def _set(client: Client, batch: list[Change]) -> Refusals:
    inputs = [
        _identifier(change)
        | {"type": queries.TYPE, "value": json.dumps(change.new), "compareDigest": change.digest}
        for change in batch
    ]
    answer = client.call(queries.SET, _WRITE, metafields=inputs)
    return _refusals(client, batch, answer["metafieldsSet"]["userErrors"])


def _clear(client: Client, batch: list[Change]) -> Refusals:
    """metafieldsDelete compares no digest, so the values are read again just before."""
    nodes = client.call(queries.READ, _READ, ids=[change.product for change in batch])["nodes"]
    digests = {node["id"]: Product.of(node).digest for node in nodes if node}
    if changed := [change for change in batch if digests.get(change.product) != change.digest]:
        return dict.fromkeys(changed, "it was changed meanwhile")
    answer = client.call(queries.DELETE, _WRITE, metafields=list(map(_identifier, batch)))
    return _refusals(client, batch, answer["metafieldsDelete"]["userErrors"])


def _identifier(change: Change) -> dict[str, str | None]:
    return {"ownerId": change.product, "namespace": queries.NAMESPACE, "key": queries.KEY}


def _refusals(client: Client, batch: list[Change], errors: list[dict[str, Any]]) -> Refusals:
    by_index = {str(index): change for index, change in enumerate(batch)}
    refused = {}
    for error in errors:
        said, path = client.quote(error["message"]), error["field"] or []
        if len(path) < 2 or path[1] not in by_index:
            raise ShopifyError(f"Shopify refused a batch of links: {said}.")
        refused[by_index[path[1]]] = said
    return refused
