"""One item per row, with its neighbours in numbered columns, and perhaps their scores in others."""

from collections import defaultdict
from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import Any

from recsub.read import terms
from recsub.read.shapes import printed, scores
from recsub.read.shapes.shape import Entry, Flat, Shape, number_kind
from recsub.read.shapes.sides import (
    ADVICE,
    find_source,
    given_columns,
    id_columns,
    marked,
    side,
    unmarked,
)
from recsub.read.tables.scan import NUMBER, TEXT, Kind
from recsub.read.tables.table import Findings, Options, Table, filled, is_number, mostly, text

# The columns of targets, and of their scores.
Columns = tuple[Sequence[int], Sequence[int]]
_ORDINALS = ("st", "nd", "rd", "th")
_UNBOUNDED = 10**9
# DuckDB holds 2,048 rows of every column at a time, and plans for each column.
_SCANNED_COLUMNS = 1_000


def recognise(table: Table, options: Options) -> Shape | None:
    given = given_columns(table, options)
    if "target" in given:
        return None
    found = _named(table, options, given) if table.named else _unnamed(table)
    if found is None:
        return None
    targets, numbers = found
    if "score" in given:
        raise table.refusal(
            f"it has numbered targets, and {table.label(given['score'])} is one score for them all",
            "Name the scores by a pattern, such as score=score_*, or name one target.",
        )
    source = find_source(table, given, {*targets, *numbers} if table.named else ())
    first = table.texts(targets[0])
    scored = not numbers and mostly(map(printed.split_score, first), 0.9)
    scored = scored and not any(map(printed.split_score, table.texts(source)))

    def entries(cells: list[Any]) -> list[Entry]:
        row: list[Entry] = []
        for place, column in enumerate(targets):
            if column >= len(cells):
                break
            has_score = place < len(numbers) and numbers[place] < len(cells)
            split = printed.split_score(text(cells[column])) if scored else None
            row.append(split or (cells[column], cells[numbers[place]] if has_score else None))
        return [entry for entry in row if filled(entry[0])]

    last = targets[-1] if table.named else len(table.columns) - 1
    findings = Findings(
        [f"Each row is an item, in {table.label(source)}, with its neighbours from"
         f" {table.label(targets[0])} to {table.label(last)}."],
        {"similarity_columns": {**options.get("columns"), "source": table.reference(source)}},
    )  # fmt: skip
    if numbers or scored:
        lists = [scores.numbers(score for _, score in entries(cells)) for cells in table.sample]
        name = table.columns[numbers[0]] if numbers else ""
        direction = scores.decide(table, options, name, lists, findings)
    else:
        direction = scores.by_order(table, options, findings)
    return Shape(
        source,
        direction,
        findings,
        entries=entries,
        flat=lambda part: None if scored else _flat(part, targets, numbers),
    )


def _flat(part: Table, targets: Sequence[int], numbers: Sequence[int]) -> Flat | None:
    width = len(part.columns)
    ids, scored = ([i for i in columns[:width] if i < width] for columns in (targets, numbers))
    if width > _SCANNED_COLUMNS:
        return None
    kind = number_kind([cell for i in scored for cell in part.values(i)])
    kinds: dict[int, Kind] = {**dict.fromkeys(ids, TEXT), **dict.fromkeys(scored, kind)}
    cells, values = (", ".join(f"c{i}" for i in columns) for columns in (ids, scored))
    return Flat(
        kinds,
        "list_select(cells, filled)",
        f"list_select([{values}], filled)" if scored else None,
        kind == NUMBER,
        shared=[
            f"[{cells}] AS cells",
            "list_filter(range(1, len(cells) + 1), lambda i: is_filled(cells[i])) AS filled",
        ],
    )


