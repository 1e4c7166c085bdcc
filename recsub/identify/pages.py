"""Works out which ids are one page, and numbers the pages."""

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.identify.catalog import check_catalog, join_catalog
from recsub.identify.matching import define_macros, match_pages
from recsub.read.reading import Reading
from recsub.settings.exports import ExportSettings
from recsub.settings.solve import Settings

# Why ids are one page, in the order in which that is looked for.
REASONS = {
    "spelling": "as other spellings of one id or URL",
    "variant": "as variants of one product",
    "url": "as they have one URL in the catalog",
}
_SHARED = {"variant": "group", "url": "URL"}


def find_pages(
    db: DuckDBPyConnection, settings: ExportSettings, catalog: Reading | None = None
) -> None:
    """From `items` and `products`, make `catalog`, `aliases`, `ids` and `details`.

    Rules, orders and vectors then name a page by one of those ids. What is found against the
    catalog goes into its reading.
    """
    # Outside a solve there are no guards, and their settings have their defaults.
    solve = Settings.model_construct(**dict(settings))
    define_macros(db)
    join_catalog(db, catalog)
    sql.run(db, "identify/named")
    warnings = _bond(db) if settings.merge_ids else []
    sql.run(db, "identify/roots")
    while sql.row(db, "identify/spread_roots")["Count"]:
        pass
    allowed = solve.missing_from_catalog == "allow" or catalog is None
    sql.run(db, "identify/ids", uncatalogued_for_sale=allowed)
    sql.run(db, "identify/details", **solve.parameters(), **sql.row(db, "identify/sites"))
    _respell(db, settings)
    sql.run(db, "identify/clean_up")
    if catalog:
        check_catalog(db, catalog, settings)
        catalog.warnings += warnings


def _bond(db: DuckDBPyConnection) -> list[str]:
    """Fill `bonds`, but not from a group or URL that is a placeholder."""
    possible, warnings = sql.row(db, "identify/shareable"), []
    for reason in (reason for reason in REASONS if possible[reason]):
        sql.run(db, f"identify/claim_{reason}")
        if not len(db.table("claims")):
            continue
        if reason in _SHARED:
            sql.run(db, "identify/placeholders")
            if found := sql.rows(db, "identify/largest_placeholders"):
                values = " or ".join(repr(row["value"]) for row in found)
                warnings.append(
                    f"{found[0]['total']:,} rows of the catalog share a {_SHARED[reason]} such as"
                    f" {values} with products that look unrelated, so it is taken for a placeholder"
                    " and merges nothing. If they are variants, give them one title."
                )
        sql.run(db, "identify/bond", reason=reason)
    return warnings


def _respell(db: DuckDBPyConnection, settings: ExportSettings) -> None:
    if sql.row(db, "identify/unknown_ids")["Count"]:
        match_pages(db, settings, mostly_ids=True)
        sql.run(db, "identify/respell")


def merged_in_words(db: DuckDBPyConnection) -> list[str]:
    return [
        f"Ids merged {REASONS[row['reason']]}: {row['ids']:,}, such as {row['example']!r} into"
        f" {row['page']!r}."
        for row in sql.rows(db, "identify/merged")
    ]
