"""A shop of shirts in three sizes, and a way to find pages without solving."""

import random
from collections import Counter

from recsub import identify, sql
from recsub.database import connect
from recsub.settings.solve import Settings
from tests.pipeline.helpers import write_csv

SIZES = "LMS"
FEED = "id,item_group_id,title,link,availability"


def write_shirts(folder, products=24, sold_out=(), gone=(), sign=1):
    """The sizes of a shirt are each other's best candidates, and share one URL."""
    names = [f"P{number:02}" for number in range(products)]
    rng = random.Random(0)
    near = {p: {q: rng.uniform(0.2, 0.9) for q in rng.sample(names, 9)} | {p: 0.99} for p in names}
    ids = [(p, f"{p}-{size}") for p in names for size in SIZES if f"{p}-{size}" not in gone]
    pairs = [
        (s, t, 1 + sign * near[p][q]) for p, s in ids for q, t in ids if q in near[p] and s != t
    ]
    visits = {p: 900 - 20 * n if n < products // 3 else 12 for n, p in enumerate(names)}
    sizes = Counter(p for p, _ in ids)
    catalog = [
        (
            i,
            p,
            f"Shirt {p}",
            f"https://a.example/p/{p}",
            "out of stock" if i in sold_out else "in stock",
        )
        for p, i in ids
    ]
    return {
        "similarity": write_csv(folder / "similarity.csv", "source,target,score", pairs),
        "traffic": write_csv(
            folder / "traffic.csv", "item,visits", [(i, 3 * visits[p] // sizes[p]) for p, i in ids]
        ),
        "catalog": write_csv(folder / "catalog.csv", FEED, catalog),
    }


class Identified:
    """Some items, joined to a catalog's text."""

    def __init__(self, folder, items, catalog=None, **settings):
        self.folder, self.db, self.settings = folder, connect(), Settings(**settings)
        sql.run(self.db, "read/empty")
        self.db.execute("INSERT INTO items (item) SELECT unnest(?)", [list(items)])
        if catalog:
            self.load("catalog", catalog)
        else:
            identify.find_pages(self.db, self.settings)

    def load(self, kind, text):
        path = self.folder / f"{kind}-export.csv"
        path.write_text(text, encoding="utf-8")
        reading = identify.load_alone(kind, self.db, str(path), self.settings, *[self.folder] * 2)
        self.warnings = " ".join(reading.warnings)

    def rows(self, query):
        return self.db.execute(query).fetchall()

    @property
    def merged(self):
        """The ids of each page that has several."""
        query = (
            "SELECT list(item ORDER BY item) FROM ids GROUP BY id HAVING count(*) > 1 ORDER BY id"
        )
        return [ids for (ids,) in self.rows(query)]

    def matches(self, urls):
        """The name of the page that each URL's visits go to, or None."""
        self.load("traffic", "page,views\n" + "".join(f"{u},{2**n}\n" for n, u in enumerate(urls)))
        visits = self.rows("SELECT item, visits::BIGINT FROM traffic")
        found = {url: item for item, v in visits for n, url in enumerate(urls) if v >> n & 1}
        return {url: found.get(url) for url in urls}
