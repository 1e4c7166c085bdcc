"""Seeded shops that look real, for the demo and the benchmarks.

Items lie on a shelf, category by category. An item's candidates are drawn from its own stretch of
the shelf, and a few from the rest, with popular items more likely.
"""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import NormalDist
from tempfile import TemporaryDirectory
from typing import Any, Literal

import numpy as np
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from numpy.typing import NDArray

from recsub import sql
from recsub.database import connect

Integers = NDArray[np.int64]
Floats = NDArray[np.float64]
Columns = dict[str, NDArray[Any]]

# With log-normal popularity of this spread, 20% of the items hold 80% of it.
_SPREAD = 2 * NormalDist().inv_cdf(0.8)
_MEDIAN_VISITS = 40
_SHARE_IN_CATEGORY = 0.85
_CHUNK_ROWS = 1_000_000
# One random stream per purpose, so that a night changes nothing but its own draws.
_SHELF, _SKUS, _POPULARITY, _CATALOG, _VISITS, _LISTS, _ORDERS = range(7)
_ORDER_DAYS = 30
# The chance that a line is its order's last.
_LAST_LINE = 0.3

_KINDS = (
    "Mug, Lamp, Backpack, Rug, Teapot, Notebook, Candle, Blanket, Vase, Jacket, Clock, Basket, "
    "Mirror, Apron, Cushion, Planter, Shawl, Bowl, Stool, Wallet, Kettle, Towel, Lantern, Tray"
)
_STYLES = (
    "Classic, Nordic, Rustic, Compact, Vintage, Everyday, Coastal, Studio, Heritage, Alpine, "
    "Urban, Meadow, Harbour, Minimal, Festive, Woodland"
)
_COLOURS = "Sage, Navy, Ochre, Ivory, Charcoal, Coral, Teal, Sand, Plum, Rust, Olive, Sky Blue"
_SIZES = "Mini, Small, Medium, Large, Extra Large"


@dataclass(frozen=True)
class Exports:
    similarity: Path
    traffic: Path
    catalog: Path