def _series(table: Table) -> dict[str, dict[int, int]]:
    """For each name that comes with numbers, its columns by number."""
    series: dict[str, dict[int, int]] = defaultdict(dict)
    for column, name in enumerate(table.columns):
        parts = terms.words(name)
        if len(digits := [part for part in parts if part.isdecimal()]) == 1:
            stem = " ".join(p for p in parts if not p.isdecimal() and p not in _ORDINALS)
            series[stem].setdefault(int(digits[0]), column)
    # Repeated names, which pandas would number.
    for name in set(table.columns):
        if side(name) == "target" and table.columns.count(name) > 1:
            series[name] = dict(enumerate(i for i, n in enumerate(table.columns) if n == name))
    return {stem: dict(sorted(found.items())) for stem, found in series.items() if len(found) > 1}


def _named(table: Table, options: Options, given: dict[str, int]) -> Columns | None:
    patterns = {
        role: [
            i for i, name in enumerate(table.columns) if fnmatchcase(name.lower(), pattern.lower())
        ]
        for role, pattern in options.get("columns").items()
        if "*" in pattern
    }
    if patterns:
        matched = patterns.get("target", [])
        if not matched or len(patterns.get("score", matched)) != len(matched):
            raise table.refusal("the patterns match no targets, or not as many scores", ADVICE)
        return matched, patterns.get("score", [])
    series = _series(table)
    numeric = [stem for stem in series if scores.named_direction(stem) in ("higher", "lower")]
    stems = [
        s
        for s in series
        if s not in numeric and not terms.has(s, terms.DESCRIPTIVE) and s != "unnamed"
    ]
    stems = [stem for stem in stems if not terms.has(stem, terms.RANK)] or stems
    stems = [stem for stem in stems if not terms.has(stem, terms.PAGE)] or stems
    stems = [stem for stem in stems if side(stem) == "target"] or stems
    if not stems or _is_pair(table, series, stems, given):
        return None
    if len(stems) > 1 or len(numeric) > 1:
        advice = f"{ADVICE} For numbered columns give a pattern, such as target=rec_*."
        raise table.refusal("it has several sets of numbered columns", advice)
    targets = series[stems[0]]
    if numeric and series[numeric[0]].keys() != targets.keys():
        raise table.refusal("its numbered scores do not pair up with its numbered targets", ADVICE)
    return list(targets.values()), list(series[numeric[0]].values()) if numeric else []


def _is_pair(
    table: Table, series: dict[str, dict[int, int]], stems: list[str], given: dict[str, int]
) -> bool:
    """`item1,item2,score` is one pair, and so is a pair with `feature1,feature2` beside it."""
    if side(stems[0]) == "target":
        return False
    taken = {column for found in series.values() for column in found.values()}
    others = id_columns(table, taken)
    if marked(table, others, "target"):
        return True
    scored = any(
        scores.named_direction(name) for i, name in enumerate(table.columns) if i not in taken
    )
    has_source = (
        given.get("source") not in (None, *taken)
        or unmarked(table, others)
        or marked(table, others, "source")
    )
    return len(series[stems[0]]) == 2 and (scored or not has_source)


def _unnamed(table: Table) -> Columns | None:
    """With no header: an item and its neighbours, each perhaps followed by its score."""
    width = len(table.columns)
    if width < 3:
        return None
    fractions = [
        mostly(_is_fraction(cell) for cell in table.values(i)) for i in range(min(width, 6))
    ]
    if width > 4 and fractions[2] and fractions[4] and not fractions[1]:
        return range(1, _UNBOUNDED, 2), range(2, _UNBOUNDED, 2)
    sources = table.texts(0)
    ids_then_numbers = table.is_numeric(2) and not table.is_numeric(1)
    if fractions[2] or ids_then_numbers or len(set(sources)) < 0.9 * len(sources):
        return None
    if width == 3 and table.is_numeric(2):
        raise table.refusal("its third column could be a score or a second neighbour", ADVICE)
    return range(1, _UNBOUNDED), []


def _is_fraction(cell: Any) -> bool:
    return is_number(cell) and not text(cell).strip("- ").removesuffix(".0").isdigit()
