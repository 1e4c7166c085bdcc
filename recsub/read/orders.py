"""Reads orders or visits into `order_lines`.

Only the order, the item and the date leave the file. The order is kept as a hash, as it may be a
customer's address, and a dropped row is known by its line alone.
"""

import duckdb

from recsub import sql
from recsub.errors import InputError
from recsub.read.accounting import account
from recsub.read.cells import stage_columns
from recsub.read.columns.orders import understand
from recsub.read.export import Export, loader
from recsub.read.reading import Reading


@loader("orders")
def load_orders(export: Export) -> Reading:
    """Make `order_lines(order_key, item)`."""
    try:
        return _load(export)
    except (duckdb.InvalidInputException, duckdb.ConversionException):
        # DuckDB's own message quotes the line.
        raise InputError(f"{export.name} is damaged. Export it again.") from None


def _load(export: Export) -> Reading:
    db, days = export.db, export.options.settings.orders_days
    table, plan = export.choose(lambda table: understand(table, export.options))
    order, item = plan.columns["order"], plan.columns["item"]
    roles = {"basket": order, "id": item, "day": plan.columns["date"] if days else None}
    if any(isinstance(cell, list) for cell in table.values(item)):
        raise InputError(
            f"{table.name}: {plan.names['item']!r} holds lists. Export one row for each item of "
            "an order."
        )
    stage_columns(export, roles)
    day_first = days is not None and _day_comes_first(export)
    sql.run(db, "read/judge_orders", verbatim=table.verbatim, days=days, day_first=day_first)
    db.execute("DROP TABLE export_cells")
    kept, dropped = account(export)
    if not kept:
        found = ", ".join(f"{reason}: {count:,}" for reason, count in dropped.items())
        raise InputError(
            f"{export.name} has no row with an order and an item ({found}). The item was looked "
            f"for in {plan.names['item']!r}: set orders_columns if it is in another column."
        )
    sql.run(db, "read/order_lines")
    findings = export.findings
    findings.suggested_settings["orders_columns"] = plan.names
    findings.understood.append(
        f"Orders are in {plan.names['order']!r} and items in {plan.names['item']!r}"
        + (f", for the last {days} days of {plan.names['date']!r}" if days else "")
        + ". No other column is read."
    )
    if (blank := dropped.get("no id", 0)) * 4 > kept:
        findings.warnings.append(
            f"{export.name}: {blank:,} rows have nothing in {plan.names['item']!r} and were left "
            "out. Give those products an id there, or name another column in orders_columns."
        )
    return export.reading(kept, dropped)


def _day_comes_first(export: Export) -> bool:
    """In dates such as 01/02/2026."""
    found = sql.row(export.db, "read/date_order")
    if found["dates"] and found["day_first"] == found["month_first"]:
        raise InputError(
            f"{export.name}: its dates do not show whether the day or the month comes first. "
            "Export them as 2026-01-31, or remove orders_days."
        )
    return bool(found["day_first"])
