import json

import pytest

from recsub.errors import InputError
from recsub.identify.matching import match_item
from recsub.settings.exports import ExportSettings
from tests.exports.helpers import TRAFFIC, VISITS, lines, per_page, workbook, zipped

PAGES = per_page("Page path and screen class,Views", "/products/{i},{v}")
ROWS = [("SKU", "Views"), *VISITS.items()]

TOOLS = {
    "no header": per_page("", "{v}\t{i}"),
    "GA4 snapshot": f"# ---\n# Users\nNth day,Views\n0000,5\n\n# Pages\n{PAGES}\n"
    "# Towns\nTown,Views\n7,9\n",
    "GA4 comparison": f"# All Users\n{PAGES}\n# Mobile\n{PAGES}",
    "GA4 German": per_page(
        "Seitenpfad und Bildschirmklasse;Aktive Nutzer;Aufrufe pro aktivem Nutzer;Aufrufe",
        "/de/produkte/{i};1;1,5;{v:_}",
    ).replace("_", "."),
    "GA4 French": per_page(
        "Chemin de la page et classe de l'écran;Sessions;Vues", "/fr/produits/{i};1;{v:_}"
    ).replace("_", "\u202f"),
    "GA4 Spanish": per_page(
        "Ruta de página y clase de pantalla,Usuarios,Vistas", "/{i}.html,1,{v}"
    ),
    "GA4 Italian": per_page("Percorso pagina e classe schermata,Visualizzazioni", "/p/{i}/,{v}"),
    "GA4 Dutch": per_page("Paginapad en schermklasse,Weergaven,Gebruikers", "/p/{i},{v},1"),
    "GA4 API": per_page("pageTitle,pageReferrer,pagePath,screenPageViews", "A,/p/7,/p/{i},{v}"),
    "GA4 items": per_page("Item name,Item ID,Items viewed,Items purchased", "A b,{i},{v},1"),
    "UA": per_page("Page,Unique Pageviews,Pageviews", '/p/{i},1,"{v:,}"') + ',7,"17,020"\n',
    "Search Console Polish": per_page(
        "Najpopularniejsze strony,Kliknięcia,Wyświetlenia,CTR", "https://a.example/p/{i},{v},9,1%"
    ),
    "Search Console API": json.dumps(
        {
            "rows": [
                {"keys": [f"https://a.example/p/{i}"], "clicks": v, "impressions": 9}
                for i, v in VISITS.items()
            ]
        }
    ),
    "Matomo": per_page(
        "Label,Unique Pageviews,Pageviews,Metadata: url", "/x,1,{v},https://a.example/p/{i}"
    ).encode("utf-16"),
    "Plausible": zipped(
        {
            "visitors.csv": "date,visitors,pageviews,visits\n2026-01-01,1,2,3\n",
            "entry_pages.csv": per_page("name,unique_entrances,total_entrances", "/p/{i},1,2"),
            "countries.csv": "name,visitors\nNA,5\n",
            "pages.csv": per_page("name,visitors,pageviews", "/p/{i},1,{v}"),
        }
    ),
    "Shopify": per_page(
        "Landing page type,Landing page path,Visitors,Sessions,Sessions with cart additions",
        "Product,/products/{i},1,{v},0",
    ),
    "mapping": json.dumps(VISITS),
    "floats": per_page(",item,visits", "{n},{i},{v}.0"),
    "Swiss": per_page("Artikel;Besuche", "{i};{v:_}").replace("_", "'"),
    "workbook": workbook(
        {"Read me": [["Made in May"]], "Data": [["Traffic"], [], *ROWS, ["Total", 1]]}
    ),
    "Search Console workbook": workbook(
        {
            "Queries": [["Top queries", "Clicks"], ["kite", 5]],
            "Pages": [
                ["Top pages", "Clicks"],
                *[[f"https://a.example/{i}", v] for i, v in VISITS.items()],
            ],
            "Countries": [["Country", "Clicks"], ["NA", 5]],
            "Search appearance": [["Search Appearance", "Clicks"], ["Product snippets", 5]],
        }
    ),
}


@pytest.mark.parametrize("tool", TOOLS)
def test_every_tool_gives_the_same_visits_and_so_does_its_pin(read, tool):
    assert read.visits(TOOLS[tool]) == VISITS
    assert read.visits(TOOLS[tool], **read.reading.suggested_settings) == VISITS


