"""Checks that what was taken for a table's targets is ids of the same kind as its sources."""

import re
from collections import Counter

from recsub.read import terms
from recsub.read.tables.table import Findings, Table, is_number, mostly

_FORMS = {
    "UUIDs": re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"),
    "numbers": re.compile(r"\d+(\.0)?"),
    "URLs": re.compile(r"(/|https?://).*"),
    "words": re.compile(r".*\S\s+\S.*"),
    "codes": re.compile(r".*", re.DOTALL),
}
_NAME_THEM = "If these are its ids, name the target in similarity_columns."


def _is_fraction(cell: str) -> bool:
    return bool(re.fullmatch(r"-?\d*\.\d*[1-9]\d*(e[-+]?\d+)?", cell))


def refuse_vectors(table: Table, sources: list[str], targets: list[str]) -> None:
    known = set(sources)
    strange = [_is_fraction(target) and target not in known for target in targets if target]
    if mostly(strange, 0.4) and not any(map(_is_fraction, sources)):
        raise table.refusal(
            f"its targets would be numbers such as {next(filter(_is_fraction, targets))}, not ids",
            "Export each item's neighbours, not its embedding, or set similarity_columns.",
        )


def compare_sides(table: Table, sources: set[str], targets: set[str], findings: Findings) -> None:
    """Targets that are never sources, where sources look otherwise, are suspect."""
    if not sources or not targets:
        return
    looks = (
        f"its sources look like {min(sources)[:80]!r} and its targets like {max(targets)[:80]!r}"
    )
    if _are_an_index(sources, targets):
        raise table.refusal(
            f"{looks}, which may be an index's own ids and not the shop's",
            f"Export the shop's ids. {_NAME_THEM}",
        )
    if sources & targets:
        return
    source_form, target_form = _form(sources), _form(targets)
    titled = [i for i, name in enumerate(table.columns) if terms.has(name, terms.TITLE)]
    titles = {cell for column in titled for cell in table.texts(column)}
    among_titles = titles.isdisjoint(sources) and mostly((t in titles for t in targets), 0.5)
    if source_form != "words" and (target_form == "words" or among_titles):
        raise table.refusal(
            f"{looks}, which may be a title. No target is also a source",
            f"Export ids on both sides, or titles on both. {_NAME_THEM}",
        )
    if source_form and target_form and source_form != target_form:
        findings.warnings.append(
            f"{table.name}: {looks}, and none of its first targets is also a source. Check that"
            f" both name products alike. {_NAME_THEM}"
        )


def _form(ids: set[str]) -> str | None:
    """What most of the ids look like."""
    forms = (next(name for name, form in _FORMS.items() if form.fullmatch(one)) for one in ids)
    form, count = Counter(forms).most_common(1)[0]
    return form if count >= 0.7 * len(ids) else None


def _are_an_index(sources: set[str], targets: set[str]) -> bool:
    """A vector index answers with its own row numbers or UUIDs, unless they are mapped back."""
    if len(targets) < 10:
        return False
    longest, uuid = max(map(len, targets)), _FORMS["UUIDs"].fullmatch
    numbers = all(re.fullmatch(r"0|[1-9]\d{0,5}", target) for target in targets) and mostly(
        not is_number(source) or len(source) > longest + 3 for source in sources
    )
    return numbers or (all(map(uuid, targets)) and not any(map(uuid, sources)))
