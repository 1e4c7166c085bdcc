"""What a catalog's columns are called in plain tables, shop exports and product feeds."""

import re
from dataclasses import dataclass

from recsub.read import terms
from recsub.read.columns.availability import are_known, speaks_of_stock
from recsub.read.tables.table import Options, Table

# For each role, column names without case, accents or punctuation, the preferred ones first.
_NAMES = {
    "title": """
        title producttitle name productname itemname titel produktname artikelname bezeichnung
        artikelbezeichnung titre nom titulo nombre titolo nome naam posttitle nazwa namn
    """,
    "url": """
        url link producturl productlink permalink pageurl itemurl onlinestoreurl canonicallink
        canonicalurl deeplink path lien enlace
    """,
    "image": """
        image imageurl imagelink imagesrc productimageurl baseimage images featuredimage thumbnail
        img picture photo bild bildurl imagen immagine imagem afbeelding
    """,
    "category": """
        category categories categoryname productcategory producttype kategorie kategorien categorie
        categoria categorias warengruppe googleproductcategory categoryid collection
    """,
    "handle": "handle urlhandle producthandle",
    "slug": "urlkey slug postname",
    "quantity": """
        variantinventoryqty inventoryquantity variantinventoryquantity inventoryqty totalinventory
        stockquantity stockqty quantity qty inventory stocklevel currentstocklevel currentstock
        onhand quantityavailable availablequantity lagerbestand bestand menge quantite cantidad
        existencias quantita giacenza ilosc stanmagazynowy lagersaldo
    """,
    "tracker": "variantinventorytracker inventorytracker inventorymanagement managestock",
    "policy": """
        variantinventorypolicy inventorypolicy continuesellingwhenoutofstock backordersallowed
        allowbackorders
    """,
    "variant": "option1value variantprice variantsku price sku",
    # Whether the product is on the site, and whether it can be had.
    "listed": """
        status productstatus poststatus published publishedononlinestore ispublished active isactive
        enabled isenabled visible isvisible productvisible productonline online visibility
        visibilityincatalog aktiv veroffentlicht statut actif publie estado activo publicado stato
        attivo pubblicato actief
    """,
    "unlisted": """
        draft isdraft archived isarchived discontinued isdiscontinued deleted isdeleted hidden
        disabled inactive deletedat archivedat
    """,
    "stocked": """
        availability available isavailable availableforsale forsale isforsale instock isinstock
        stockstatus inventorystatus availabilitystatus sellable saleable issalable purchasable
        allowpurchases verfugbarkeit verfugbar lieferbar lieferstatus lagerstatus auflager vorratig
        disponibilite disponible enstock disponibilidad disponibilita disponibile disponibilidade
        disponivel beschikbaarheid beschikbaar opvoorraad dostepnosc dostepny tillganglighet ilager
    """,
    "unstocked": "soldout issoldout outofstock isoutofstock unavailable notforsale ausverkauft",
}
_FIRST_IDS = ("item", "itemid", "id", "productid", "sku", "handle", "urlhandle", "variantsku")
_ID_CHOICES = 6
# The choice after those columns is the end of the URL.
_URL_END = _ID_CHOICES + 1
_LISTED = ("listed1", "listed2", "listed3")
_STOCKED = ("stocked1", "stocked2")
_STOCK_WORDS = frozenset({"stock", "availability", "available", "inventory", "voorraad", "estoque"})


@dataclass
class Plan:
    roles: dict[str, int | None]
    # The columns that may be the id, by their place in the list `ids` of the SQL.
    ids: dict[int, int]
    # Each role that holds a yes or a no, and whether a yes means for sale.
    flags: dict[str, bool]
    # Columns that stand for a group of products or are unlikely ids, and so rival no other.
    minor: set[int]

    @property
    def merit(self) -> float:
        return bool(self.deciding()) + (self.roles["title"] is not None) / 2

    def deciding(self) -> list[int]:
        columns = (self.roles[role] for role in (*self.flags, "quantity"))
        return [column for column in columns if column is not None]

    def rivals(self, choice: int) -> list[int]:
        return [other for other in self.ids if other != choice and other not in self.minor]

    def is_url_end(self, choice: int) -> bool:
        return choice == _URL_END


