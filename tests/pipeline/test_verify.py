import json
import shutil

import polars as pl
import pytest

from recsub.cli import main
from recsub.release.checksums import checksums
from tests.pipeline.helpers import random_shop


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    before = random_shop(6, items=80).solve(tmp_path_factory.mktemp("before"), links_per_page=2)
    settings = {"links_per_page": 2, "outputs": ["jsonl", "magento", "woocommerce"]}
    folder = tmp_path_factory.mktemp("sound")
    return random_shop(5, items=80).solve(folder, previous=before.out, **settings).out


@pytest.fixture
def release(sound, tmp_path):
    return shutil.copytree(sound, tmp_path / "moved")


def restate(release, **changes):
    path = release / "summary.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


def finding(release, capsys):
    assert main(["verify", str(release)]) == 3
    return capsys.readouterr().err


def test_a_release_verifies_wherever_it_lies(release):
    assert main(["verify", str(release)]) == 0


@pytest.mark.parametrize(
    ("table", "change", "expected"),
    [
        ("links", pl.col("target").reverse(), "not_a_candidate"),
        ("links", pl.col("target") + "?", "not_a_candidate"),
        ("links", pl.col("score") + 0.01, "not_a_candidate"),
        ("links", (3 - pl.col("rank")).alias("rank"), "ranks"),
        ("certificate", pl.col("price") + 1, "bound is"),
        ("certificate", pl.col("price") - 2, "prices"),
        ("certificate", pl.col("price") * float("nan"), "prices"),
        ("pages", ~pl.col("covered"), "pages.parquet that disagree"),
        ("pages", pl.col("inbound_visits") * 100, "pages.parquet that disagree"),
        ("pages", pl.col("candidates") + 1, "pages.parquet that disagree"),
        ("pages", pl.col("visits").reverse(), "pages.parquet that disagree"),
        ("changes", pl.col("change").replace("added", "removed"), "Rows of changes.parquet"),
        ("changes", pl.col("rank") + 1, "Rows of changes.parquet"),
        ("candidates", pl.lit("blocked").alias("excluded"), "candidates.parquet that disagree"),
    ],
)
def test_a_changed_table_is_found_even_with_a_new_checksum(
    release, capsys, table, change, expected
):
    path = release / f"{table}.parquet"
    pl.read_parquet(path).with_columns(change).write_parquet(path)
    assert f"{table}.parquet has changed" in finding(release, capsys)
    restate(release, files=checksums(release))
    assert expected in finding(release, capsys)


@pytest.mark.parametrize(
    "name",
    ["links.csv", "uncovered.csv", "changes.csv", "links.jsonl", "magento.csv", "woocommerce.csv"],
)
@pytest.mark.parametrize("kept", [slice(-1), slice(1, None)], ids=["last", "first"])
def test_a_lost_line_is_found_even_with_a_new_checksum(release, capsys, name, kept):
    path = release / name
    path.write_text("".join(path.read_text().splitlines(keepends=True)[kept]))
    restate(release, files=checksums(release))
    assert name in finding(release, capsys)


def test_a_page_with_links_must_not_be_emptied(release, capsys):
    linking = pl.read_parquet(release / "links.parquet").head(1)
    linking.select(item="source", releases=1).write_parquet(release / "emptied.parquet")
    restate(release, files=checksums(release))
    assert "emptied.parquet that have links" in finding(release, capsys)


def test_changed_figures_of_the_changes_are_found(release, capsys):
    changes = json.loads((release / "summary.json").read_text())["changes"]
    restate(release, kept_share=0.123, changes=changes | {"added": 0})
    found = finding(release, capsys)
    assert "kept_share is 0.123" in found
    assert "added is 0" in found


@pytest.mark.parametrize(
    "figure",
    ["covered", "bound", "estimate", "top_c_covered", "relevance", "head_pages", "candidate_links"],
)
def test_a_changed_figure_is_found(release, capsys, figure):
    restate(release, **{figure: json.loads((release / "summary.json").read_text())[figure] + 1})
    assert f"{figure} is" in finding(release, capsys)


@pytest.mark.parametrize("name", ["links.parquet", "certificate.parquet", "summary.json"])
def test_a_lost_or_cut_file_is_named(release, capsys, name):
    (release / name).write_bytes((release / name).read_bytes()[:50])
    assert name in finding(release, capsys)
    (release / name).unlink()
    assert name in finding(release, capsys)


def test_a_format_from_the_future_is_refused(release, capsys):
    restate(release, format_version=99)
    assert "Upgrade recsub" in finding(release, capsys)
