"""What two products may share without being one page."""

import pytest

from tests.pages.helpers import Identified

OTHERS = "".join(f"{title},{title},/{title},\n" for title in ("saw", "hat", "pen", "ink", "bag"))


@pytest.mark.parametrize(
    "rows",
    [
        "A,Oak lamp,/collections/lamps,\nB,Brass lamp,/collections/lamps,\n",
        "A,Acme hat,/pages/contact-us,\nB,Acme saw,/pages/contact-us,\n",
        "A,Lamp with shade,/a,X1\nB,Cup with lid,/b,X1\n",
    ],
)
def test_a_page_that_is_no_products_and_a_word_that_says_nothing(tmp_path, rows):
    shop = Identified(tmp_path, "AB", f"id,title,link,item_group_id\n{rows}{OTHERS}")
    assert shop.merged == []
    assert "placeholder" in shop.warnings


def test_a_route_after_a_hashbang_is_a_page(tmp_path):
    shop = Identified(tmp_path, "AB", "id,title,link\nA,Oak cup,/s#!/oak\nB,Tea cup,/s#!/tea\n")
    assert shop.matches(["/s#!/oak", "/s/#!/tea"]) == {"/s#!/oak": "A", "/s/#!/tea": "B"}


def test_a_sku_that_was_copied_chains_no_products(tmp_path):
    catalog = (
        "Handle,Title,Status,Option1 Value,Variant SKU\n"
        "tee-copy,Copy of Tee,draft,S,1-S\n"
        "tee,Tee,active,S,'1-S\ntee,,,M,TBD\n"
        "rug,Rug,active,S,2-S\nrug,,,M,TBD\n"
        "cup,Cup,active,S,TBD\n"
    )
    shop = Identified(tmp_path, ["1-S", "2-S"], catalog)
    assert shop.merged == [["1-S", "TBD"]]
    assert "3 rows of the catalog have another product's SKU" in shop.warnings
    urls = ["/products/tee", "/products/rug", "/products/cup"]
    assert list(shop.matches(urls).values()) == ["1-S", "2-S", "cup"]


def test_a_page_that_a_variant_names_has_its_parents_title(tmp_path):
    catalog = "ID,Type,SKU,Name,Published,In stock?,Parent\n1,variable,K,Kite,1,1,\n"
    shop = Identified(tmp_path, ["K-S"], catalog + "2,variation,K-S,Kite - S,1,1,K\n")
    assert shop.rows("SELECT item, title FROM details") == [("K-S", "Kite")]
