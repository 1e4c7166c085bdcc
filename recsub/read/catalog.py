"""Reads the catalog into `products`."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.errors import InputError
from recsub.read.accounting import account
from recsub.read.cells import stage_columns
from recsub.read.columns.availability import meaning_of
from recsub.read.columns.catalog import Plan, understand
from recsub.read.export import Export, open_export
from recsub.read.reading import Reading
from recsub.read.tables.table import Options, Table
from recsub.read.terms import key
from recsub.settings.exports import ExportSettings


def load_catalog(
    db: DuckDBPyConnection,
    location: str,
    settings: ExportSettings,
    scratch: Path,
    dropped_dir: Path,
) -> Reading:
    """Make `products`. Where there are `items`, they tell which column is the id."""
    options = Options("catalog", settings)
    with open_export(db, location, options, scratch, dropped_dir) as export:
        table, plan = export.choose(
            lambda table: understand(table, options), lambda plan: plan.merit
        )
        stage_columns(export, plan.roles)
        choice = _id_choice(export, table, plan)
        _describe(export, table, plan, choice)
        _decide_words(export, table, plan)
        sql.run(db, "read/catalog_ids", choice=choice, verbatim=table.verbatim)
        sql.run(db, "read/judge_catalog", has_tracker=plan.roles["tracker"] is not None)
        kept, dropped = account(export)
        sql.run(db, "read/products")
        _check_availability(export, plan)
        return export.reading(kept, dropped)


def _id_choice(export: Export, table: Table, plan: Plan) -> int:
    """Of the columns that may be the id, the one that matches the most items."""
    if len(plan.ids) == 1 or not sql.row(export.db, "read/has_items")["found"]:
        return min(plan.ids)
    matched = {}
    for choice, column in plan.ids.items():
        sql.run(export.db, "read/catalog_ids", choice=choice, verbatim=table.verbatim)
        found = sql.row(export.db, "read/id_matches")
        matched[choice] = found["matched"]
        whole = found["matched"] == found["items"] and not plan.rivals(choice)
        if whole or (
            key(table.columns[column]) == "item" and found["matched"] * 2 > found["items"]
        ):
            return choice
    best = max(matched, key=lambda choice: matched[choice])
    for rival in plan.rivals(best):
        close = matched[rival] >= 0.9 * matched[best] > 0
        if close and sql.row(export.db, "read/ids_differ", one=best, other=rival)["differ"]:
            raise table.refusal(
                f"{table.label(plan.ids[best], plan.ids[rival])} both match the items, differently",
                "Set catalog_columns to say which is the item.",
            )
    return best


def _describe(export: Export, table: Table, plan: Plan, choice: int) -> None:
    details = {role: plan.roles[role] for role in ("title", "url", "image", "category")}
    columns = {role: column for role, column in details.items() if column is not None}
    where = f"{'the end of ' if plan.is_url_end(choice) else ''}{table.label(plan.ids[choice])}"
    said = [f"Items are in {where}"] + [
        f"{role} in {table.label(i)}" for role, i in columns.items()
    ]
    export.findings.understood.append(", ".join(said) + ".")
    deciding = plan.deciding()
    export.findings.understood.append(
        f"What is for sale goes by {table.label(*deciding)}. An item is, while any of its rows is."
        if deciding
        else "No column gives availability, so everything in it is for sale."
    )
    if not plan.is_url_end(choice):
        columns = {"item": plan.ids[choice], **columns}
    export.findings.pin["catalog_columns"] = {r: table.reference(i) for r, i in columns.items()}


def _decide_words(export: Export, table: Table, plan: Plan) -> None:
    """Make `export_words`: whether each value of each yes-or-no column means for sale."""
    given = {
        key(word): answer == "yes" for word, answer in export.options.settings.availability.items()
    }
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
    # In a column such as `discontinued`, an empty cell is the usual way to say no.
    expected = any(plan.flags.values()) or plan.roles["quantity"] is not None
    if expected and (silent := sql.row(export.db, "read/no_availability")["items"]):
        export.findings.warnings.append(
            f"{export.name} gives no availability for {silent:,} items, which count as for sale."
        )
