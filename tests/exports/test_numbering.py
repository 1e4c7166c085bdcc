"""Ids get their numbers as a Python dict would give them."""

import time

import duckdb
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from recsub import sql
from recsub.database import connect
from recsub.read import numbering
from recsub.read.dictionary import Dictionary
from recsub.read.numbering import Numbering


def numbers(dictionary, texts):
    starts = np.cumsum([0, *map(len, texts)], dtype=np.int32)
    return dictionary.numbers(starts, np.frombuffer(b"".join(texts), np.uint8)).tolist()


def check(batches):
    dictionary, plain = Dictionary(2**30), {b"": -1}
    for texts in batches:
        assert numbers(dictionary, texts) == [plain.setdefault(t, len(plain) - 1) for t in texts]
    starts, data, _ = dictionary.known
    stored = [data[starts[n] : starts[n + 1]].tobytes() for n in range(dictionary.count)]
    assert stored == list(plain)[1:]


# Texts that differ in one byte, or only in their length, around the ends of 8-byte words.
NEAR = st.builds(
    lambda before, byte, after: b"\0" * before + byte + b"\0" * after,
    st.integers(0, 17),
    st.sampled_from([b"", b"\1", b"\xff"]),
    st.integers(0, 9),
)


@settings(derandomize=True, deadline=None)
@given(st.lists(st.lists(NEAR | st.binary(max_size=30), max_size=80), max_size=5))
def test_near_twins_get_their_own_numbers(batches):
    check(batches)


def test_numbers_outlast_growing():
    drawn = np.random.default_rng(0).integers(200_000, size=(30, 10_000))
    check([[b"https://shop.example/p/%d" % n for n in batch] for batch in drawn])


def test_pairs_come_back_whole_and_in_order(monkeypatch):
    store = numbering._store

    def store_late(*arguments):
        time.sleep(0.2)  # The stream has moved on, and uses its memory for other rows.
        store(*arguments)

    monkeypatch.setattr(numbering, "_store", store_late)
    db = connect()
    db.execute("""
        CREATE TABLE given AS
        SELECT 'é' || i // 7 AS source, if(i % 11 = 0, NULL, 'é' || i * i % 90001) AS target, i
        FROM range(400000) AS _(i)
    """)
    pairs = Numbering(db)
    for part in ("i < 300000", "false", "i >= 300000"):
        pairs.add(db.table("given").filter(part))
    assert pairs.rows == 400_000
    assert sql.table(db, "read/named_pairs").fetchall() == db.table("given").fetchall()
    assert db.sql("SELECT count(*) - count(DISTINCT item) FROM items").fetchall() == [(0,)]


@pytest.mark.parametrize(
    ("score", "kind"),
    [
        ("if(i < 2900000, 1, error('No.'))", duckdb.InvalidInputException),
        ("if(i < 2900000, '1', 'Out of Memory Error')::DOUBLE", duckdb.ConversionException),
    ],
)
def test_a_late_error_keeps_its_kind(score, kind):
    db = connect()
    pairs = Numbering(db)
    with pytest.raises(kind):
        pairs.add(db.sql(f"SELECT 'a', 'b', {score} FROM range(3000000) AS _(i)"))
    assert pairs.rows


def test_ids_take_no_more_memory_than_duckdb_may():
    db = connect()
    db.execute("SET memory_limit = '100MB'")
    rows = "SELECT 'a', repeat('x', 100) || i % {}, 1 FROM range(1000000) AS _(i)"
    Numbering(db).add(db.sql(rows.format(1000)))
    with pytest.raises(MemoryError):
        Numbering(db).add(db.sql(rows.format(1_000_000)))
