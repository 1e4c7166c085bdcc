"""DuckDB's reading of regular rows gives what Python's reading of every row does."""

import csv
import io
import json
import math
import random
from functools import partial

import pytest

from recsub.errors import InputError
from recsub.read import cells, limits
from recsub.read.tables.table import Table
from tests.exports.helpers import lines

ODD_IDS = [
    *("-1", "nan", "NA", "None", "", " pad ", "77.0", "2.50", "6.03195E+18", "#REF!", "Total"),
    *("...", "null", "a b", "x->y", "a=b", "[x]", "c"),
    *("it's", 'a"b', "a,b", "a|b", "x:1", "(x)", "é ü", "'007", "two\nlines", "item", "\xa0z"),
]
ODD_SCORES = ["nan", "", "high", "3.4028235e38", "1e-3", "-2", "0,5", "1.234", "7", "1_0", "12%"]
ODD_LINES = ["", "# a note", "Made by our tool", '"open,1', "a,b,c,d,e,f,g,h,i,j", "{", "[1]", ","]


def as_csv(header, rows, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows([header, *rows])
    return out.getvalue()


def pairs(lists, **dialect):
    rows = [(s, t, x) for s, entries in lists for t, x in entries]
    return as_csv(["source", "target", "score"], rows, **dialect)


def in_a_cell(entry, between, around, lists):
    rows = [
        (s, around % between.join(entry.format(t=t, x=x) for t, x in entries))
        for s, entries in lists
    ]
    return as_csv(["item", "related"], rows, lineterminator="\n")


def number(score):
    try:
        return json.loads(score)
    except ValueError:
        return score or None


def json_lines(record, lists):
    lists = [(s, [(t, number(x)) for t, x in entries]) for s, entries in lists]
    return lines("", (json.dumps(record(s, entries)) for s, entries in lists))


def personalize(source, entries):
    output = {"recommendedItems": [t for t, _ in entries], "scores": [x for _, x in entries]}
    return {"input": {"itemId": source}, "output": output, "error": None}


def records(source, entries):
    return {"sku": source, "related": [{"score": x, "id": t} for t, x in entries]}


WRITERS = {
    "pairs": pairs,
    "quoted pairs": partial(pairs, quoting=csv.QUOTE_ALL, delimiter=";"),
    "pairs in order": lambda lists: as_csv(
        ["source", "target"], [(s, t) for s, entries in lists for t, _ in entries]
    ),
    "numbered": lambda lists: as_csv(
        ["item", *(f"{name}_{n}" for n in range(1, 5) for name in ("rec", "score"))],
        [(s, *(cell for entry in entries for cell in entry)) for s, entries in lists],
    ),
    "beside": lambda lists: as_csv(
        ["item", "related", "scores"],
        [(s, *(" ".join(entry[i] for entry in es) for i in (0, 1))) for s, es in lists],
    ),
    "bars": partial(in_a_cell, "{t}", "|", "%s"),
    "commas": partial(in_a_cell, "{t}", ", ", "%s"),
    "id:score": partial(in_a_cell, "{t}:{x}", " ", "%s"),
    "NumPy": partial(in_a_cell, "'{t}'", " ", "[%s]"),
    "Python pairs": partial(in_a_cell, "('{t}', {x})", ", ", "[%s]"),
    "Spark rows": partial(in_a_cell, "Row(item='{t}', rating={x})", ", ", "[%s]"),
    "PostgreSQL": partial(in_a_cell, "{t}", ",", "{%s}"),
    "JSON cell": partial(in_a_cell, '{{"score":{x},"id":"{t}"}}', ",", "[%s]"),
    "Personalize": partial(json_lines, personalize),
    "records": partial(json_lines, records),
    "structs": partial(json_lines, records),
}
REGULAR = 12


def random_lists(rng, odd):
    """Lists whose first few are regular. In the rest, that share of the values are odd."""
    ids = [
        rng.choice(["{}", "sku-{}"]).format(n) if rng.random() < odd else str(n)
        for n in range(70, 110)
    ]
    ids = ids if rng.random() < 0.5 else [f"p{item}" for item in ids]
    lists = []
    for place, source in enumerate(ids):

        def maybe(value, others, place=place):
            return rng.choice(others) if place >= REGULAR and rng.random() < odd else value

        size = maybe(rng.randint(2, 4), [0, 1])
        scores = sorted((rng.randint(1, 99) / 100 for _ in range(size)), reverse=True)
        entries = [(maybe(rng.choice(ids), ODD_IDS), maybe(str(x), ODD_SCORES)) for x in scores]
        lists.append((maybe(source, ODD_IDS), entries))
    return lists


def write(read, shape, rng, odd):
    content = WRITERS[shape](random_lists(rng, odd))
    if shape == "structs":
        path = read.folder / "structs.parquet"
        columns = "{sku: 'VARCHAR', related: 'STRUCT(score FLOAT, id VARCHAR)[]'}"
        query = f"FROM read_json(?, columns = {columns}, ignore_errors = true)"
        read.db.sql(query, params=[str(read.write(content))]).write_parquet(str(path))
        return path
    rows = content.splitlines(keepends=True)
    ending = "\r\n" if rows[0].endswith("\r\n") else "\n"
    for _ in range(rng.randint(0, 4) if odd else 0):
        line = rng.choice([*ODD_LINES, rows[0].strip(), f"{ending}Category,Items,Share"])
        rows.insert(rng.randrange(len(rows) // 2, len(rows)), line + ending)
    return read.write("".join(rows))


def outcome(read, path):
    samples = read.dropped / "similarity.csv"
    samples.unlink(missing_ok=True)
    try:
        reading = read.load("similarity", path, max_unreadable_share=1)
    except InputError as error:
        return str(error)
    places = [row[:3] for row in csv.reader(samples.open())] if samples.exists() else []
    tables = [
        read.rows(f"{rows} ORDER BY ALL") for rows in ("FROM named_pairs", "SELECT item FROM items")
    ]
    return reading.rows_kept, reading.dropped, places, *tables


def by_python_alone(monkeypatch):
    monkeypatch.setattr(Table, "scan", property(lambda _: None, lambda *_: None))


@pytest.fixture
def python_rows(monkeypatch):
    """The lines that Python reads after the sample."""
    found, copy = [], cells._copy

    def counted(export, part, rows, *others):
        copy(export, part, (found.append(row[0]) or row for row in rows), *others)

    monkeypatch.setattr(cells, "_copy", counted)
    monkeypatch.setattr(limits, "SAMPLE_ROWS", REGULAR)
    return found


@pytest.mark.parametrize("shape", WRITERS)
def test_both_ways_give_the_same_pairs_and_counts(read, monkeypatch, python_rows, shape, seeds=2):
    for seed in range(seeds):
        odd = 0.08 if seed else 0
        path = write(read, shape, random.Random(f"{shape} {seed}"), odd)
        fast = outcome(read, path)
        assert odd or (not python_rows and fast[0] > 80)
        with monkeypatch.context() as patch:
            by_python_alone(patch)
            assert outcome(read, path) == fast, seed
        assert python_rows or isinstance(fast, str)


def test_python_reads_only_the_top_and_the_bad_rows_with_the_one_after(read, python_rows):
    rows = [f"a{n % 50},b{n},0.5" for n in range(1000)]
    rows[300], rows[700] = "a1,b1,0.5,x", '"a2","two\nlines",0.5'
    reading = read.load("similarity", lines("source,target,score", rows))
    assert (reading.rows_kept, reading.dropped) == (999, {"too many fields": 1})
    assert python_rows == [2, 302, 303, 702, 704]


def test_traffic_with_a_total_is_read_by_duckdb_too(read, python_rows):
    content = lines("item,visits", ["kite,1"] * 100 + ["", "Made by our tool"])
    assert read.visits(content) == {"kite": 100}
    assert python_rows == [2, 103]


def test_a_titled_table_below_is_not_read_though_its_lines_are_regular(read, python_rows):
    rows = [f"a{n},b{n},0.5" for n in range(100)]
    below = [",,", "By category,,", "Category,Items,Share", "Toys,12,0.4", "Cups,3,0.1"]
    reading = read.load("similarity", lines("source,target,score", rows + below))
    assert (reading.rows_kept, reading.dropped) == (100, {"below the table": 3, "note": 1})


def test_a_list_that_numpy_shortened_is_unreadable(read, python_rows):
    rows = [f"{n},[{n + 1} {n + 2} {n + 3}]" for n in range(100)]
    reading = read.load("similarity", lines("item,related", [*rows, "100,[1 2 ... 8 9]"]))
    assert (reading.rows_kept, reading.dropped) == (300, {"list cut short": 1})


@pytest.mark.parametrize(
    ("header", "usual", "odd", "expected"),
    [
        ("source,target,score", "{n},{m},0.5", "5,77.0,0.5", ("5", "77", 0.5)),
        ("source,target,score", "{n},{m}.0,0.5", "kite,7.0,0.5", ("kite", "7.0", 0.5)),
        ("item,related", "{n},{m}|3", "500,77.0|1", ("500", "77", 1 / math.log2(3))),
        ("item,related", "a{n},a{m}", "b,a1|a2", ("b", "a1", 1 / math.log2(3))),
        ("source,target,score", "a{n},a{m},500", "a5,b,1.234", "decimals or thousands"),
        ("source,target,score", "a{n},a{m},0.5", r'a5,"b \"x\" c",0.5', ("a5", 'b "x" c', 0.5)),
    ],
)
def test_a_row_is_read_alike_in_the_sample_and_below_it(
    read, python_rows, header, usual, odd, expected
):
    rows = [usual.format(n=n, m=n + 1) for n in range(100)]
    first, last = (
        outcome(read, read.write(lines(header, r))) for r in ([odd, *rows], [*rows, odd])
    )
    if isinstance(expected, str):
        assert expected in first
        assert expected in last
    else:
        assert first == last
        assert pytest.approx(expected) in last[3]
