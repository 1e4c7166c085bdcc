"""Random shops in random containers and shapes, and random damage to them."""

import csv
import gzip
import io
import json
import random
from contextlib import suppress
from urllib.parse import quote

import polars as pl
import pytest
import zstandard

from recsub.errors import InputError
from tests.exports.helpers import SAMPLES, workbook, zipped

ID_FORMS = ["{}", "00{}", "SKU-{}", "{}.10", "{}E2", "thé-{}", "item_{}", "900719925474099{}"]


def shop(rng):
    forms = rng.sample(ID_FORMS, rng.choice([1, 1, 4]))
    items = [rng.choice(forms).format(n) for n in rng.sample(range(1, 9999), rng.randint(8, 30))]
    lists = {
        item: rng.sample([other for other in items if other != item], rng.randint(2, 5))
        for item in items
    }
    return lists, {item: rng.randint(1, 10 ** rng.randint(1, 6)) for item in items}


def similarity_table(rng, lists):
    scored = {s: [(t, round(0.95 - n / 7, 4)) for n, t in enumerate(ts)] for s, ts in lists.items()}
    pairs = [(s, t, x, n) for s, ts in scored.items() for n, (t, x) in enumerate(ts)]
    rng.shuffle(pairs)
    cell = rng.choice([",".join, "|".join, " ".join, repr, json.dumps, list])
    scored_cell = rng.choice(
        [
            repr,
            lambda ts: json.dumps(dict(sorted(ts))),
            lambda ts: " ".join(f"{t}:{x}" for t, x in ts),
            lambda ts: [{"id": t, "score": x} for t, x in ts],
        ]
    )
    return rng.choice(
        [
            (["source", "target", "score"], [(s, t, x) for s, t, x, _ in pairs]),
            (["query_id", "id", "distance"], [(s, t, 2 - x) for s, t, x, _ in pairs]),
            (["Product", "Similar product", "Rank"], [(s, t, n) for s, t, _, n in pairs]),
            (
                ["sku", *(f"rec_{n}" for n in range(5))],
                [[s, *ts, *[None] * 5][:6] for s, ts in lists.items()],
            ),
            (["item", "neighbours"], [(s, cell(ts)) for s, ts in lists.items()]),
            (["item", "neighbours"], [(s, scored_cell(ts)) for s, ts in scored.items()]),
        ]
    )


def traffic_table(rng, visits):
    forms = rng.choice([["{}"], ["/products/{}", "https://a.example/de/products/{}/?x=1#y"]])
    rows = []
    for item, count in visits.items():
        part = rng.randint(0, count)
        name = item if forms == ["{}"] else quote(item)
        rows += [(rng.choice(forms).format(name), n, 1) for n in (part, count - part)]
    return [rng.choice(["Page", "item"]), rng.choice(["Views", "clicks"]), "Users"], rows


def as_text(rng, header, rows):
    out = io.StringIO()
    separator = rng.choice(",;\t|")
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    writer = csv.writer(
        out, delimiter=separator, quoting=quoting, lineterminator=rng.choice(["\n", "\r\n"])
    )
    writer.writerows(rng.choice([[], [["An export"], []], [["# made today"]]]))
    writer.writerow(header)
    for row in rows:
        comma = separator == ";"
        writer.writerow(str(c).replace(".", ",") if comma and type(c) is float else c for c in row)
    return out.getvalue().encode(
        rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
    )


def as_parquet(rng, header, rows):
    out = io.BytesIO()
    pl.DataFrame(rows, schema=header, orient="row").write_parquet(out)
    return out.getvalue()


def as_json(rng, header, rows):
    records = [dict(zip(header, row, strict=True)) for row in rows]
    return rng.choice([json.dumps(records), "\n".join(map(json.dumps, records))]).encode()


def as_workbook(rng, header, rows):
    return workbook({"A": [header, *([str(c) if type(c) is list else c for c in r] for r in rows)]})


def saved(rng, header, rows):
    order = rng.sample(range(len(header)), len(header))
    save = rng.choice([as_text, as_text, as_text, as_parquet, as_json, as_workbook])
    content = save(rng, [header[i] for i in order], [[row[i] for i in order] for row in rows])
    packs = [gzip.compress, zstandard.compress, lambda data: zipped({"a": data})]
    return rng.choice([bytes] * 5 + packs)(content)


def check_shop(read, seed):
    rng = random.Random(seed)
    lists, visits = shop(rng)
    assert read.lists(saved(rng, *similarity_table(rng, lists))) == lists
    assert read.visits(saved(rng, *traffic_table(rng, visits))) == visits


def mangled(rng, content):
    data = bytearray(content)
    for _ in range(rng.choice([1, 1, 3, 20])):
        at = rng.randrange(len(data) + 1)
        junk = rng.choice([rng.randbytes(rng.randint(0, 3)), bytes([rng.choice(b'",\n[]{}\0:\\')])])
        data[at : at + rng.choice([0, 1, 1, 1, 1, 9, 9999])] = junk
    return bytes(data)


def check_damage(read, seed):
    rng = random.Random(seed)
    lists, visits = shop(rng)
    sample = rng.choice(sorted(SAMPLES.iterdir()))
    for kind, content in (
        (sample.stem.partition("_")[0], sample.read_bytes()),
        ("similarity", saved(rng, *similarity_table(rng, lists))),
        ("traffic", saved(rng, *traffic_table(rng, visits))),
    ):
        with suppress(InputError):
            read.load(kind, mangled(rng, content))


@pytest.mark.parametrize("seed", range(12))
def test_a_random_shop_reads_back_the_same(read, seed):
    check_shop(read, seed)


@pytest.mark.parametrize("seed", range(12))
def test_mangled_bytes_give_a_result_whose_rows_add_up_or_a_refusal(read, seed):
    check_damage(read, seed)
