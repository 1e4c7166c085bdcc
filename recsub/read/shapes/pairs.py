"""One pair per row, with a score, a distance, a rank or nothing."""

from collections import defaultdict

from recsub.read import terms
from recsub.read.shapes import scores
from recsub.read.shapes.shape import Flat, Shape, number_kind
from recsub.read.shapes.sides import ADVICE, find_source, find_target, given_columns, is_count, only
from recsub.read.tables.scan import NUMBER, TEXT
from recsub.read.tables.table import Findings, Options, Table, is_number, text


def recognise(table: Table, options: Options) -> Shape:
    given = given_columns(table, options)
    target = find_target(table, given) if table.named else given.get("target", 1)
    source = find_source(table, given, {target, given.get("score", target)})
    if source == target:
        raise table.refusal("the source and the target are one column", ADVICE)
    direction = options.settings.score_direction
    score = None if direction == "order" else given.get("score")
    if score is None and direction != "order":
        score = _score(table, options, source, target) if table.named else _third(table, given)
    columns = {"source": source, "target": target} | ({} if score is None else {"score": score})
    findings = Findings(
        [f"Each row is a pair: {', '.join(table.in_words(columns))}."],
        {"similarity_columns": table.references(columns)},
    )
    if score is not None:
        lists = _by_source(table, source, score)
        direction = scores.decide(table, options, table.columns[score], lists, findings)
    elif direction == "order":
        scores.record("order", "as set", findings)
    else:
        direction = scores.by_order(table, options, findings)
        findings.warnings += [
            f"{table.name}: {table.label(i)} holds text such as {table.texts(i)[0][:80]!r} and is"
            " no score, so each item's first rows were taken to be its best. Export numbers, or"
            " set score_direction to order."
            for i, name in enumerate(table.columns)
            if terms.has(name, terms.SCORE)
            and i not in columns.values()
            and scores.is_text(table, i)
        ]

    def flat(part: Table) -> Flat | None:
        if score is None:
            return None
        kind = number_kind(part.values(score))
        return Flat({target: TEXT, score: kind}, f"[c{target}]", f"[c{score}]", kind == NUMBER)

    return Shape(source, direction, findings, target=target, score=score, flat=flat)


def _by_source(table: Table, source: int, score: int, rank: int | None = None) -> list[list[float]]:
    """Each sampled item's scores, in the order of their rows or of a rank."""
    rows = table.sample
    if rank is not None:
        rows = sorted(rows, key=lambda cells: scores.numbers([cells[rank]]))
    lists = defaultdict(list)
    for cells in rows:
        lists[text(cells[source])].append(cells[score])
    return [found for cells in lists.values() if len(found := scores.numbers(cells)) > 1]


def _third(table: Table, given: dict[str, int]) -> int | None:
    """With no header, a table is source, target and perhaps a score."""
    if "source" in given and "target" in given and len(table.columns) == 2:
        return None
    if len(table.columns) > 3 or (len(table.columns) == 3 and not table.is_numeric(2)):
        raise table.refusal("it is not source, target and score", ADVICE)
    if (
        table.is_numeric(1)
        and not any(map(is_number, table.values(0)[:3]))
        and len(table.columns) == 2
    ):
        raise table.refusal("it has a number for each item, as traffic does, and no pairs", ADVICE)
    return 2 if len(table.columns) == 3 else None


def _score(table: Table, options: Options, source: int, target: int) -> int | None:
    rest = [i for i in range(len(table.columns)) if i not in (source, target)]
    rest = [i for i in rest if not terms.has(table.columns[i], terms.DESCRIPTIVE | {"id"})]
    named = {i: way for i in rest if (way := scores.named_direction(table.columns[i]))}
    named = {i: way for i, way in named.items() if not scores.is_text(table, i)}
    named = {i: way for i, way in named.items() if table.values(i)} or named
    ranks = [i for i, way in named.items() if way == "rank"]
    wanted = [i for i, way in named.items() if way == options.settings.score_direction]
    similarities = [
        i for i in named if named[i] == "higher" and terms.has(table.columns[i], terms.SCORE)
    ]
    distances = [i for i, way in named.items() if way == "lower"]
    weights = [i for i, way in named.items() if way == "higher"]
    # An exact name beats one that only has the word in it, such as `review_score`.
    exact = {i for i in named if terms.NUMERIC.issuperset(terms.words(table.columns[i]))}
    measures = [[i for i in found if i in exact] for found in (similarities, distances)]
    found = next(filter(None, (wanted, *measures, similarities, distances, weights, ranks)), [])
    if len(found) > 1:
        plain = [
            i
            for i in found
            if terms.key(table.columns[i]) in ("score", "similarity", "distance", "rank")
        ]
        found = plain if len(plain) == 1 else ranks or found
    if not found:
        unknown = [i for i in rest if table.is_numeric(i) and not table.is_index(i)]
        unknown = [i for i in unknown if not is_count(table, i)]
        found = [
            i for i in unknown if not terms.has(table.columns[i], terms.ID - {"item", "product"})
        ]
    if not found:
        return None
    score = only(table, found, "score")
    if named.get(score) == "higher" and len(ranks) == 1 and not wanted:
        # Some vector stores call their distances scores. A rank beside them gives that away.
        lists = _by_source(table, source, score, ranks[0])
        if sum(map(scores.rising, lists)) * 2 > len(lists):
            return ranks[0]
    return score