@dataclass(frozen=True)
class Shop:
    """A shop's recipe. The same recipe and night always give the same files."""

    items: int
    # Distinct candidates per item. A small shop has at most a third of its items in a list.
    candidates: int = 20
    seed: int = 0
    # The URLs are on the host `<name>.example`.
    name: str = "shop"
    sold_out_share: float = 0.03
    # An item is drawn as a candidate in proportion to its popularity to this power.
    popularity_bias: float = 0.6
    # Each night draws this share of the candidates again, and shakes scores and visits.
    churn: float = 0.02
    noise: float = 0.03

    def __post_init__(self) -> None:
        if self.items < 10 or self.candidates < 1:
            raise ValueError("a shop needs at least 10 items, and 1 candidate for each")

    def write(
        self, folder: Path, file_format: Literal["csv", "parquet"] = "csv", night: int = 0
    ) -> Exports:
        """Write one night's similarity, traffic and catalog into `folder`."""
        folder.mkdir(parents=True, exist_ok=True)
        names = ("similarity", "traffic", "catalog")
        files = Exports(*(folder / f"{name}.{file_format}" for name in names))
        with (
            TemporaryDirectory(dir=folder, prefix=".parts-") as parts,
            connect(Path(parts, "spill")) as db,
        ):
            # Left alone, DuckDB keeps much of the output in memory to write it in order.
            db.execute("SET memory_limit = '400MiB'; SET threads = 2")
            db.register("items", self._items(night))
            _save(db.sql(sql.text("generate/traffic")), files.traffic)
            _save(self._catalog(db), files.catalog)
            _save(self._similarity(db, night, Path(parts)), files.similarity)
        return files

    def write_orders(
        self, folder: Path, file_format: Literal["csv", "parquet"] = "csv", night: int = 0
    ) -> None:
        """Write a catalog, and the orders of the 30 days up to a night, into `folder`."""
        folder.mkdir(parents=True, exist_ok=True)
        days = [self._orders(day) for day in range(night, night + _ORDER_DAYS)]
        with connect() as db:
            db.register("items", self._items(night))
            _save(self._catalog(db), folder / f"catalog.{file_format}")
            db.register("lines", {key: np.concatenate([d[key] for d in days]) for key in days[0]})
            _save(db.sql(sql.text("generate/orders")), folder / f"orders.{file_format}")

    def _orders(self, day: int) -> Columns:
        """An order starts with a popular item, and goes on with its neighbours on the shelf."""
        random, count = self._random(_ORDERS, day), self.items // 10 + 1
        pull = np.append(0, np.cumsum(self._popularity))
        first = np.searchsorted(pull, random.uniform(0, pull[-1], count), "right") - 1
        order = np.repeat(np.arange(count), random.geometric(_LAST_LINE, count))
        near, starts = first[order], self._category_starts
        low = np.maximum(near - self.candidates, starts[self._category[near]])
        high = np.minimum(near + self.candidates + 1, starts[self._category[near] + 1])
        pull = np.append(0, np.cumsum(self._popularity**self.popularity_bias))
        item = np.searchsorted(pull, random.uniform(pull[low], pull[high]), "right") - 1
        item = np.where(np.diff(order, prepend=-1), near, np.clip(item, low, high - 1))
        return {
            "number": order + day * count,
            "day": np.full(len(order), day),
            "sku": self._sku[item],
        }

    def _random(self, *stream: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, *stream])

    @property
    def _list_length(self) -> int:
        return min(self.candidates, self.items // 3)

    @cached_property
    def _category_starts(self) -> Integers:
        """Where each category starts on the shelf, and where the last ends."""
        count = max(2, min(round(self.items**0.5 / 2), self.items // (4 * self._list_length)))
        ends = np.cumsum(self._random(_SHELF).uniform(1, 2, count))
        return np.array(np.rint(np.append(0, ends) / ends[-1] * self.items), dtype=np.int64)

    @cached_property
    def _category(self) -> Integers:
        sizes = np.diff(self._category_starts)
        return np.repeat(np.arange(len(sizes)), sizes)

    @cached_property
    def _sku(self) -> Integers:
        first: int = 10 ** len(str(self.items))
        return first + self._random(_SKUS).permutation(self.items)

    @cached_property
    def _popularity(self) -> Floats:
        # Even quantiles, as plain draws would miss 80/20 by far in a small shop.
        quantiles = (self._random(_POPULARITY).permutation(self.items) + 0.5) / self.items
        return np.exp(np.fromiter(map(NormalDist(0, _SPREAD).inv_cdf, quantiles), np.float64))

    def _items(self, night: int) -> Columns:
        shake = self._random(_VISITS, night).lognormal(0, self.noise, self.items)
        random = self._random(_CATALOG)
        return {
            "sku": self._sku,
            "category": self._category,
            "visits": np.rint(_MEDIAN_VISITS * self._popularity * shake).astype(np.int64),
            "variety": random.integers(2**31, size=self.items),
            "sold_out": random.permutation(self.items) < round(self.sold_out_share * self.items),
        }

    def _catalog(self, db: DuckDBPyConnection) -> DuckDBPyRelation:
        words = {"kinds": _KINDS, "styles": _STYLES, "colours": _COLOURS, "sizes": _SIZES}
        lists = {name: text.split(", ") for name, text in words.items()}
        sql.run(db, "generate/catalog", host=f"{self.name}.example", **lists)
        return db.table("catalog")

    def _similarity(self, db: DuckDBPyConnection, night: int, parts: Path) -> DuckDBPyRelation:
        """The lists pass through files of numbers, so that memory holds one chunk of them."""
        pull = np.append(0, np.cumsum(self._popularity**self.popularity_bias))
        by_sku = np.argsort(self._sku)
        step = max(1, _CHUNK_ROWS // self._list_length)
        files = []
        for start in range(0, self.items, step):
            db.register("chunk", self._lists(by_sku[start : start + step], pull, start, night))
            files.append(str(parts / f"{start}.parquet"))
            db.table("chunk").write_parquet(files[-1])
        db.read_parquet(files).create_view("pairs")
        return db.sql(sql.text("generate/similarity"))

    def _lists(self, sources: Integers, pull: Floats, chunk: int, night: int) -> Columns:
        """The candidates of some sources, best first."""
        random = self._random(_LISTS, chunk)
        shape = (len(sources), self._list_length)
        place, quality = random.random((2, *shape))
        for _ in range(night):
            again = random.random(shape) < self.churn
            place[again], quality[again] = random.random((2, int(again.sum())))

        starts, category = self._category_starts, self._category[sources]
        own = (starts[category], starts[category + 1])
        shelf = (np.zeros_like(sources), np.full_like(sources, self.items))
        inside = min(round(_SHARE_IN_CATEGORY * shape[1]), int(np.diff(starts).min()) - 1)
        near = _draw(pull, place[:, :inside], within=own, without=(sources, sources + 1))
        far = _draw(pull, place[:, inside:], within=shelf, without=own)
        targets = np.hstack([near, far])

        # Engines that learn from shoppers score popular items higher.
        logit = 2.4 * quality - 1.4 + 0.35 * np.log(self._popularity[targets])
        logit[:, inside:] -= 1.2
        shake = self._random(_LISTS, chunk, night + 1).normal(1, self.noise, shape)
        scores = np.clip(shake / (1 + np.exp(-logit)), 0.0001, 0.9999)
        order = np.argsort(-scores, axis=1)
        return {
            "source": np.repeat(self._sku[sources], shape[1]),
            "target": self._sku[np.take_along_axis(targets, order, axis=1)].ravel(),
            "score": np.take_along_axis(scores, order, axis=1).round(4).ravel(),
        }


def _draw(
    pull: Floats,
    place: Floats,
    within: tuple[Integers, Integers],
    without: tuple[Integers, Integers],
) -> Integers:
    """For each row of `place`, distinct items from a stretch of the shelf that has a gap in it.

    `pull` is the running total of the items' weights. The stretch is cut into slices of equal
    weight, one per column, and `place` in [0, 1) picks a point in each slice.
    """
    start, end, gap_start, gap_end = (bound[:, None] for bound in (*within, *without))
    count = place.shape[1]
    column = np.arange(count)
    gap, gap_pull = gap_end - gap_start, pull[gap_end] - pull[gap_start]
    point = pull[start] + (column + place) / count * (pull[end] - pull[start] - gap_pull)
    point += gap_pull * (point >= pull[gap_start])
    item = np.searchsorted(pull, point, side="right") - 1
    # With the gap closed, move each repeat on to the next item, and keep the last ones in range.
    item -= gap * (item >= gap_end)
    item = np.minimum(np.maximum.accumulate(item - column, axis=1), end - gap - count) + column
    return np.asarray(item + gap * (item >= gap_start), dtype=np.int64)


def _save(table: DuckDBPyRelation, path: Path) -> None:
    if path.suffix == ".csv":
        table.write_csv(str(path), header=True)
    else:
        table.write_parquet(str(path))
