"""What an output format declares, and the writing that all of them share."""

import csv
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.errors import InputError

# DuckDB holds the lists that it builds in memory, so a file is made so many links at a time.
PART_LINKS = 200_000

# Patterns that no shop's CSV import carries. The importers would keep a guarding apostrophe.
NOT_IN_A_SHOP_CSV = {
    r"^[=+\-@]": "starts like a spreadsheet formula",
    r"^ | $": "starts or ends with a space",
    r"[\x00-\x1f\x7f]": "has a control character",
    "^https?://": "is a URL, and only a catalog with URLs and SKUs can give its SKU",
}


@dataclass(frozen=True, kw_only=True)
class Format:
    file: str
    # The query for the file's rows, for those of `output_pages` that are in `$part`.
    query: str
    # The header of a CSV file. Without one, the query gives whole lines.
    header: tuple[str, ...] = ()
    # Regular expressions for the ids that the format cannot carry, each with its reason.
    refuses: Mapping[str, str] = field(default_factory=dict)
    ignores_case: bool = False
    # Whether the shop knows products by SKU, whatever ids the exports have.
    by_sku: bool = False
    # Whether a variant has related products of its own there, beside its parent's.
    lists_variants: bool = False
    # The header of the same file by WordPress's post ids, where the shop takes those.
    post_id_header: tuple[str, ...] = ()


def write(db: DuckDBPyConnection, name: str, output: Format, folder: Path) -> None:
    if _name_products(db, name, output):
        output = replace(output, header=output.post_id_header, refuses={})
    refused = "|".join(output.refuses) or None
    if refused or output.ignores_case:
        _check_ids(db, name, output, refused)
    sql.run(db, "outputs/pages", refused=refused, ignores_case=output.ignores_case, size=PART_LINKS)
    with (folder / output.file).open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        if output.header:
            table.writerow(output.header)
        for part in sql.rows(db, "outputs/parts"):
            rows = sql.run(db, output.query, **part).fetchall()
            if output.header:
                table.writerows(rows)
            else:
                file.writelines(f"{line}\n" for (line,) in rows)
    sql.run(db, "outputs/clean_up")


def _name_products(db: DuckDBPyConnection, name: str, output: Format) -> bool:
    """Make `output_links` and `output_emptied`. Returns whether they have post ids."""
    found = sql.row(db, "outputs/naming") if output.by_sku else {}
    post_ids = bool(output.post_id_header and found["needs_post_ids"])
    if not (post_ids or found.get("not_skus") or found.get("has_parents")):
        sql.run(db, "outputs/as_they_are")
        return False
    sql.run(db, "outputs/names", **found, post_ids=post_ids, variants=output.lists_variants)
    if unnamed := sql.rows(db, "outputs/unnamed"):
        raise InputError(
            f"the {name} output names products by {'post id' if post_ids else 'SKU'}, and the "
            f"catalog has none for {unnamed[0]['count']:,} of the linked items, such as "
            f"{unnamed[0]['item']!r}. Export the catalog with all products and their SKUs, set "
            "missing_from_catalog to exclude, or use the jsonl output."
        )
    sql.run(db, "outputs/translated")
    return post_ids


def _check_ids(db: DuckDBPyConnection, name: str, output: Format, refused: str | None) -> None:
    found = sql.rows(
        db,
        "outputs/refused_ids",
        refused=refused,
        patterns=list(output.refuses),
        reasons=list(output.refuses.values()),
        ignores_case=output.ignores_case,
    )
    if not found:
        return
    examples = "; ".join(f"{row['item']!r} {row['reason']}" for row in found)
    count = found[0]["count"]
    more = f"; and {count - len(found):,} more" if count > len(found) else ""
    raise InputError(
        f"the {name} output cannot carry {count:,} of the ids: {examples}{more}. "
        "Change such an id in the shop and its exports, block it as a source and as a target in "
        "the rules, or use the jsonl output, which carries every id."
    )
