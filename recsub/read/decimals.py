"""Decides what `1.234` and `1,234` mean, from the other numbers in their column."""

from recsub import sql
from recsub.errors import InputError
from recsub.read.export import Export

_MARKS = {"point": ".", "comma": ","}


def decimal_mark(export: Export, *, typed: bool, counts: bool) -> str:
    """The decimal mark of the column `number` in `export_cells`.

    `typed` numbers were stored as numbers, and `counts` are expected to be whole.
    """
    setting = export.options.setting("decimal")
    if typed:
        return "."
    if given := export.options.get("decimal"):
        export.findings.suggested_settings[setting] = given
        return _MARKS[given]
    styles = {row["style"]: row for row in sql.rows(export.db, "read/number_styles")}
    doubts = [mark for mark in ".," if f"either {mark}" in styles]
    shown = [mark for mark in ".," if mark in styles]
    if not doubts:
        mark = max(shown, key=lambda mark: styles[mark]["rows"], default=None)
    elif shown:
        mark = shown[0] if len(shown) == 1 else None
    elif len(doubts) == 1:
        mark = _by_size(doubts[0], styles.get("whole", {}).get("largest"), counts)
    else:
        mark = None
    if mark is None and doubts:
        part, line, value = styles[f"either {doubts[0]}"]["first"]
        raise InputError(
            f"{export.tables[part].name}, line {line}: in {value!r} the {doubts[0]!r} may mark"
            f" decimals or thousands, and the other numbers do not tell. Set {setting} to the"
            " decimal mark: point or comma."
        )
    if mark:
        name = "point" if mark == "." else "comma"
        export.findings.suggested_settings[setting] = name
        export.findings.understood.append(f"Going by all its numbers, decimals follow a {name}.")
    return mark or "."


def _by_size(seen: str, largest_plain: float | None, counts: bool) -> str | None:
    """Where the only mark is `seen`, always before three digits, the plain numbers must tell."""
    other = "," if seen == "." else "."
    if not counts:
        return seen if (largest_plain or 0) < 100 else None
    if largest_plain is None:
        return other if seen == "," else None
    return other if largest_plain < 1000 or seen == "," else None