def understand(table: Table, options: Options) -> Plan:
    if not table.sample:
        raise table.refusal("it has no products", "Export it again.")
    given = table.given(options)
    found = {role: _named(table, names) for role, names in _NAMES.items()}
    roles: dict[str, int | None] = {
        role: given.get(role, next(iter(found[role]), None))
        for role in ("title", "url", "image", "category", "handle", "quantity", "tracker", "policy")
    }
    roles["slug"] = next(iter(found["slug"]), None)
    # Shopify's rows of further images are no variants, and its Type stands in for a category.
    shopify = roles["handle"] is not None
    roles["variant"] = next(iter(found["variant"]), None) if shopify else None
    if shopify and "category" not in given:
        kinds = found["category"] + _named(table, "type")
        roles["category"] = next(iter(kinds), None)
    # Under these names there may also be an address or a condition.
    states = _named(table, "state productstate itemstatus skustatus lifecycle lifecyclestatus")
    found["listed"] += [i for i in states if are_known(table.texts(i))]
    flags = _flags(table, found, given, roles)
    ids = [given["item"]] if "item" in given else _id_columns(table, found)
    if not ids or not (table.named or given):
        raise table.refusal("no column of item ids is found", "Set catalog_columns to name them.")
    roles |= {f"id{n}": ids[n - 1] if n <= len(ids) else None for n in range(1, _ID_CHOICES + 1)}
    choices = dict(enumerate(ids[:_ID_CHOICES], 1))
    minor = {
        n for n, i in choices.items() if terms.has(table.columns[i], frozenset({"group", "parent"}))
    }
    minor |= {n for n, i in choices.items() if i == roles["url"]}
    if roles["url"] is not None and "item" not in given:
        choices[_URL_END] = roles["url"]
    return Plan(roles, choices, flags, minor | {_URL_END})


def _key(name: str) -> str:
    """Without a feed's `g:`, the record that the field is nested in, or a hint such as `(0/1)`."""
    return terms.key(re.sub(r"^(g:)?(product\.)?|\(\w+/\w+\)", "", name.lower()))


def _named(table: Table, names: str) -> list[int]:
    """The columns with one of these names, in that order, the empty ones last."""
    keys = [_key(name) for name in table.columns]
    columns = [keys.index(name) for name in names.split() if name in keys]
    return sorted(columns, key=lambda column: not table.values(column))


def _flags(
    table: Table, found: dict[str, list[int]], given: dict[str, int], roles: dict[str, int | None]
) -> dict[str, bool]:
    """Fill in the roles that say yes or no."""
    listed = [(i, True) for i in found["listed"]] + [(i, False) for i in found["unlisted"]]
    stocked = [(i, True) for i in found["stocked"]] + [(i, False) for i in found["unstocked"]]
    if "availability" in given:
        column = given["availability"]
        listed, stocked = [], [(column, column not in found["unlisted"] + found["unstocked"])]
    if stocked:
        roles["quantity"] = None
    elif roles["quantity"] is None:
        stocked = [(column, True) for column in _other_stock_columns(table, roles)]
        if len(stocked) > 1:
            raise table.refusal(
                f"each of {table.label(*(column for column, _ in stocked))} could be the stock",
                "Set catalog_columns to say which is the availability.",
            )
        if stocked and table.is_numeric(stocked[0][0]):
            roles["quantity"], stocked = stocked[0][0], []
    if len(listed) > len(_LISTED) or len(stocked) > len(_STOCKED):
        raise table.refusal(
            "too many columns say what is for sale", "Set catalog_columns to name the availability."
        )
    taken = dict(zip(_LISTED, listed, strict=False)) | dict(zip(_STOCKED, stocked, strict=False))
    roles |= {role: taken[role][0] if role in taken else None for role in _LISTED + _STOCKED}
    return {role: positive for role, (_, positive) in taken.items()}


def _other_stock_columns(table: Table, roles: dict[str, int | None]) -> list[int]:
    """Columns of no known name that give the stock, going by a word in it or by their values."""
    if any(isinstance(c, list) for i in _named(table, "variants offers") for c in table.values(i)):
        raise table.refusal("its stock is nested in lists of variants", "Export it as CSV.")
    unrelated = terms.TIME | terms.ID - {"product", "item"} | {"low", "min", "max", "from", "out"}
    known = {*roles.values(), *_named(table, _NAMES["listed"])}
    return [
        i
        for i, name in enumerate(table.columns)
        if i not in known
        and (
            (terms.has(name, _STOCK_WORDS) and not terms.has(name, unrelated))
            or speaks_of_stock(table.texts(i))
        )
    ]


def _id_columns(table: Table, found: dict[str, list[int]]) -> list[int]:
    first = _named(table, " ".join(_FIRST_IDS))
    unlikely = terms.DESCRIPTIVE | terms.TARGET | terms.PAGE | {"tax", "option", "shipping"}
    more = [
        i
        for i, name in enumerate(table.columns)
        if terms.has(name, terms.ID) and not terms.has(name, unlikely) and table.values(i)
    ]
    ids = list(dict.fromkeys(first + more + found["slug"]))[: _ID_CHOICES - 1] + found["url"][:1]
    unknown = [i for i, name in enumerate(table.columns) if not terms.may_be_label(name)]
    return ids or [i for i in unknown if not table.is_index(i)][:_ID_CHOICES] or found["title"][:1]
