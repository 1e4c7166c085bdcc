"""Counts the rows of `export_rows` by reason, and refuses an export with too many bad ones."""

from recsub import sql
from recsub.errors import InputError
from recsub.read.export import Export
from recsub.read.tables.grid import LAYOUT_REASONS
from recsub.spreadsheet import write_rows

RUINED = "id ruined by a spreadsheet"

# Rows that are dropped for these reasons were read well. All others are unreadable.
_EXPECTED = (
    *LAYOUT_REASONS,
    *(
        "padding",
        "empty list",
        "no page",
        "no id",
        "no visits",
        "not a product",
        "store view",
        "not a hyperlink",
        "link in a menu, header or footer",
        "link to a redirect or an error",
        "rule of several items",
        "before orders_days",
        "no vector",
        "zero vector",
        "vector is not finite",
        "matches no item",
        "matches several items",
    ),
)
_SAMPLES = 20


def account(export: Export, regular: int = 0) -> tuple[int, dict[str, int]]:
    """The number of rows kept, and of those dropped by reason. Writes samples of the latter.

    `regular` rows were kept without passing through `export_rows`.
    """
    counts = {row["reason"]: row["rows"] for row in sql.rows(export.db, "read/reasons")}
    kept = counts.pop(None, 0) + regular
    if not counts:
        return kept, counts
    samples = sql.rows(export.db, "read/dropped", samples=_SAMPLES)
    write_rows(
        export.dropped_dir / f"{export.options.kind}.csv",
        ["file", "line", "reason", "content"],
        ([export.tables[s["part"]].name, s["line"], s["reason"], s["content"]] for s in samples),
    )
    if unreadable := {reason: n for reason, n in counts.items() if reason not in _EXPECTED}:
        bad = [sample for sample in samples if sample["reason"] in unreadable]
        first = min(
            bad, key=lambda sample: (sample["reason"] != RUINED, sample["part"], sample["line"])
        )
        place = f"{export.tables[first['part']].name}, line {first['line']}"
        quoted = "" if export.options.private else f" in {first['content']!r}"
        example = f"{place}: {first['reason']}{quoted}."
        rows = kept + sum(n for reason, n in counts.items() if reason not in LAYOUT_REASONS)
        _judge(export, example, unreadable, rows)
    return kept, counts


def _judge(export: Export, example: str, unreadable: dict[str, int], rows: int) -> None:
    total = sum(unreadable.values())
    reasons = ", ".join(f"{reason}: {count:,}" for reason, count in unreadable.items())
    message = f"{example} {total:,} of {rows:,} rows are unreadable ({reasons})"
    advice = "Mend the export"
    if RUINED in unreadable:
        advice = (
            "A spreadsheet has turned ids into scientific notation, dates or errors, which cannot"
            " be undone. Export again, and keep ids as text"
        )
    allowed = export.options.settings.max_unreadable_share
    if total > allowed * rows:
        raise InputError(f"{message}, and max_unreadable_share is {allowed:g}. {advice}.")
    export.findings.warnings.append(f"{message} and were dropped. {advice}.")
