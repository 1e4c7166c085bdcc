"""A small shop, and a reader that loads exports as the pipeline does."""

import io
import zipfile
from collections import defaultdict
from functools import partial
from pathlib import Path

import openpyxl

from recsub import identify, sql
from recsub.database import connect
from recsub.settings.exports import ExportSettings

SAMPLES = Path(__file__).parent / "samples"

# Each item's neighbours, best first.
LISTS = {
    "kite": ["007", "café-cup", "7"],
    "007": ["7", "2.50", "kite"],
    "7": ["NA", "kite"],
    "café-cup": ["4E2", "007", "NA"],
    "2.50": ["kite", "4E2", "café-cup"],
    "NA": ["2.50", "7", "007"],
    "4E2": ["café-cup", "NA", "2.50"],
}
SCORES = (0.9, 0.65, 0.25)
PAIRS = [(s, t, SCORES[n]) for s, targets in LISTS.items() for n, t in enumerate(targets)]
VISITS = {"kite": 12500, "007": 3040, "7": 980, "café-cup": 410, "2.50": 75, "NA": 12, "4E2": 3}


class Reader:
    def __init__(self, folder):
        self.folder = folder
        self.db = connect()
        self.dropped = folder / "dropped"
        sql.run(self.db, "read/empty")
        self.db.execute(f"CREATE VIEW named_pairs AS {sql.text('read/named_pairs')}")
        self.set_items(LISTS)

    def set_items(self, items):
        self.db.execute("DELETE FROM items")
        self.db.execute("INSERT INTO items (item) SELECT unnest(?)", [list(items)])

    def write(self, content, name="export.csv"):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def load(self, kind, content, **settings):
        """Read a path, or else the given text or bytes. Remembers the Reading."""
        path = content if isinstance(content, Path) else self.write(content)
        return self.load_from(kind, str(path), **settings)

    def load_from(self, kind, location, **settings):
        loader = partial(identify.load_alone, kind)
        parsed = ExportSettings.parse(settings)
        self.reading = loader(self.db, location, parsed, self.folder / "scratch", self.dropped)
        assert self.reading.rows_read == self.reading.rows_kept + sum(self.reading.dropped.values())
        return self.reading

    def rows(self, query):
        return self.db.execute(query).fetchall()

    def lists(self, content, **settings):
        self.load("similarity", content, **settings)
        found = defaultdict(list)
        query = "FROM named_pairs WHERE source <> target ORDER BY score DESC, target"
        for source, target, _ in self.rows(query):
            found[source].append(target)
        return dict(found)

    def visits(self, content, **settings):
        self.load("traffic", content, **settings)
        return dict(self.rows("SELECT item, visits FROM traffic"))

    def sold_out(self, content, **settings):
        self.load("catalog", content, **settings)
        return {item for (item,) in self.rows("SELECT item FROM catalog WHERE NOT for_sale")}

    @property
    def warnings(self):
        return " ".join(self.reading.warnings)


def lines(header, rows):
    return "".join(f"{line}\n" for line in ([header] if header else []) + list(rows))


def per_pair(header, form):
    """A line for each pair. In `form`: s, t, x (score), d (distance), r (rank), n (row)."""
    return lines(
        header,
        (
            form.format(s=s, t=t, x=x, d=round(1 - x, 2), r=SCORES.index(x) + 1, n=n)
            for n, (s, t, x) in enumerate(PAIRS)
        ),
    )


def per_item(header, form, entry="{t}", between=","):
    """A line for each item. In `form`: s, n, and its entries as `all`, `xs` and `ds`."""

    def joined(form, targets):
        scored = zip(targets, SCORES, strict=False)
        return between.join(form.format(t=t, x=x, d=round(1 - x, 2)) for t, x in scored)

    return lines(
        header,
        (
            form.format(s=s, n=n, all=joined(entry, ts), xs=joined("{x}", ts), ds=joined("{d}", ts))
            for n, (s, ts) in enumerate(LISTS.items())
        ),
    )


def per_page(header, form):
    """A line for each item's visits. In `form`: i, v, and n."""
    return lines(header, (form.format(i=i, v=v, n=n) for n, (i, v) in enumerate(VISITS.items())))


CLEAN = per_pair("source,target,score", "{s},{t},{x}")
TRAFFIC = per_page("item,visits", "{i},{v}")


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def workbook(sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(list(row))
    packed = io.BytesIO()
    book.save(packed)
    return packed.getvalue()
