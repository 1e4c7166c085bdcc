import json

import pytest

from recsub.errors import InputError
from tests.exports.helpers import CLEAN, LISTS, PAIRS, SCORES, lines, per_item, per_pair

SCORED = {s: dict(zip(ts, SCORES, strict=False)) for s, ts in LISTS.items()}
RECORDS = [{"source": s, "target": t, "score": x} for s, t, x in PAIRS]

SHAPES = {
    "no header": per_pair("", "{s}\t{t}\t{x}"),
    "no header, ranks": per_pair("", "{s},{t},{r}"),
    "no header, decimal comma": per_pair("", "{s};{t};{x}").replace(";0.", ";0,"),
    "made-up names": per_pair("_c0,_c1,_c2", "{s},{t},{x}"),
    "pandas names": per_pair("0,1,2", "{s},{t},{x}"),
    "spaces": per_pair("", "{s} {t} {x}"),
    "any order": per_pair("SCORE,TARGETID,SOURCEID", "{x},{t},{s}"),
    "index": per_pair(",item_a,item_b,cosine", "{n},{s},{t},{x}"),
    "R": per_pair('"from" "to" "weight"'.replace(" ", ","), '"{n}","{s}","{t}",{x}'),
    "item1 item2": per_pair("item1,item2,similarity", "{s},{t},{x}"),
    "row id": per_pair("id,product_id,related_product_id,position", "{n},{s},{t},{r}"),
    "model as source": per_pair("item_id,similar_item_id,score,source", "{s},{t},{x},als"),
    "titles beside": per_pair("sku,title,rec_sku,rec_title,lift", "{s},A b,{t},C d,{x}"),
    "BigQuery": per_pair("query.id,base.id,distance", "{s},{t},{d}"),
    "negative distances": per_pair("sku,neighbour,distance", "{s},{t},-{x}"),
    "score is a distance": per_pair("query,match,score,rank", "{s},{t},{d},{r}"),
    "German": per_pair("Artikel;Ähnlicher Artikel;Ähnlichkeit", "{s};{t};{x}"),
    "French": per_pair("Produit;Produit similaire;Rang", "{s};{t};{r}"),
    "percent": per_pair("source,target,match score", "{s},{t},{x:.0%}"),
    "NumPy header": per_pair("# source,target,score", "{s},{t},{x}"),
    "sorted header": "".join(sorted(CLEAN.splitlines(keepends=True))),
    "concatenated": CLEAN[: CLEAN.index("7,NA")]
    + "source,target,score\n"
    + CLEAN[CLEAN.index("7,NA") :],
    "titles and totals": f"Similar items\nMade:,today\n\n{CLEAN}Total,,12.3\n\nMade by our tool\n",
    "second table": f"{CLEAN}\nCategory,Items,Share\nToys,12,0.4\n",
    "guarded ids": per_pair("source,target,score", '"=""{s}""", {t} ,{x}'),
    "numbered": per_item("sku,rec_1,rec_2,rec_3", "{s},{all}"),
    "numbered from pandas": per_item("id,0,1,2", "{s},{all}"),
    "numbered, scores": per_item("sku,n1,dist1,n2,dist2,n3,dist3", "{s},{all}", "{t},{d}"),
    "numbered, top": per_item("Product,Top 1,Top 2,Top 3", "{s},{all}"),
    "ragged": per_item("", "{s},{all}"),
    "ragged, scores": per_item("", "{s},{all}", "{t},{x}"),
    "bars": per_item("handle,related", "{s},{all}", between="|"),
    "semicolons": per_item("", "{s},{all}", between=";"),
    "spaced list": per_item("item,neighbors", "{s},{all}", between=" "),
    "lines in a cell": per_item("item,neighbors", '{s},"{all}"', between="\n"),
    "count beside": per_item("item,count,similar", '{s},3,"{all}"', between=", "),
    "colon": per_item("", "{s}: {all}", between=", "),
    "list first": per_item("", "{all}\t{s}", "{t}:{x}", " "),
    "units": CLEAN.replace("score\n", "score\n,,(0 to 1)\n"),
    "id|score": per_item("item,recs", '{s},"{all}"', "{t}|{x}"),
    "quoted ids": per_item("item,recs", '{s},"{all}"', "'{t}'"),
    "bare pairs": per_item("item,recs", '{s},"{all}"', "({t}, {x})"),
    "list without quotes": per_item("item,recs", "{s},{all}"),
    "nested ids": per_item(
        "", '{{"id":"{s}","hits":[{all}]}}', '{{"doc":{{"id":"{t}"}},"score":{x}}}'
    ),
    "self join": per_pair("sku,sku_2,purchases", "{s},{t},{x}"),
    "id:score": per_item("", "{s}\t{all}", "{t}:{x}"),
    "Mahout brackets": per_item("", "{s}\t[{all}]", "{t}:{x}"),
    "id (score)": per_item("item,similar", "{s},{all}", "{t} ({x})", "; "),
    "parallel": per_item("item,neighbors,distances", '{s},"{all}","{ds}"'),
    "Python": per_item(",item,similar", '{n},{s},"[{all}]"', "'{t}'", ", "),
    "Python pairs": per_item("item,similar", '{s},"[{all}]"', "('{t}', np.float32({x}))", ", "),
    "Python heap": per_item("item,similar", '{s},"[{all}]"', "({x}, '{t}')", ", "),
    "Python dict": per_item("item,similar", '{s},"{{{all}}}"', "'{t}': {x}", ", "),
    "NumPy": per_item("item,similar,scores", "{s},[{all}],[{xs}]", "'{t}'", " "),
    "NumPy repr": per_item("item,recs", '{s},"array([{all}], dtype=object)"', "'{t}'", ", "),
    "PostgreSQL": per_item("item,recs", '{s},"{{{all}}}"'),
    "PostgreSQL rows": per_item("item,recs", '{s},"{{{all}}}"', '""({t},{x})""'),
    "Spark show": per_item("item,recs", '{s},"[{all}]"', "{{{t}, {x}}}", ", "),
    "Spark rows": per_item("item,recs", '{s},"[{all}]"', "Row(item='{t}', rating={x})", ", "),
    "Spark escapes": per_item("item,recs", '{s},"[{all}]"', '\\"{t}\\"'),
    "R vector": per_item("item,recs", '{s},"c({all})"', '""{t}""', ", "),
    "JSON cell": per_item("item,recs", '{s},"[{all}]"', '{{""id"":""{t}"",""distance"":{d}}}'),
    "JSON records": json.dumps(RECORDS, indent=1),
    "JSON envelope": json.dumps({"version": 2, "meta": {"k": 3}, "results": RECORDS}),
    "JSON rows": json.dumps(PAIRS),
    "JSON split": json.dumps(
        {"columns": ["target", "source", "score"], "data": [(t, s, x) for s, t, x in PAIRS]}
    ),
    "JSON columns": json.dumps({c: dict(enumerate(r[c] for r in RECORDS)) for c in RECORDS[0]}),
    "mapping": json.dumps(LISTS),
    "mapping of mappings": json.dumps(SCORED, sort_keys=True, indent=2),
    "mapping of pairs": json.dumps({s: list(ts.items()) for s, ts in SCORED.items()}),
    "mapping of records": json.dumps(
        {s: {"title": "A b", "related": ts} for s, ts in LISTS.items()}
    ),
    "mapping in envelope": json.dumps({"made": "today", "recommendations": LISTS}),
    "mapping per line": lines("", (json.dumps({s: ts}) for s, ts in LISTS.items())),
    "Personalize, scores": per_item(
        "",
        '{{"input":{{"itemId":"{s}"}},"output":{{"recommendedItems":[{all}],"scores":[{xs}]}},"error":null}}',
        '"{t}"',
    ),
    "vector store": per_item(
        "",
        '{{"id":"{s}","matches":[{all}]}}',
        '{{"id":"{t}","score":{x},"values":[],"metadata":{{"a":1}}}}',
    ),
    "batch of one": per_item(
        "", '{{"query_id":"{s}","ids":[[{all}]],"distances":[[{ds}]]}}', '"{t}"'
    ),
    "matrix": lines(
        "," + ",".join(LISTS),
        (
            f"{s}," + ",".join(str(ts.get(t, int(s == t))) for t in LISTS)
            for s, ts in SCORED.items()
        ),
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_same_lists_and_so_does_its_pin(read, shape):
    assert read.lists(SHAPES[shape]) == LISTS
    assert read.rows("SELECT min(score) > 0 FROM named_pairs WHERE target IS NOT NULL") == [(True,)]
    assert read.lists(SHAPES[shape], **read.reading.suggested_settings) == LISTS


@pytest.mark.parametrize(
    "column",
    [
        "list(target ORDER BY score DESC) AS similar_items",
        "list({id: target, distance: 1 - score}) AS neighbours",
        "list({_1: target, _2: score}) AS recs",
        "map(list(target), list(score)) AS related",
        "{ids: list(target), scores: list(score)} AS output",
        "list(target) AS neighbor_ids, list(score) AS scores, now() AS made",
    ],
)
def test_nested_parquet(read, column):
    read.lists(CLEAN)
    path = read.folder / "nested.parquet"
    read.db.sql(f"SELECT source AS item_id, {column} FROM named_pairs GROUP BY 1").write_parquet(
        str(path)
    )
    assert read.lists(path) == LISTS


def test_typed_ids_in_parquet_become_the_same_text(read):
    path = read.folder / "typed.parquet"
    rows = (
        "FROM (VALUES (1, 2.0::DOUBLE, 1.125), (2, 'nan', 0), (3, 1, 2)) t(item, neighbor, score)"
    )
    read.db.sql(rows).write_parquet(str(path))
    assert read.lists(path) == {"1": ["2"], "3": ["1"]}
    assert read.rows("SELECT max(score), min(score) FROM named_pairs WHERE target > ''") == [
        (2, 1.125)
    ]


@pytest.mark.parametrize(
    ("content", "setting", "value"),
    [
        (
            per_pair("foo,bar,score", "{s},{t},{x}"),
            "similarity_columns",
            {"source": "foo", "target": 2},
        ),
        (per_pair("source,target,metric", "{s},{t},{d}"), "score_direction", "lower"),
        (per_pair("", "{s},{t},{d}"), "score_direction", "lower"),
        (per_item("item,similar", "{s},{all}", "{t}:{d}", " "), "score_direction", "lower"),
        (
            per_pair("source,target,lift,confidence", "{s},{t},{d},{x}"),
            "similarity_columns",
            {"score": "confidence"},
        ),
        (
            per_item("sku,related,upsell", '{s},"{all}","7,kite"'),
            "similarity_columns",
            {"target": "related"},
        ),
        (
            per_item("sku,rec1,match1,rec2,match2,rec3,match3", "{s},{all}", "{t},7"),
            "similarity_columns",
            {"target": "rec*"},
        ),
    ],
)
def test_two_readings_are_refused_until_the_named_setting_decides(read, content, setting, value):
    with pytest.raises(InputError, match=setting):
        read.lists(content)
    assert read.lists(content, **{setting: value}) == LISTS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("source,target,score\n", "no rows"),
        ("[]", "empty"),
        ("item,visits\na,1\nb,2\n", "similar items"),
        ("item,title\na,Red kite\nb,Blue kite\n", "similarity_columns"),
        ("a,10\nb,20\n", "as traffic does"),
        ('{"error": "token expired"}', "export.csv"),
        (per_item("", '{{"id":"x{n}","output":[{xs}]}}'), "embedding"),
        (
            per_item("", '{{"input":{{"userId":"{n}"}},"recommendedItems":[{all}]}}', '"{t}"'),
            "source",
        ),
        (per_item("item,similar", "{s},[{all} ... 'z']", "'{t}'", " "), "cut short"),
        (CLEAN + "6.03195E+18,kite,0.5\n", r"line 22.*6\.03195E\+18.*spreadsheet"),
        (CLEAN + "kite,NA,high\n", "line 22: score is no number"),
        (per_pair("source,target,score", "{s},{t},0,5"), "too many fields"),
        (per_pair("source,target,score", "{s},-1,{x}"), "no pairs"),
    ],
)
def test_refusals_name_the_cause(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read.lists(content)


def test_every_dropped_row_is_counted_and_sampled_with_its_line(read):
    bad = 'a,b,nan\na,c,-inf\na,d,\n,e,1\na,,1\na,f,1,2\n"a,g,1\nlone,-1,0\nkite,NA,-0.5\n'
    lists = read.lists(CLEAN + bad, max_unreadable_share=0.5)
    assert lists == LISTS | {"kite": [*LISTS["kite"], "NA"]}
    assert read.reading.dropped == {
        "score is not finite": 2,
        "no score": 1,
        "no source": 1,
        "no target": 1,
        "too many fields": 1,
        "unclosed quote": 1,
        "padding": 1,
    }
    assert "export.csv,27,too many fields" in (read.dropped / "similarity.csv").read_text()
    assert "7 of 29 rows are unreadable" in read.warnings
    assert ("lone",) in read.rows("SELECT item FROM items")


def test_pairs_without_scores_are_ranked_by_their_order(read):
    assert read.lists(per_pair("source,target", "{s},{t}")) == LISTS
    assert not read.warnings


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        ("a,c b,c a,b b,a", "scattered"),
        ("a,b a,c a,d b,a b,c b,d", "sorted by id"),
        ("1,2 1,9 1,10 2,1 2,9 2,10", "sorted by id"),
    ],
)
def test_an_order_that_may_be_no_ranking_is_called_out(read, rows, doubt):
    content = "\n".join(["source,target", *rows.split()])
    read.lists(content)
    assert doubt in read.warnings
    read.lists(content, score_direction="order")
    assert not read.warnings


