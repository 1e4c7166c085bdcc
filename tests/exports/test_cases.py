"""Small exports of kinds that were once misread, each with its right result."""

import csv
import json
import re
import tomllib
from collections import Counter
from pathlib import Path

import pytest

from recsub.cli import main
from recsub.database import connect

FOLDER = Path(__file__).parents[3] / "shared" / "cases"
LIST = FOLDER / "cases.toml"
CASES = tomllib.loads(LIST.read_text(encoding="utf-8")) if LIST.exists() else {}


class Result:
    """A release, with a check for each key of a case."""

    def __init__(self, out, case):
        self.out, self.case = out, case
        self.summary = json.loads((out / "summary.json").read_text(encoding="utf-8"))
        with (out / "links.csv").open(encoding="utf-8", newline="") as file:
            self.links = [(row["source"], row["target"]) for row in csv.DictReader(file)]
        with connect() as db:
            pages = db.read_parquet(str(out / "pages.parquet"))
            rows = [dict(zip(pages.columns, row, strict=True)) for row in pages.fetchall()]
        self.pages = {row["item"]: row for row in rows}

    def page_of(self, item):
        found = re.search(self.case.get("page", "(.*)"), item)
        return found[1] if found else item

    def visits(self, expected):
        assert {item: self.pages[item]["visits"] for item in expected} == expected

    def total_visits(self, expected):
        assert self.summary["visits"] == expected

    def matched_share(self, expected):
        assert self.summary["inputs"]["traffic"]["matched_share"] == pytest.approx(expected)

    def no_items(self, items):
        assert not self.pages.keys() & set(items)

    def not_for_sale(self, items):
        assert {item for item, page in self.pages.items() if not page["for_sale"]} == set(items)

    def for_sale(self, items):
        assert all(self.pages[item]["for_sale"] for item in items)

    def page(self, _):
        assert not [link for link in self.links if len(set(map(self.page_of, link))) == 1]
        shown = Counter((source, self.page_of(target)) for source, target in self.links)
        assert max(shown.values()) == 1

    def has_links(self, page):
        assert page in {self.page_of(source) for source, _ in self.links}

    def never_linked(self, page):
        assert page not in {self.page_of(target) for _, target in self.links}

    def no_category(self, category):
        assert category not in {page["category"] for page in self.pages.values()}

    def least_covered(self, least):
        assert self.summary["covered"] >= least

    def holds(self, pattern):
        assert re.search(pattern, (self.out / self.case["file"]).read_text(encoding="utf-8-sig"))

    def says(self, pattern):
        warned = [c["message"] for c in self.summary["checks"] if c["status"] == "warned"]
        assert re.search(pattern, " ".join(warned))


@pytest.mark.skipif(not CASES, reason="../shared/cases is not there")
@pytest.mark.parametrize("name", CASES or ["none"])
def test_a_shared_case(name, tmp_path, capsys):
    case = CASES[name]
    files = [part for path in (FOLDER / name).iterdir() for part in (f"--{path.stem}", str(path))]
    out = tmp_path / "out"
    code = main(
        ["solve", *files, "--out", str(out), "--algorithm", "greedy", *case.get("flags", [])]
    )
    error = capsys.readouterr().err
    if code == 3 and "or_refused" in case:
        assert case["or_refused"] in error
        return
    assert code == 0, error
    result = Result(out, case)
    for key in case.keys() - {"flags", "file", "or_refused"}:
        getattr(result, key)(case[key])
