import json
from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st

from recsub.database import connect
from recsub.errors import InputError
from recsub.outputs import FORMATS, write_outputs
from recsub.settings.solve import Output
from tests.outputs.shops import IMPORTS

SHOPS = ["magento", "woocommerce"]


def database(links, emptied=(), catalog=()):
    db = connect()
    db.execute("CREATE TABLE links (source TEXT, target TEXT, rank INT, score DOUBLE, role TEXT)")
    db.execute("CREATE TABLE pages (item TEXT, title TEXT, url TEXT, image TEXT)")
    db.execute("CREATE TABLE emptied AS SELECT unnest(?::TEXT[]) AS item", [list(emptied)])
    db.execute("CREATE TABLE release_ids (item TEXT, sku TEXT, product_sku TEXT, post_id TEXT)")
    rows = [
        (source, target, rank, 1 / rank)
        for source, targets in links.items()
        for rank, target in enumerate(targets, 1)
    ]
    for row in reversed(rows):
        db.execute("INSERT INTO links VALUES (?, ?, ?, ?, 'fill')", row)
    for row in catalog:
        db.execute("INSERT INTO pages VALUES (?, ?, ?, ?)", row)
    return db


def imported(name, folder, links, emptied=(), shop=()):
    write_outputs(database(links, emptied), [name], folder)
    shop = dict(shop)
    IMPORTS[name](folder, shop)
    return shop


def test_every_output_of_the_settings_has_a_format_and_is_read_back():
    assert set(get_args(Output)) == FORMATS.keys() == IMPORTS.keys()


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("part_links", [4, 1000])
def test_an_output_reads_back_to_the_same_ordered_links(name, part_links, tmp_path, monkeypatch):
    monkeypatch.setattr("recsub.outputs.format.PART_LINKS", part_links)
    links = {
        "00123": ["123", "1e5", "12.10", "NULL"],
        'pipe 3/4"': ["größe-ß", "o'clock", "日本", "a;b|c", "a\\b", "x" * 64],
        "many": [f"item-{number}" for number in range(12, 0, -1)],
        "123": ['pipe 3/4"'],
    }
    assert imported(name, tmp_path, links) == links


@pytest.mark.parametrize("name", FORMATS)
def test_stale_links_go_and_other_pages_are_left_alone(name, tmp_path):
    shop = {"a": ["old", "x"], "gone": ["x"], "theirs": ["y"]}
    after = imported(name, tmp_path, {"a": ["x", "new"]}, ["gone"], shop)
    assert after == {"a": ["x", "new"], "gone": [], "theirs": ["y"]}


def test_the_files_are_as_documented(tmp_path):
    db = database({"a": ["c", "b"]}, ["z"], [("c", "Mug", "https://shop.example/c", None)])
    db.execute("UPDATE links SET score = NULL, role = 'pinned' WHERE rank = 1")
    write_outputs(db, list(FORMATS), tmp_path)
    assert (tmp_path / "magento.csv").read_text().splitlines() == [
        "sku,related_skus,related_position",
        "a,__EMPTY__VALUE__,",
        'a,"c,b","1,2"',
        "z,__EMPTY__VALUE__,",
    ]
    assert (tmp_path / "woocommerce.csv").read_text() == 'SKU,Upsells\na,"c,b"\nz,\n'
    first, second = map(json.loads, (tmp_path / "links.jsonl").read_text().splitlines())
    assert first["links"] == [
        {
            "target": "c",
            "rank": 1,
            "role": "pinned",
            "title": "Mug",
            "url": "https://shop.example/c",
        },
        {"target": "b", "rank": 2, "score": 0.5, "role": "fill"},
    ]
    assert second == {"source": "z", "links": []}


def test_woocommerce_carries_a_comma(tmp_path):
    links = {"a,b": ["c,d", "e\\,f", "g"]}
    assert imported("woocommerce", tmp_path, links) == links


@pytest.mark.parametrize(
    ("name", "item"),
    [
        *((name, item) for name in SHOPS for item in ["=1+1", "-5", "@a", " a", "a\nb", "a\\"]),
        *(("magento", item) for item in ["a,b", "x" * 65, "__EMPTY__VALUE__", 'a\\"b']),
        *(("woocommerce", item) for item in ["id:7", "0", "'=a", "a<b", "a  b", "a%20b"]),
        ("woocommerce", "x" * 101),
    ],
)
def test_an_id_that_a_shop_cannot_carry_is_named(name, item, tmp_path):
    for links in ({item: ["ok"]}, {"ok": ["fine", item]}):
        with pytest.raises(InputError, match=f"the {name} output cannot carry 1 ") as error:
            write_outputs(database(links), [name], tmp_path)
        assert repr(item) in str(error.value)
    assert not list(tmp_path.iterdir())


def test_many_refused_ids_are_counted(tmp_path):
    with pytest.raises(InputError, match=r"carry 8 of the ids: '=0' starts like .* and 3 more"):
        write_outputs(database({"a": [f"={n}" for n in range(8)]}), ["magento"], tmp_path)


@pytest.mark.parametrize("name", SHOPS)
def test_ids_that_differ_only_in_case_are_refused(name, tmp_path):
    with pytest.raises(InputError, match="'mug' differs only in case from 'MUG'"):
        write_outputs(database({"a": ["mug"], "MUG": ["b"]}), [name], tmp_path)


@pytest.mark.parametrize("name", SHOPS)
def test_a_page_whose_id_changed_case_is_not_erased(name, tmp_path):
    assert imported(name, tmp_path, {"MUG": ["b"]}, ["mug"]) == {"MUG": ["b"]}


@pytest.mark.parametrize("name", SHOPS)
def test_blocking_a_refused_id_lets_the_output_through(name, tmp_path):
    assert imported(name, tmp_path, {"a": ["b"]}, ["=blocked"]) == {"a": ["b"]}


@pytest.mark.parametrize("name", FORMATS)
@given(
    ids=st.lists(
        st.text("aA0,\"'\\ =\n\u2028é:", min_size=1, max_size=3),
        min_size=3,
        max_size=3,
        unique=True,
    )
)
def test_any_id_comes_back_or_is_refused(name, ids, tmp_path_factory):
    links = {ids[0]: ids[1:]}
    try:
        assert imported(name, tmp_path_factory.mktemp("out"), links) == links
    except InputError:
        assert name in SHOPS
