"""One item per row, with its neighbours as a list or mapping in one cell."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from recsub.read import terms
from recsub.read.shapes import printed, scores
from recsub.read.shapes.flat_lists import beside, flat_list
from recsub.read.shapes.nested import entries_of, paired, score_field
from recsub.read.shapes.shape import Entry, Flat, Shape
from recsub.read.shapes.sides import find_source, given_columns, id_columns, marked, only
from recsub.read.tables.table import Findings, Options, Table, filled, is_number, mostly, text

_SEPARATORS = "|;\n,\t "
_PROBES = 200


@dataclass(frozen=True)
class _Style:
    """How a column's lists are written."""

    separator: str | None = None
    # Whether entries are `id:score`.
    scored: bool = False

    def parse(self, cell: Any) -> Any:
        if not isinstance(cell, str):
            return cell
        if printed.is_printed(cell):
            return printed.parse(cell)
        parts = cell.split(self.separator.strip(" ") or None) if self.separator else [cell]
        return [part.strip() for part in parts if part.strip()]

    def entries(self, cell: Any) -> list[Entry]:
        return entries_of(self.parse(cell), self.scored)

    def sample(self, cells: list[Any]) -> list[list[Entry]]:
        lists: list[list[Entry]] = []
        for cell in cells[:_PROBES]:
            lists.append([])
            with suppress(ValueError):
                lists[-1] = self.entries(cell)[:_PROBES]
        return lists


def recognise(table: Table, options: Options) -> Shape | None:
    given = given_columns(table, options)
    if options.settings.list_separator == "none":
        return None
    candidates = id_columns(table, given.values()) if table.named else [1]
    if "target" in given:
        candidates = [given["target"]]
    elif table.named:
        # A title has spaces too, so a column of ids has to be marked as one or have no known name.
        plain = [i for i in candidates if not terms.has(table.columns[i], terms.TITLE | terms.PAGE)]
        candidates = marked(table, candidates, "target") or plain
    styles = {i: style for i in candidates if (style := _style(table, i, options))}
    if not styles and not table.named and len(table.columns) == 2 and not given:
        styles = {0: style} if (style := _style(table, 0, options)) else {}
        given = {"source": 1}
    if not styles:
        return None
    target = only(
        table, candidates if marked(table, candidates, "target") else list(styles), "target"
    )
    style = styles[target]
    lists = style.sample([cells[target] for cells in table.sample])
    score = given["score"] if "score" in given else _score_column(table, target, style, lists)
    source = find_source(table, given, {target, target if score is None else score})
    columns = {"source": source, "target": target} | ({} if score is None else {"score": score})
    findings = Findings(
        [f"Each row is an item, in {table.label(source)}, with a list in {table.label(target)}."],
        {"similarity_columns": table.references(columns)},
    )
    if style.separator:
        findings.suggested_settings["list_separator"] = {" ": "space", "\t": "tab"}.get(
            style.separator, style.separator
        )

    # A column that the user named is the score, even if it has one number for a whole list.
    several = any(len(found) > 1 for found in lists)
    shared = several and "score" in given and _has_single_numbers(table, given["score"], style)

    def entries(cells: list[Any]) -> list[Entry]:
        found = style.entries(cells[target])
        if score is None or not found:
            return found
        if shared:
            return [(item, cells[score]) for item, _ in found]
        return paired(found, _numbers(style, cells[score]))

    def flat(part: Table) -> Flat | None:
        ids = None if shared else flat_list(part, target, style.entries)
        if ids is None or score is None:
            return ids
        return beside(ids, flat_list(part, score, lambda cell: _numbers(style, cell), numbers=True))

    shape = Shape(source, "order", findings, entries=entries, flat=flat)
    sampled = [
        scores.numbers(s for _, s in shape.sample(cells)) for cells in table.sample[:_PROBES]
    ]
    if score is None and not any(sampled):
        shape.direction = scores.by_order(table, options, findings)
    else:
        name = table.columns[score] if score is not None else _score_name(table, target, style)
        shape.direction = scores.decide(table, options, name, sampled, findings)
    return shape


def _numbers(style: _Style, cell: Any) -> list[Entry]:
    return entries_of(style.parse(cell), scored=False, pairs=False)


def _has_single_numbers(table: Table, column: int, style: _Style) -> bool:
    cells = table.values(column)
    return all(is_number(cell) and len(_numbers(style, cell)) == 1 for cell in cells)


