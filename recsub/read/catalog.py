"""Reads the catalog into `products`."""

from collections.abc import Sequence

from recsub import sql
from recsub.errors import InputError
from recsub.read.accounting import account
from recsub.read.cells import stage_columns
from recsub.read.columns.availability import meaning_of
from recsub.read.columns.catalog import FIELDS, TEXT_ROLES, Plan, understand
from recsub.read.columns.catalog_ids import URL_END
from recsub.read.export import Export, loader
from recsub.read.reading import Reading
from recsub.read.tables.table import Table
from recsub.read.terms import TOTALS, key

# How a sentence names the ids that are in no column as they stand.
_DERIVED = {
    "slug": "the slugs of its names",
    "product_id": "the products' numbers in its ids",
    "variant_id": "its variants' ids",
}


@loader("catalog")
def load_catalog(export: Export, *, columns: Sequence[str] = (), text: bool = False) -> Reading:
    """Make `products`. Where there are `items`, they tell which kind of id is the item.

    The further `columns` become `extra`. Description, brand and tags are read only for `text`.
    """
    db, options = export.db, export.options
    table, plan = export.choose(lambda table: understand(table, options), lambda plan: plan.merit)
    roles = {role: i for role, i in plan.roles.items() if text or role not in TEXT_ROLES}
    roles |= {f"extra{n}": table.find(name, "a guard") for n, name in enumerate(columns)}
    stage_columns(export, roles)
    sql.run(db, "read/catalog_macros")
    if plan.query:
        sql.run(db, plan.query)
    kind = _item_kind(export, table, plan)
    _show_fields(export, item=kind)
    _describe(export, table, plan, kind)
    _decide_words(export, table, plan)
    sql.run(
        db,
        "read/judge_catalog",
        verbatim=table.verbatim,
        has_tracker=plan.roles.get("tracker") is not None,
        by_product=plan.by_product,
        totals=list(TOTALS),
    )
    kept, dropped = account(export)
    sql.run(db, "read/products", separator=plan.category_separator, roots=plan.root_categories)
    _check_availability(export, plan)
    return export.reading(kept, dropped).model_copy(update={"item_kind": kind})


def _show_fields(export: Export, **kinds: str) -> None:
    """Make the view `export_fields`: a column for every role, and the ids of these `kinds`."""
    staged = export.db.table("export_cells").columns
    absent = [f"NULL::VARCHAR AS {role}" for role in FIELDS if role not in staged]
    extra = ", ".join(f"filled({role})" for role in staged if role.startswith("extra"))
    more = [f"[{extra}] AS extra" if extra else "NULL::VARCHAR[] AS extra", *absent]
    verbatim = export.tables[0].verbatim
    ids = ", ".join(f"tidy_id({kind}, {verbatim}) AS {name}" for name, kind in kinds.items())
    fields = (
        export.db.sql("SELECT rowid AS place, * FROM export_cells")
        .project(", ".join(["*", *more]))
        .project("*, url_path(url) AS path")
        .project(f"*, decoded(without_ending(last_part(path))) AS {URL_END}")
    )
    export.db.register("export_fields", fields.project(f"*, {ids}"))


def _item_kind(export: Export, table: Table, plan: Plan) -> str:
    """Of the kinds of id that the catalog has, the one that matches the most items."""
    if len(plan.ids) == 1 or not sql.row(export.db, "read/has_items")["found"]:
        return plan.ids[0]
    matched = {}
    for kind in plan.ids:
        _show_fields(export, item=kind)
        found = sql.row(export.db, "read/id_matches")
        matched[kind] = found["matched"]
        column = plan.roles.get(kind)
        is_item = column is not None and key(table.columns[column]) == "item"
        first = list(matched.values()).count(found["items"]) == 1
        whole = found["matched"] == found["items"] and first and not plan.rivals(kind)
        if whole or (is_item and found["matched"] * 2 > found["items"]):
            return kind
    best = max(matched, key=lambda kind: matched[kind])
    for rival in plan.rivals(best):
        if matched[rival] >= 0.9 * matched[best] > 0:
            _show_fields(export, item=best, rival=rival)
            if sql.row(export.db, "read/ids_differ")["differ"]:
                both = table.label(*(plan.roles[kind] or 0 for kind in (best, rival)))
                raise table.refusal(
                    f"{both} both match the items, differently",
                    "Set catalog_columns to say which is the item.",
                )
    return best


def _describe(export: Export, table: Table, plan: Plan, kind: str) -> None:
    details = {role: plan.roles.get(role) for role in ("title", "url", "image", "category")}
    columns = {role: column for role, column in details.items() if column is not None}
    said = table.in_words(columns)
    if (item := plan.roles.get(kind)) is not None:
        where, columns = table.label(item), {"item": item, **columns}
    else:
        where = _DERIVED.get(kind, "the end of its URLs")
    export.findings.understood.append(", ".join([f"Items are in {where}", *said]) + ".")
    if deciding := plan.deciding():
        export.findings.understood.append(
            f"What is for sale goes by {table.label(*deciding)}."
            " An item is, while any of its rows is."
        )
    export.findings.suggested_settings["catalog_columns"] = table.references(columns)


def _decide_words(export: Export, table: Table, plan: Plan) -> None:
    """Make `export_words`: whether each value of each yes-or-no column means for sale."""
    answers = export.options.settings.availability
    given = plan.words | {key(word): answer == "yes" for word, answer in answers.items()}
    roles, values, verdicts = [], [], []
    for row in sql.rows(export.db, "read/flag_values"):
        role, value = row["role"], row["value"]
        verdict = given.get(key(value))
        if verdict is None:
            meaning = meaning_of(value, role.startswith("listed"), plan.flags[role])
            if meaning is None:
                part, line = row["first"]
                raise InputError(
                    f"{export.tables[part].name}, line {line}: {table.label(plan.roles[role] or 0)}"
                    f" is {value[:80]!r}, which may or may not mean for sale. Add it to the setting"
                    " availability as yes or no, or name another column in catalog_columns."
                )
            verdict = meaning == plan.flags[role]
        roles.append(role)
        values.append(value)
        verdicts.append(verdict)
    sql.run(export.db, "read/flag_meanings", roles=roles, values=values, verdicts=verdicts)


def _check_availability(export: Export, plan: Plan) -> None:
    warn = export.findings.warnings.append
    if not plan.deciding():
        if getattr(export.options.settings, "missing_from_catalog", None) != "exclude":
            has_more = len(export.tables[0].columns) > 1
            advice = "Name that column in catalog_columns. " if has_more else ""
            warn(
                f"{export.name} has no availability that recsub knows, so everything in it counts"
                f" as for sale. {advice}If it lists only what is for sale, set"
                " missing_from_catalog to exclude."
            )
        return
    if plan.lacks_stock:
        warn(
            f"{export.name} has no column of stock that recsub knows, so sold-out products count"
            " as for sale. Export all columns, or name the availability in catalog_columns."
        )
    # In a column such as `discontinued`, an empty cell is the usual way to say no.
    expected = any(plan.flags.values()) or plan.roles.get("quantity") is not None
    if expected and (silent := sql.row(export.db, "read/no_availability")["items"]):
        warn(f"{export.name} gives no availability for {silent:,} items, which count as for sale.")
