"""Candidates from the catalog's text and from embeddings, and what all built ones share."""

import json

import numpy as np
import polars as pl
import pytest

from recsub import InputError
from recsub.generate import Shop
from recsub.propose import embeddings, nearest
from tests.propose.helpers import candidates, solve, titles, unsound, visits

POINTS = np.random.default_rng(0).normal(size=(60, 8)).round(3)
ITEMS = [f"{n:03}" for n in range(60)]
TRAFFIC = visits(**{item: 100 - n for n, item in enumerate(ITEMS)})
FOUR = visits(a=100, b=1, c=1, d=1)


def firsts(result):
    return {
        source: target for (source, target), row in candidates(result).items() if row["place"] == 1
    }


@pytest.mark.parametrize(
    "names",
    [
        ("Théière en fonte", "THEIERE bleue", "Tapis de laine", "Tapis rond"),
        ("不锈钢保温杯", "儿童保温杯子", "纯棉毛巾套装", "竹纤维毛巾"),
        ("กระเป๋าสตางค์หนัง", "กระเป๋าผ้า", "รองเท้าวิ่ง", "รองเท้าแตะ"),
        ("Чайник стальной", "чайник синий", "Ковёр круглый", "ковер мягкий"),
    ],
)
def test_text_in_any_language(tmp_path, names):
    catalog = titles(**dict(zip("abcd", names, strict=True)))
    result = solve(tmp_path, catalog=catalog, traffic=FOUR, whole_site=True)
    assert firsts(result) == {"a": "b", "b": "a", "c": "d", "d": "c"}
    assert set(result.links["origin"]) == {"text"}


def test_descriptions_count_without_their_html(tmp_path):
    markup = '<style>p {color: red}</style><div class="note wide">%s&nbsp;</div>'
    catalog = titles(a="One", b="Two", c="Three", d="Four").with_columns(
        description=pl.Series([markup % "caf&eacute;", "Café", markup % "wool", "&lt;b&gt;Wool"])
    )
    result = solve(tmp_path, catalog=catalog, traffic=FOUR, whole_site=True)
    assert set(candidates(result)) == {("a", "b"), ("b", "a"), ("c", "d"), ("d", "c")}
    assert unsound(result.out) == []


def test_a_title_with_an_endless_entity_is_read(tmp_path):
    catalog = titles(a="Wool rug", b="Rug &#" + "1" * 5000, c="Mug", d="Hat")
    assert firsts(solve(tmp_path, catalog=catalog, traffic=FOUR)) == {"a": "b"}


def test_a_catalog_with_no_shared_word_is_refused(tmp_path):
    with pytest.raises(InputError, match="share a word"):
        solve(tmp_path, catalog=titles(a="Mug", b="Rug", c="Hat", d=None), traffic=FOUR)


def test_a_small_budget_still_finds_a_match_on_a_rare_word(tmp_path, monkeypatch):
    monkeypatch.setattr(nearest, "_LOOKS", 0)
    monkeypatch.setattr(nearest, "_LOOKS_EACH", 8)
    catalog = titles(**{item: f"size{n % 3} model{n // 2}" for n, item in enumerate(ITEMS)})
    result = solve(tmp_path, catalog=catalog, traffic=TRAFFIC, whole_site=True)
    assert firsts(result) == {item: ITEMS[n ^ 1] for n, item in enumerate(ITEMS)}


def written(folder, shape):
    path, rows = folder / "embeddings.txt", list(zip(ITEMS, POINTS.tolist(), strict=True))
    if shape == "list column":
        return pl.DataFrame({"sku": ITEMS, "embedding": POINTS})
    if shape == "json":
        lines = [json.dumps({"id": item, "values": row}) for item, row in rows]
    elif shape == "numbered":
        lines = [f"id,price,{','.join(f'dim_{n}' for n in range(8))}"]
        lines += [f"{item},9.5,{','.join(map(str, row))}" for item, row in rows]
    elif shape == "spreadsheet":
        lines = [f"id;{';'.join(f'v{n}' for n in range(8))}"]
        lines += [";".join([item, *map(str, row)]).replace(".", ",") for item, row in rows]
        lines += ["Total" + ";1" * 8]
    else:
        show = {
            "numpy": lambda row: str(np.array(row)),
            "postgres": lambda r: f"{{{str(r)[1:-1]}}}",
        }
        lines = ["item,vector", *(f'{item},"{show[shape](row)}"' for item, row in rows)]
    path.write_text("\n".join(lines) + "\n")
    return path


def assert_nearest_by_cosine(result):
    unit = POINTS / np.linalg.norm(POINTS, axis=1, keepdims=True)
    cosines = unit @ unit.T - 2 * np.eye(len(unit))
    assert firsts(result) == {
        item: ITEMS[row.argmax()] for item, row in zip(ITEMS, cosines, strict=True)
    }
    for (source, target), row in candidates(result).items():
        assert row["score"] == pytest.approx(cosines[int(source), int(target)], abs=1e-4)


@pytest.mark.parametrize(
    "shape", ["list column", "json", "numbered", "spreadsheet", "numpy", "postgres"]
)
def test_embeddings_in_any_shape(tmp_path, shape):
    given = written(tmp_path, shape)
    assert_nearest_by_cosine(
        solve(tmp_path / "out", embeddings=given, traffic=TRAFFIC, whole_site=True)
    )


def test_many_embeddings_are_searched_through_a_graph(tmp_path, monkeypatch):
    pytest.importorskip("faiss")
    monkeypatch.setattr(embeddings, "MOST_EXACT", 10)
    given = written(tmp_path, "list column")
    assert_nearest_by_cosine(solve(tmp_path, embeddings=given, traffic=TRAFFIC, whole_site=True))


def test_useless_vectors_are_dropped_and_other_lengths_refused(tmp_path):
    rows = [[1.0, 0], [1, 1], [0, 0], [float("nan"), 1]]
    frame = pl.DataFrame({"item": list("abcd"), "vector": pl.Series(rows, dtype=pl.List(float))})
    reading = solve(tmp_path, embeddings=frame, traffic=FOUR).summary["inputs"]["embeddings"]
    assert reading["dropped"] == {"zero vector": 1, "vector is not finite": 1}
    longer = pl.DataFrame({"item": ["e"], "vector": [[1.0, 2.0, 3.0]]})
    with pytest.raises(InputError, match="line 5: the vector has 3 numbers"):
        solve(tmp_path, embeddings=pl.concat([frame, longer]), traffic=FOUR)


def test_row_order_and_threads_change_nothing(tmp_path):
    Shop(items=200).write_orders(tmp_path, "parquet")
    frames = {kind: pl.read_parquet(tmp_path / f"{kind}.parquet") for kind in ("orders", "catalog")}
    points = np.random.default_rng(0).integers(-2, 3, size=(200, 4)).astype(float)
    frames["embeddings"] = pl.DataFrame({"item": frames["catalog"]["item"], "vector": points})
    found = []
    for threads in (1, 2):
        mixed = {
            k: each.sample(fraction=1, shuffle=True, seed=threads) for k, each in frames.items()
        }
        extras = {"extra_candidates": ["reverse", "text"], "candidates_per_page": 6}
        found.append(candidates(solve(tmp_path / "out", threads=threads, **extras, **mixed)))
    assert found[0] == found[1]
    assert {row["origin"] for row in found[0].values()} == {
        "orders",
        "embeddings",
        "reverse",
        "text",
    }