def _style(table: Table, column: int, options: Options) -> _Style | None:
    """How the column's cells are lists, if they are."""
    cells = table.values(column)[:_PROBES]
    others = [i for i in id_columns(table, [column]) if table.named or i < 2]
    sources = {cell for i in others[:5] for cell in table.texts(i) if len(cell) < 200}
    if not any(isinstance(cell, list | tuple | dict) for cell in cells):
        if not mostly((printed.is_printed(text(cell)) for cell in cells), 0.5):
            return _plain_style(table, column, sources, options.settings.list_separator)
        if mostly(map(printed.is_printed, sources), 0.5):
            return None
    return _with_scores(_Style(), cells, sources)


def _with_scores(style: _Style, cells: list[Any], sources: set[str]) -> _Style:
    """Ids such as `sku:12` look like an id and a score, but then the sources do too."""
    ids = [text(item) for entries in style.sample(cells) for item, _ in entries]
    splits = [printed.split_score(item) for item in ids]
    if not mostly(splits, 0.9):
        return style
    alike = mostly(map(printed.split_score, sources), 0.5)
    twice = mostly(split and printed.split_score(split[0]) for split in splits)
    return _Style(style.separator, scored=twice or not alike)


def _plain_style(table: Table, column: int, sources: set[str], given: str | None) -> _Style | None:
    cells = table.texts(column)[:_PROBES]
    if given:
        return _with_scores(_Style(given), cells, sources)
    single = _with_scores(_Style(), cells, sources)
    marks = [mark for mark in _SEPARATORS if any(mark in cell for cell in cells)]

    def merit(style: _Style) -> tuple[int, bool]:
        ids = [text(item) for entries in style.sample(cells) for item, _ in entries]
        return sum(item in sources for item in ids), style.scored

    styles = [_with_scores(_Style(mark), cells, sources) for mark in marks]
    best = max(styles, key=merit, default=None)
    if best is None or merit(best) < merit(single):
        return single if single.scored else None
    if best.scored or merit(best)[0] > 2 * merit(single)[0] + (len(cells) > 20):
        return best if best.scored or not _is_one_to_a_row(table, column, best) else None
    # The sample has too few of the same items to tell by, so ids must be without the mark.
    mark = best.separator or ""
    common = mostly((mark in cell for cell in cells), 0.3)
    in_ids = any(mark in source for source in sources)
    if not common or in_ids or _is_one_to_a_row(table, column, best):
        return None
    if _has_one_score(table, column, best):
        example = next(cell for cell in cells if mark in cell)
        raise table.refusal(
            f"{example[:80]!r} could be one id or a list, as its row has one score",
            f"Set list_separator to none, or to {mark!r}.",
        )
    return best


def _is_one_to_a_row(table: Table, column: int, style: _Style) -> bool:
    """Whether rows have a score each and a source that repeats, as pairs do."""
    unique = any(len(set(table.texts(i))) == len(table.sample) for i in id_columns(table, [column]))
    return not unique and _has_one_score(table, column, style)


def _has_one_score(table: Table, column: int, style: _Style) -> bool:
    return any(
        (scores.named_direction(table.columns[i]) or (not table.named and i == 2))
        and all(len(_numbers(style, cell)) == 1 or is_number(cell) for cell in table.values(i)[:20])
        for i in range(len(table.columns))
        if i != column and table.values(i)
    )


def _score_column(table: Table, target: int, style: _Style, lists: list[list[Entry]]) -> int | None:
    """A column with a number for each entry of the lists."""
    found = []
    for column, name in enumerate(table.columns):
        if column != target and (scores.named_direction(name) or (not table.named and column > 1)):
            fits = []
            for cells, entries in zip(table.sample, lists, strict=False):
                with suppress(ValueError):
                    if entries and filled(cells[column]):
                        fits.append(len(_numbers(style, cells[column])[:_PROBES]) == len(entries))
            found += [column] if mostly(fits) else []
    plain = [i for i in found if terms.has(table.columns[i], terms.SCORE)]
    unranked = [i for i in found if scores.named_direction(table.columns[i]) != "rank"]
    return only(table, plain or unranked or found, "score") if found else None


def _score_name(table: Table, target: int, style: _Style) -> str:
    """What the scores inside the lists are called, if anything says which way they go."""
    for cell in table.values(target)[:20]:
        with suppress(ValueError):
            if name := score_field(style.parse(cell)):
                return name
    return table.columns[target] if scores.named_direction(table.columns[target]) else ""
