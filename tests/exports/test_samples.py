"""The sample exports, as they are and saved again in other ways."""

import csv
import io
import tomllib

import pytest

from recsub.cli import main
from recsub.errors import InputError
from recsub.settings.exports import ExportSettings
from tests.exports.helpers import LISTS, SAMPLES, VISITS

FILES = sorted(SAMPLES.iterdir())
RULES = [
    ("pin", "kite", "café-cup"),
    ("block", None, "NA"),
    ("block", "7", None),
    ("block", "007", "2.50"),
]
# An encoding, a separator, a line end, and the letter case of the header.
SAVINGS = [
    ("utf-8-sig", ";", "\r\n", str.upper),
    ("utf-16", "\t", "\r\n", str.title),
    ("utf-16-be", ",", "\n", str.lower),
    ("cp1252", "|", "\r", str.swapcase),
]


def kind_of(path):
    return path.stem.partition("_")[0]


def saved_again(path, encoding, separator, end, case):
    text = path.read_text(encoding="utf-8")
    if path.suffix != ".csv":
        return text.replace("\n", end).encode(encoding)
    rows = list(csv.reader(io.StringIO(text.replace("\n", end), newline="")))
    header = next(row for row in rows if len(row) > 1)
    header[:] = map(case, header)
    out = io.StringIO()
    csv.writer(out, delimiter=separator, lineterminator=end).writerows(rows)
    return out.getvalue().encode(encoding)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_a_sample_reads_the_same_however_it_is_saved(read, path):
    for content in [path, *(saved_again(path, *saving) for saving in SAVINGS)]:
        match kind_of(path):
            case "similarity":
                assert read.lists(content) == LISTS
            case "traffic":
                assert read.visits(content) == VISITS
            case "catalog":
                assert read.sold_out(content) == {"007", "NA", "2.50"}
            case _:
                read.load("rules", content)
                assert read.rows("SELECT action, source, target FROM rules") == RULES


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_inspect_tells_the_kind_and_prints_valid_settings(read, capsys, path):
    assert main(["inspect", str(read.write(path.read_bytes(), "x/y"))]) == 0
    shown, _, pin = capsys.readouterr().out.partition("To pin this in recsub.toml:")
    assert f"read as {kind_of(path)}" in shown
    assert "kite" in shown
    assert getattr(ExportSettings.parse(tomllib.loads(pin)), f"{kind_of(path)}_columns")


def test_inspect_matches_traffic_to_items(capsys):
    paths = [str(SAMPLES / name) for name in ("traffic_ga4.csv", "similarity_pairs.csv")]
    assert main(["inspect", paths[0], "--similarity", paths[1]]) == 0
    assert "35.8% of its visits match 7 of 7 items" in capsys.readouterr().out


def test_the_shared_examples(read, shared):
    folder = shared / "exports"
    best = (
        "SELECT source, list(target ORDER BY s DESC) FROM (SELECT source, target, max(score) AS s"
    )
    best += " FROM named_pairs WHERE source <> target GROUP BY ALL) GROUP BY source ORDER BY source"
    visited = "FROM traffic WHERE visits > 0 ORDER BY item"
    read.load("similarity", folder / "clean/similarity.csv")
    read.load("traffic", folder / "clean/traffic.csv")
    expected = {best: read.rows(best), visited: read.rows(visited)}
    for kind, query in (("similarity", best), ("traffic", visited)):
        for path in (folder / kind).iterdir():
            read.load(kind, path)
            assert read.rows(query) == expected[query], path.name
    sold_out = set((folder / "clean/not_for_sale.txt").read_text(encoding="utf-8").split())
    for path in (folder / "catalog").iterdir():
        assert read.sold_out(path) == sold_out, path.name
    for path in (folder / "refuse").iterdir():
        with pytest.raises(InputError, match=path.name):
            read.load(kind_of(path), path)
