"""Which of a catalog's columns may hold its ids, and what kind of id each is."""

from recsub.read import terms
from recsub.read.dialects.dialect import column_key, named
from recsub.read.tables.table import Table

# The names of each kind. A column of any other name is one of the _OTHERS.
_NAMES = {
    "id": "item itemid id",
    "product_id": "productid",
    "sku": "sku variantsku",
    "handle": "handle urlhandle producthandle",
    "variant_id": "variantid",
    "group_id": "itemgroupid",
    "barcode": "barcode gtin ean ean13 upc isbn",
    "slug": "urlkey slug postname",
}
_OTHERS = ("other1", "other2", "other3", "other4")
KINDS = (*_NAMES, *_OTHERS)
URL_END = "url_end"
_UNLIKELY = terms.DESCRIPTIVE | terms.TARGET | terms.PAGE | {"tax", "option", "shipping"}


def id_roles(table: Table, known: dict[str, int | None]) -> dict[str, int | None]:
    """The column of each kind of id, the likeliest first, beside the roles `known` already."""
    ids = {kind: column for kind, column in known.items() if kind in KINDS}
    worded = [
        i
        for i, name in enumerate(table.columns)
        if terms.has(name, terms.ID) and not terms.has(name, _UNLIKELY) and table.values(i)
    ]
    for column in dict.fromkeys(named(table, " ".join(_NAMES.values())) + worded):
        if column not in known.values():
            _add(ids, table, column)
    if not any(i is not None for i in (*ids.values(), known.get("url"))):
        unknown = [i for i, name in enumerate(table.columns) if not terms.may_be_label(name)]
        titles = [i for i in [known.get("title")] if i is not None]
        for column in [i for i in unknown if not table.is_index(i)] or titles:
            _add(ids, table, column)
    first = named(table, "item")

    def unlikelihood(kind: str) -> tuple[bool, bool]:
        column = ids[kind]
        return column not in first, column is None or not table.values(column)

    return {kind: ids[kind] for kind in sorted(ids, key=unlikelihood)}


def _add(ids: dict[str, int | None], table: Table, column: int) -> None:
    key = column_key(table.columns[column])
    own = [kind for kind, names in _NAMES.items() if key in names.split()]
    if kind := next((kind for kind in (*own, *_OTHERS) if ids.get(kind) is None), None):
        ids[kind] = column
