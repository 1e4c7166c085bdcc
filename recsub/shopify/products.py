"""The shop's products as they are now: their related products, and the ids that name them."""

import json
import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self
from urllib.parse import unquote

from recsub.shopify import bulk, queries
from recsub.shopify.client import Client

# Products, each by its gid://shopify/Product/N. An absent metafield is an empty list.
Links = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Product:
    handle: str
    links: Links
    # Of its metafield, or None while it has none.
    digest: str | None

    @classmethod
    def of(cls, node: dict[str, Any]) -> Self:
        field = node["metafield"] or {"value": "[]", "compareDigest": None}
        return cls(node.get("handle", ""), _links(field["value"]), field["compareDigest"])


class Products:
    def __init__(self, lines: Iterable[dict[str, Any]]) -> None:
        self.by_id: dict[str, Product] = {}
        self._by_handle: dict[str, str] = {}
        self._by_name: dict[str, list[str]] = {}
        for line in lines:
            product = line.get("__parentId", line["id"])
            if product == line["id"]:
                self.by_id[product] = Product.of(line)
                self._by_handle[_loosely(line["handle"])] = product
            names = line["id"], line["id"].rpartition("/")[2], line.get("handle"), line.get("sku")
            for name in filter(None, names):
                for spelling in {name, _loosely(name)}:
                    self._by_name.setdefault(spelling, []).append(product)

    @classmethod
    def read(cls, client: Client) -> Self:
        with TemporaryDirectory() as folder:
            bulk.fetch(client, queries.LINKS, path := Path(folder, "links.jsonl"))
            return cls(bulk.lines(path))

    def find(self, item: str, url: str | None = None) -> str | None:
        """The one product that has this id, handle, SKU, variant or URL.

        Where none has it or several do, the `url` that the catalog gave the item decides.
        """
        if feed_id := re.fullmatch(r"shopify_[a-z]{2}_(\d+)_\d+", item, re.IGNORECASE):
            item = f"gid://shopify/Product/{feed_id[1]}"
        named = self._by_name.get(item) or self._by_name.get(_loosely(item), [])
        if len(found := {each for each in named if each in self.by_id}) == 1:
            return found.pop()
        return self._at(item) or self._at(url or "")

    def existing(self, links: Iterable[str]) -> Links:
        """Without the products that were deleted. What is no product's id stays."""
        return tuple(each for each in links if each in self.by_id or not each.startswith("gid://"))

    def name(self, product: str) -> str:
        return self.by_id[product].handle if product in self.by_id else product

    def _at(self, url: str) -> str | None:
        match = re.search(r"(?:^|/)products/([^/]+)/?$", re.split(r"[?#]", url)[0])
        return self._by_handle.get(_loosely(unquote(match[1]))) if match else None


def _loosely(name: str) -> str:
    return unicodedata.normalize("NFC", name).strip().casefold()


def _links(value: str) -> Links:
    """A value that is no list is kept whole, so that it counts as someone else's."""
    with suppress(ValueError):
        if isinstance(links := json.loads(value), list):
            return tuple(map(str, links))
    return (value,)