URLS = {
    "https://www.a.example:8080/en-gb/collections/all/products/kite/?variant=1#top": "kite",
    "a.example/products/KITE": "kite",
    "products/2.50.html": "2.50",
    "/products/caf%C3%A9-cup": "café-cup",
    "/products/cafe%CC%81-cup": "café-cup",
    "/toys/outdoor/kite.html": "kite",
    "/kite/p": "kite",
    "/p/some-name/007": "007",
    "/products/kite/reviews/7": "kite",
    "/products/a%2Fb": "a/b",
    "/products/Mug": "Mug",
    "/products/MUG": None,
    "/products/kite/7": None,
    "/products/new-thing-7": None,
    "/products/%E8%zz": None,
    "/collections/kite": None,
    "/shop/page/7": None,
    "/blogs/news/kite": None,
    "/archive/2020/7": None,
    "/search?q=kite": None,
    "/cart": None,
    "/": None,
}


def test_urls_are_matched_and_never_guessed(read):
    read.set_items([*VISITS, "a/b", "Mug", "mug", "cart"])
    weights = {url: 2**n for n, url in enumerate(URLS)}
    found = read.visits(
        lines("page,views", (f"{u},{w}" for u, w in weights.items())), min_matched_share=0
    )
    matched = {url: item for item, v in found.items() for url, w in weights.items() if int(v) & w}
    assert matched == {url: item for url, item in URLS.items() if item}
    assert read.reading.dropped["matches several items"] == 2


def test_the_catalogs_url_comes_before_the_path(read):
    catalog = (
        "id,link\nkite,https://a.example/products/7?utm_source=feed\n007,/index.php?id=1\n"
        "7,/index.php?id=2\nNA,/products/shirt?variant=1\n4E2,/products/shirt?variant=2\n"
        "gone,/products/2.50\n"
    )
    read.load("catalog", catalog)
    expected = {
        "7": "7",
        "/de/collections/toys/products/7/": "kite",
        "/index.php?ref=x&id=2": "7",
        "/index.php?id=3": None,
        "/products/shirt?variant=1": "4E2",
        "/products/shirt": "4E2",
        "/products/2.50": "gone",
    }
    assert {url: match_item(read.db, url, ExportSettings()) for url in expected} == expected


def test_items_that_are_urls_match_paths(read):
    read.set_items(["https://a.example/toys/kite", "https://a.example/toys/ball"])
    assert read.visits("page,views\n/toys/kite/?a=1,5\n") == {"https://a.example/toys/kite": 5}


@pytest.mark.parametrize(
    ("content", "setting", "value"),
    [
        (per_page("page,views", "/thing-p-{i}.html,{v}"), "url_pattern", r"-p-(.+)\.html"),
        (per_page("page,users,impressions", "{i},{v},1"), "traffic_columns", {"visits": "users"}),
        (per_page("page,May clicks,June clicks", "{i},1,{v}"), "traffic_columns", {"visits": 3}),
        (TRAFFIC.replace("3040", "3.040"), "traffic_decimal", "comma"),
        (workbook({"May": ROWS[:3], "June": ROWS}), "traffic_sheet", "june"),
    ],
    ids=range(5),
)
def test_two_readings_are_refused_until_the_named_setting_decides(read, content, setting, value):
    with pytest.raises(InputError, match=setting):
        read.visits(content)
    assert read.visits(content, **{setting: value}) == VISITS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (per_page("item,visits", "{i},0"), "no visits"),
        (per_page("Page title,Views", "Buy {i} today,{v}"), "not titles"),
        ("page,views\n/,5000\n/products/kite,1\n", "min_matched_share"),
        (TRAFFIC + "kite,1.2K\n", "line 9: visits are no number"),
        (TRAFFIC + "kite,-4\n", "negative"),
        (TRAFFIC + "1.23457E+12,4\n", "spreadsheet"),
        (workbook({"A": [*ROWS, (6031950000000000000, 4)]}), "spreadsheet"),
    ],
    ids=range(7),
)
def test_refusals_name_the_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read.visits(content)


def test_sums_do_not_depend_on_the_order_of_rows(read):
    rows = [f"kite,{value}" for value in ("1000000000.1", "0.2", "0.3", "0.7", "0.0000001")]
    assert read.visits(lines("item,visits", rows)) == read.visits(lines("item,visits", rows[::-1]))


def test_the_share_matched_leaves_totals_out(read):
    read.visits("page,views\n/,30\n/products/kite,70\nTotal,100\n")
    assert read.reading.matched_share == pytest.approx(0.7)
    assert read.reading.dropped == {"matches no item": 1, "total row": 1}


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (lines("Top pages,Clicks", (f"/p/kite?{n},1" for n in range(1000))), "row cap of Search"),
        (PAGES + "(other),900\n", r"(other)"),
        ("item,visits\nkite,50\n42,5\n", "leading zeros"),
    ],
    ids=range(3),
)
def test_warnings(read, content, warning):
    read.set_items([*VISITS, "0042"])
    read.visits(content)
    assert warning in read.warnings
