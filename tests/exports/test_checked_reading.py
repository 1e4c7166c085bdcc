"""The dialects of similarity and traffic, and checks of a reading against the data."""

import json

import pytest

from recsub.cli import main
from recsub.errors import InputError
from tests.exports.helpers import CLEAN, LISTS, VISITS, lines, per_page, per_pair


@pytest.mark.parametrize(
    ("header", "form"),
    [
        ("Address,Near Duplicate Address,Similarity,No. Near Duplicates", "{s},{t},{x},{r}"),
        (
            "Address,Closest Similarity Match,Closest Semantically Similar Address,"
            "Semantic Similarity Score,No. Semantically Similar",
            "{s},{n},{t},{x},{r}",
        ),
        (
            "antecedents,consequents,support,lift",
            "frozenset({{'{s}'}}),frozenset({{'{t}'}}),{d},{x}",
        ),
        ("url,num_similar,similar_url,score", "{s},{r},{t},{x}"),
        ("source,target,target_group,score", "{s},{t},g{r},{x}"),
        ("source,target,similarity_kind,weight", "{s},{t},visual,{x}"),
        ("source,target,review_score,distance", "{s},{t},{r},{d}"),
    ],
    ids=range(7),
)
def test_the_right_columns_are_taken_and_so_are_the_suggested_settings(read, header, form):
    assert read.lists(per_pair(header, form)) == LISTS
    assert read.warnings == ""
    assert read.lists(per_pair(header, form), **read.reading.suggested_settings) == LISTS


def test_only_inlinks_in_a_pages_content_count(read):
    content = """\
Type,Source,Destination,Size (Bytes),Anchor,Status Code,Target,Link Position
Image,/a,/logo.png,900,,200,,Content
Hyperlink,/a,/cart,4000,Cart,200,,Navigation
Hyperlink,/a,/gone,4000,Gone,404,,Content
Hyperlink,/a,/c,10,C,200,_blank,Content
Hyperlink,/a,/b,4000,B,200,,Aside
Hyperlink,/b,/a,4000,A,200,,Content
"""
    assert read.lists(content) == {"/a": ["/c", "/b"], "/b": ["/a"]}
    assert (read.reading.rows_read, read.reading.dialect) == (6, "Screaming Frog's inlinks")


def test_a_pairs_own_rule_comes_before_that_of_a_larger_set(read):
    content = """\
antecedents,consequents,confidence,lift
frozenset({'red mug'}),"frozenset({'b, c', 'd'})",0.2,9
frozenset({'red mug'}),frozenset({'d'}),0.5,2
"frozenset({'red mug', 'd'})",frozenset({'e'}),0.5,7
frozenset({'d'}),frozenset({'red mug'}),0.5,2
"""
    read.load("similarity", content)
    expected = [("d", "red mug", 2), ("red mug", "b, c", 9), ("red mug", "d", 2)]
    assert read.rows("FROM named_pairs ORDER BY ALL") == expected


def test_a_named_score_counts_for_each_id_of_its_list(read):
    content = """item,related,lift,support\na,"['b']",3,0.1\na,"['c', 'd']",2,0.2\n"""
    read.load("similarity", content, similarity_columns={"score": "lift"})
    assert read.rows("SELECT target, score FROM named_pairs ORDER BY 1") == [
        ("b", 3),
        ("c", 2),
        ("d", 2),
    ]


def test_a_named_score_is_not_passed_over_beside_numbered_targets(read):
    with pytest.raises(InputError, match="one score for them all"):
        read.lists("sku,rec_1,rec_2,lift\na,b,c,2\n", similarity_columns={"score": "lift"})


def test_a_count_is_no_target(read):
    with pytest.raises(InputError, match="needs a column"):
        read.lists("Address,No. Similar Pages\n/a,1\n/b,2\n/c,1\n")


def test_words_are_no_score(read):
    assert read.lists(per_pair("source,target,similarity", "{s},{t},high")) == LISTS
    assert "is no score" in read.warnings


@pytest.mark.parametrize("names", [("Red Kite", "Blue Pen", "Old Cup"), ("Kite", "Pen", "Cup")])
def test_targets_that_are_titles_are_refused_until_they_are_named(read, names):
    rows = (f"{n},{names[n]},{names[n - 1]},{names[n - 2]}" for n in range(3))
    content = lines("id,title,rec_1,rec_2", rows)
    with pytest.raises(InputError, match="title"):
        read.lists(content)
    named = {"source": "title", "target": "rec_*"}
    assert read.lists(content, similarity_columns=named).keys() == set(names)


def test_targets_that_look_unlike_the_sources_are_warned_of(read):
    read.lists("source,target,score\n/p/a,B7,0.5\n/p/b,A7,0.4\n")
    assert "none of its first targets is also a source" in read.warnings


@pytest.mark.parametrize(
    "form",
    [
        '{{"source": "{}", "target": "b", "score": {}}}',
        '{{"item": "{}", "similar": [{{"id": "b", "score": {}}}, {{"id": "c", "score": 0.1}}]}}',
        '{{"item": "{}", "similar": ["b", "c"], "scores": [{}, 0.1]}}',
    ],
    ids=["pairs", "records", "lists"],
)
def test_a_json_score_of_true_is_unreadable(read, form):
    rows = [form.format(f"a{n}", "true" if n == 1500 else 0.5) for n in range(1600)]
    assert read.load("similarity", lines("", rows)).dropped == {"score is no number": 1}
    assert read.rows("SELECT max(score) FROM named_pairs") == [(0.5,)]


@pytest.mark.parametrize(
    ("header", "form", "total"),
    [
        (
            "Landing page,Clicks,Impr.",
            "/products/{i}{{ignore}}?gclid=1,{v},9",
            "Total: Account,9,9",
        ),
        ("Kampagne,Landingpage,Klicks", "Herbst,/products/{i},{v}", "Gesamt: Konto, --,99999"),
    ],
    ids=["en", "de"],
)
def test_google_ads_totals_are_no_visits(read, header, form, total):
    assert read.visits(f"{per_page(header, form)}{total}\n") == VISITS
    assert (read.reading.matched_share, read.reading.dropped) == (1, {"total row": 1})


def test_a_ga4_reply_that_is_one_page_of_more_is_warned_of(read):
    rows = [
        {"dimensionValues": [{"value": f"/products/{item}"}], "metricValues": [{"value": str(n)}]}
        for item, n in VISITS.items()
    ]
    names = {
        "dimensionHeaders": [{"name": "pagePath"}],
        "metricHeaders": [{"name": "screenPageViews"}],
    }
    first = read.write(json.dumps({**names, "rows": rows[:4], "rowCount": 7}), "ga4/page-1.json")
    read.visits(first)
    assert "4 of its report's 7 rows" in read.warnings
    read.write(json.dumps({**names, "rows": rows[4:], "rowCount": 7}), "ga4/page-2.json")
    assert (read.visits(first.parent), read.warnings) == (VISITS, "")


def test_a_flags_value_may_start_with_a_dash(read, capsys):
    traffic = read.write(per_page("page,views", "/thing-p{i}.html,{v}"), "traffic.csv")
    command = ["inspect", str(traffic), "--similarity", str(read.write(CLEAN)), "--url-pattern"]
    assert main([*command, r"-p(.+)\.html"]) == 0
    assert "match 7 of 7 items" in capsys.readouterr().out
    with pytest.raises(SystemExit):
        main([*command, "--rows", "3"])
