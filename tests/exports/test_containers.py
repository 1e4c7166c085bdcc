import bz2
import gzip
import hashlib
import lzma

import pytest
import zstandard

from recsub.errors import ConfigError, InputError, InputNotReadyError
from recsub.read import checksum, limits, locate
from tests.exports.helpers import CLEAN, LISTS, PAIRS, TRAFFIC, VISITS, per_pair, workbook, zipped

DATA = CLEAN.encode()
HEADER, *ROWS = CLEAN.splitlines(keepends=True)
JSONL = per_pair("", '{{"source":"{s}","target":"{t}","score":{x}}}')
PACKED = {
    "gzip": gzip.compress(DATA),
    "zstd": zstandard.compress(DATA[:99]) + zstandard.compress(DATA[99:]),
    "bzip2": bz2.compress(DATA),
    "xz": lzma.compress(DATA),
    "zip": zipped(
        {"__MACOSX/._a.csv": b"\0\5", "README.txt": "Hi", "a/a.csv.gz": gzip.compress(DATA)}
    ),
    "xlsx": workbook({"A": [("source", "target", "score"), *PAIRS]}),
}


@pytest.mark.parametrize("kind", PACKED)
def test_packed_files_are_read_whole_and_refused_when_cut(read, kind):
    assert read.lists(PACKED[kind]) == LISTS
    assert read.reading.checksum == hashlib.sha256(PACKED[kind]).hexdigest()
    with pytest.raises(InputError, match=r"export\.csv is cut short"):
        read.lists(PACKED[kind][:-7])


@pytest.mark.parametrize(
    "content",
    [
        CLEAN[:-8],
        CLEAN[:-5],
        CLEAN + 'kite,"N',
        JSONL[:-9],
        '{"a": ["b"], "b": ["a"',
        b"PAR1\0\0",
        CLEAN.encode("utf-16")[:-1],
        "<rss><item><id>1</id></item>",
    ],
    ids=range(8),
)
def test_a_file_cut_short_is_refused(read, content):
    with pytest.raises(InputError, match="cut short"):
        read.lists(content, max_unreadable_share=1)


def test_parts_may_differ_in_container_and_column_order(read):
    read.write(HEADER + "".join(ROWS[:9]), "a [1]/part-00000.csv")
    turned = "".join(",".join(row.strip().split(",")[::-1]) + "\n" for row in [HEADER, *ROWS[9:]])
    read.write(gzip.compress(turned.encode()), "a [1]/part-00001.csv.gz")
    for name, content in {"part-00002.csv": "", "part-00003.csv": HEADER, "_SUCCESS": ""}.items():
        read.write(content, f"a [1]/{name}")
    for location in ("a [1]", "a [1]/part-*", "a*"):
        assert read.lists(read.folder / location) == LISTS
        assert read.reading.checksum == checksum(str(read.folder / location))
        assert read.reading.warnings == []
        assert str(read.folder) not in read.reading.model_dump_json()


def test_a_literal_name_wins_over_a_pattern(read):
    read.write("junk", "a1.csv")
    assert read.lists(read.write(CLEAN, "a[1].csv")) == LISTS


@pytest.mark.parametrize("marker", ["_temporary/0/x", "part-00001.csv.tmp", "_started_12"])
def test_a_folder_that_is_being_written_is_not_ready(read, marker):
    read.write(CLEAN, "out/part-00000.csv")
    read.write("", f"out/{marker}")
    with pytest.raises(InputNotReadyError, match="unfinished"):
        locate(str(read.folder / "out"))


def test_a_missing_export_is_not_ready(read):
    with pytest.raises(InputNotReadyError, match="does not exist"):
        read.lists(read.folder / "nothing*")


def test_a_part_that_differs_is_never_skipped(read):
    read.write(TRAFFIC, "days/2026-01-01.csv")
    read.write(TRAFFIC, "days/2026-01-02.csv")
    assert read.visits(read.folder / "days") == {item: 2 * n for item, n in VISITS.items()}
    read.write("Quota exceeded\n", "days/2026-01-03.csv")
    with pytest.raises(InputError, match="2026-01-03"):
        read.visits(read.folder / "days")


@pytest.mark.parametrize(
    "content",
    [CLEAN.replace("café", "чашка").encode("cp1251"), DATA + b"caf\xe9,kite,1\n"],
    ids=range(2),
)
def test_an_encoding_that_cannot_be_told_is_refused(read, content):
    with pytest.raises(InputError, match="similarity_encoding"):
        read.lists(content)


def test_settings_for_the_container(read):
    content = ("a~b\n" + CLEAN.replace(",", "~")).encode("mac_roman")
    settings = {"similarity_separator": "~", "similarity_header_line": 2}
    assert read.lists(content, similarity_encoding="mac_roman", **settings) == LISTS
    with pytest.raises(ConfigError, match="no encoding"):
        read.lists(content, similarity_encoding="klingon")


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: zstandard.compress(b"a" * 2**26), "expands"),
        (lambda: zipped({"a.csv": b"a" * 2**26}), "expands"),
        (lambda: gzip.compress(gzip.compress(gzip.compress(gzip.compress(DATA)))), "packed more"),
        (lambda: "a," * 30_000 + "\n", "columns"),
        (lambda: "a" * 2**21, "longer than"),
        (lambda: '{"a": ["' + "a" * 2**22, "longer than"),
        (lambda: "[" * 100_000, "nested"),
        (lambda: '{"id":' * 50 + "1" + "}" * 50, "nested"),
        (lambda: "<a>" * 50, "nested"),
        (lambda: '<!DOCTYPE a [<!ENTITY b "c">]><a><item><id>&b;</id></item></a>', "entities"),
        (lambda: "<!DOCTYPE html><p>Sign in", "web page"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(50), "xls"),
    ],
    ids=range(12),
)
def test_limits_and_wrong_formats(read, monkeypatch, make, cause):
    monkeypatch.setattr(limits, "LINE_CHARACTERS", 2**20)
    with pytest.raises(InputError, match=cause):
        read.lists(make())


def test_nothing_is_left_behind(read):
    read.lists(PACKED["zip"])
    read.visits(TRAFFIC + "/products/kite,1\n")
    tables = {name for (name,) in read.rows("SHOW TABLES")}
    exports = {"items", "order_lines", "pairs", "named_pairs", "products", "rules", "vectors"}
    assert tables == exports | {"aliases", "catalog", "details", "ids", "traffic"}
    assert list((read.folder / "scratch").iterdir()) == []
    assert not read.dropped.exists()


def test_a_copy_beside_a_file_is_not_added_to_it(read):
    read.write(TRAFFIC, "traffic.csv")
    read.write(gzip.compress(TRAFFIC.encode()), "traffic.csv.gz")
    with pytest.raises(InputError, match="copies"):
        read.visits(read.folder / "traffic*")
    assert read.visits(read.folder / "traffic*", traffic_sheet="traffic.csv.gz") == VISITS