def test_padding_and_float_ids_in_numbered_columns(read):
    content = "item,rec_1,rec_2,rec_3\n1,2,3.0,nan\n2,3,NA,NA\n3,-1,None,\n4,,,\n"
    assert read.lists(content) == {"1": ["2", "3"], "2": ["3"]}
    assert read.reading.dropped == {"padding": 5, "empty list": 1}
    assert len(read.rows("SELECT item FROM items")) == 4


@pytest.mark.parametrize("form", ["sku:{}", "a b {}", "x,{}", "[{}]", "#{}", "item-{}", "'; --{}"])
@pytest.mark.parametrize("header", ["source,target,score", "source,target", ""])
def test_odd_ids_are_not_taken_for_lists_comments_or_headers(read, form, header):
    ids = [form.format(n) for n in range(5)]
    score = "" if header == "source,target" else ",0.5"
    content = lines(header, (f'"{s}","{t}"{score}' for s in ids for t in ids if s != t))
    assert read.lists(content) == {s: [t for t in ids if t != s] for s in ids}


def test_trouble_far_below_the_sample_is_found(read):
    many = lines("source,target,score", (f"a{n % 50},b{n},0.5" for n in range(60_000)))
    assert read.load("similarity", many + "a1, b1 ,0.7\n").rows_kept == 60_001
    assert read.rows("SELECT target FROM named_pairs WHERE score = 0.7") == [("b1",)]
    read.load("similarity", (many * 2 + "a1,crème,x\n").encode("cp1252"))
    assert "line 120003: score is no number in 'a1 | crème | x'" in read.warnings
    assert read.reading.suggested_settings["similarity_encoding"] == "cp1252"


def test_a_first_line_that_is_longer_than_the_sample(read):
    records = [{"related": [f"i{n}" for n in range(20_000)], "id": "hub"}]
    records.append({"related": ["hub"], "id": "i1"})
    assert read.load("similarity", lines("", map(json.dumps, records))).rows_kept == 20_001


def test_a_cell_that_could_be_one_id_or_a_list_is_refused(read):
    content = 'source,target,score\nA,"red,L",0.9\nB,"red,M",0.8\n'
    with pytest.raises(InputError, match="list_separator"):
        read.lists(content)
    assert read.lists(content, list_separator="none") == {"A": ["red,L"], "B": ["red,M"]}
    assert read.lists(content, list_separator=",") == {"A": ["red", "L"], "B": ["red", "M"]}
