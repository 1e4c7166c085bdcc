"""What the order, the item and the date are called in shops' order exports and in event logs.

The other columns hold customers' data, and where a file has no header so may the names. No message
quotes a name unless it is one of those here, or the user gave it.
"""

import re
from dataclasses import dataclass

from recsub.read import terms
from recsub.read.tables.table import NotUnderstoodError, Options, Table

# For each role, column names without case, accents or punctuation, the preferred ones first.
_NAMES = {
    "order": """
        orderid ordernumber orderno ordernr ordername orderreference orderref orderincrementid
        incrementid amazonorderid salesorder salesordernumber order invoiceno invoiceid
        invoicenumber invoice transactionid ecommercetransactionid transactionnumber transaction
        basketid basket cartid cart receiptid receipt billno idorder bestellnummer bestellnr
        bestellung bestellid auftragsnummer auftrag rechnungsnummer numerodecommande numerocommande
        idcommande commande numerodepedido numerodopedido idpedido pedido numeroordine idordine
        ordine ordernummer bestelnummer numerzamowienia sessionid session gasessionid visitid visit
    """,
    "item": """
        lineitemsku linesku lineitemssku productsku itemsku variantsku sku item stockcode productid
        itemid itemsitemid lineitemproductid lineitemsproductid lineproductid idproduct productcode
        itemcode productnumber itemnumber productreference producthandle lineproducthandle handle
        variantid articleid artikelnummer artikelnr artnr produktnummer referenceproduit
        referencia codicearticolo ugs asin ean gtin isbn product article artikel produkt produit
        producto prodotto produto items products skus pagepath pagelocation url page
    """,
    "date": """
        createdat orderdate dateordered datecreated ordercreatedat invoicedate purchasedate
        transactiondate transactiontimestamp date eventdate eventtime eventtimestamp timestamp
        datetime processedat day bestelldatum datum fecha data
    """,
}
_ADDRESS = re.compile(r"[\w.+-]{1,64}@[\w.-]{1,255}\.[a-zA-Z]{2,}")


@dataclass(frozen=True)
class Plan:
    columns: dict[str, int]
    # How a setting or a sentence names each of them.
    names: dict[str, str]


def are_likely(table: Table) -> bool:
    """Whether a table of unknown kind is one of orders, or at least has customers in it."""
    keys = set(map(terms.key, table.columns))
    # Among similar items, `order` may be their rank.
    ranked = any(terms.has(name, terms.TARGET) for name in table.columns)
    orders = set(_NAMES["order"].split()) - ({"order"} if ranked else set())
    if keys & orders and keys & set(_NAMES["item"].split()):
        return True
    cells = (cell for row in [table.columns, *table.sample[:50]] for cell in row[:200])
    return any(key.startswith("lineitem") for key in keys) or any(
        isinstance(cell, str) and _ADDRESS.fullmatch(cell.strip()) for cell in cells
    )


def understand(table: Table, options: Options) -> Plan:
    if not table.sample:
        raise NotUnderstoodError(f"{table.name} has no orders. Export it again.")
    keys = [terms.key(name) for name in table.columns]
    columns: dict[str, int] = {}
    names = {}
    for role, known in _NAMES.items():
        if given := options.get("columns").get(role):
            if (column := table.look_up(given)) is None:
                raise _refusal(table, f"orders_columns names {given!r}, which is not there")
            columns[role], names[role] = column, given
            continue
        # Shopify calls an order's number its name.
        shopify = role == "order" and any(key.startswith("lineitem") for key in keys)
        found = [keys.index(key) for key in [*known.split(), *["name"] * shopify] if key in keys]
        if found:
            columns[role] = min(found, key=lambda i: not table.values(i))
            names[role] = table.reference(columns[role])
    needed = ["order", "item", *["date"] * bool(options.settings.orders_days)]
    if missing := [role for role in needed if role not in columns]:
        raise _refusal(table, f"no column is found for the {' or the '.join(missing)}")
    if columns["order"] == columns["item"]:
        raise _refusal(table, "one column is named as both the order and the item")
    return Plan(columns, names)


def _refusal(table: Table, found: str) -> NotUnderstoodError:
    return NotUnderstoodError(
        f"{table.name}: {found}. Its {len(table.columns)} columns are not shown, as an order "
        "export holds customers' data. Set orders_columns to a name or number for each of order, "
        "item and date."
    )
