"""Which column of a catalog is which: as its dialect says, and else going by the names."""

from dataclasses import dataclass, field

from recsub.read import terms
from recsub.read.columns.availability import are_known, speaks_of_stock
from recsub.read.columns.catalog_ids import KINDS, URL_END, id_roles
from recsub.read.dialects import dialect_of
from recsub.read.dialects.dialect import Dialect, column_key, named
from recsub.read.tables.table import Options, Table, mostly

# For each role, column names without case, accents or punctuation, the preferred ones first.
_NAMES = {
    "title": """
        title producttitle name productname itemname titel produktname artikelname bezeichnung
        artikelbezeichnung titre nom titulo nombre titolo nome naam posttitle nazwa namn
    """,
    "url": """
        canonicallink canonicalurl url link producturl productlink permalink pageurl itemurl
        onlinestoreurl deeplink path lien enlace
    """,
    "image": """
        image imageurl imagelink imagesrc productimageurl baseimage images featuredimage thumbnail
        img picture photo bild bildurl imagen immagine imagem afbeelding
    """,
    "category": """
        category categories categoryname productcategory producttype kategorie kategorien categorie
        categoria categorias warengruppe googleproductcategory categoryid collection
    """,
    "parent": "parentsku parentid parentproductid",
    "language": "language lang locale contentlanguage languagecode sprache langue idioma",
    "websites": "website websites",
    "adult": "adult isadult",
    "description": """
        description productdescription longdescription bodyhtml shortdescription beschreibung
        descripcion descrizione descricao beschrijving opis beskrivning
    """,
    "brand": "brand brandname vendor manufacturer marke hersteller marque marca merk",
    "tags": "tags keywords",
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
_LISTED = ("listed1", "listed2", "listed3")
_STOCKED = ("stocked1", "stocked2")
_FLAG_NAMES = ("listed", "unlisted", "stocked", "unstocked")
_DETAILS = tuple(role for role in _NAMES if role not in _FLAG_NAMES)
# Large, and so read only when they are wanted.
TEXT_ROLES = ("description", "brand", "tags")
# All that the general queries read. A row's `kind` is parent, variant, or first: a variant that
# holds its product's details. `option` is anything that only a variant's row has.
FIELDS = (
    *(*KINDS, *_DETAILS, *_LISTED, *_STOCKED),
    *("second_url", "third_url", "more_slugs", "option", "kind"),
)
_STOCK_WORDS = frozenset({"stock", "availability", "available", "inventory", "voorraad", "estoque"})
# How a shop's software sells a product, which is no category.
_PRODUCT_TYPES = terms.word_set(
    "simple configurable virtual bundle grouped downloadable variable variation physical digital"
)

Roles = dict[str, int | None]


@dataclass
class Plan:
    # A role with no column is filled in by `query`, or stays empty.
    roles: Roles
    # The kinds of id that may be the item, the likeliest first, and those that are most likely to.
    ids: list[str]
    major: list[str]
    # Each role that holds a yes or a no, and whether a yes means for sale.
    flags: dict[str, bool]
    query: str | None
    category_separator: str
    # Whether rows with one product_id are variants.
    by_product: bool = False
    # Whether the tool always says what is in stock, and that column is not found.
    lacks_stock: bool = False
    words: dict[str, bool] = field(default_factory=dict)
    root_categories: list[str] = field(default_factory=list)

    @property
    def merit(self) -> float:
        return bool(self.deciding()) + (self.roles.get("title") is not None) / 2

    def deciding(self) -> list[int]:
        columns = (self.roles.get(role) for role in (*self.flags, "quantity"))
        return [column for column in columns if column is not None]

    def rivals(self, kind: str) -> list[str]:
        """The other columns that a match as good would leave in doubt."""
        own = self.roles.get(kind)
        return [other for other in self.major if own is not None and self.roles[other] != own]


def understand(table: Table, options: Options) -> Plan:
    if not table.sample:
        raise table.refusal("it has no products", "Export it again.")
    given, dialect = table.given(options), dialect_of(table)
    roles: Roles = {**dict.fromkeys(dialect.columns), **dialect.find(table)} if dialect else {}
    found = _by_name(table, set(roles.values()))
    for role in _DETAILS:
        column = given.get(role, roles.get(role))
        if column is not None or found[role]:
            roles[role] = found[role][0] if column is None else column
    flags = _flags(table, found, given, roles, dialect)
    roles |= (ids := id_roles(table, roles))
    kinds = _item_kinds(roles, list(ids), given)
    if not kinds or not (table.named or given):
        raise table.refusal("no column of item ids is found", "Set catalog_columns to name them.")
    major = [kind for kind in kinds if _is_major(table, kind, roles.get(kind), dialect)]
    plan = Plan(roles, kinds, major, flags, None, _category_separator(table, roles, dialect))
    if dialect:
        plan.query = dialect.query and f"read/dialects/{dialect.query}"
        plan.words, plan.root_categories = dialect.words, list(dialect.root_categories)
        stock = any(roles.get(role) is not None for role in (*_STOCKED, "quantity"))
        plan.lacks_stock = "stocked1" in dialect.columns and not stock
    elif "parent" in roles:
        plan.query = "read/parents"
        roles |= {role: roles.get(role) for role in ("id", "sku", "quantity", "kind")}
    else:
        plan.by_product = "sku" in roles or "variant_id" in roles
    return plan


def _by_name(table: Table, taken: set[int | None]) -> dict[str, list[int]]:
    """For each role, the columns that are named so and that the dialect has not `taken`."""
    found = {
        role: [column for column in named(table, names) if column not in taken]
        for role, names in _NAMES.items()
    }
    # Under these names there may also be an address or a condition.
    states = named(table, "state productstate itemstatus skustatus lifecycle lifecyclestatus")
    found["listed"] += [i for i in states if are_known(table.texts(i))]
    found["category"] = [
        column
        for column in found["category"]
        if column_key(table.columns[column]) != "producttype"
        or not mostly(cell.lower() in _PRODUCT_TYPES for cell in table.texts(column))
    ]
    return found


def _item_kinds(roles: Roles, ids: list[str], given: dict[str, int]) -> list[str]:
    urls = ["url"] if roles.get("url") is not None or "handle" in ids else []
    if "item" not in given:
        return ids + urls + [URL_END] * len(urls)
    if not (kinds := [kind for kind in ids + urls if roles.get(kind) == given["item"]]):
        kinds, roles["other4"] = ["other4"], given["item"]
    return kinds


def _is_major(table: Table, kind: str, column: int | None, dialect: Dialect | None) -> bool:
    """Not what stands for a group of products, nor what a dialect holds to be no id."""
    if column is None or kind == "url" or (dialect and kind not in dialect.columns):
        return False
    return not terms.has(table.columns[column], frozenset({"group", "parent"}))


def _category_separator(table: Table, roles: Roles, dialect: Dialect | None) -> str:
    """Only a column that is named in the plural is taken to hold lists."""
    column = roles.get("category")
    name = "" if column is None else column_key(table.columns[column])
    if dialect and dialect.category_separator:
        return dialect.category_separator
    if column is None or not name.endswith(("s", "kategorien")):
        return ""
    cells = "".join(table.texts(column))
    return next((mark for mark in "|;" if mark in cells), ",")


def _flags(
    table: Table,
    found: dict[str, list[int]],
    given: dict[str, int],
    roles: Roles,
    dialect: Dialect | None,
) -> dict[str, bool]:
    """Fill in the roles that say yes or no. Returns whether a yes in each means for sale."""
    if "availability" in given:
        roles |= {role: None for role in (*_LISTED, *_STOCKED, "quantity") if role in roles}
        # No dialect's query changes this role.
        roles["stocked2"] = column = given["availability"]
        return {"stocked2": column not in found["unlisted"] + found["unstocked"]}
    listed = [(i, True) for i in found["listed"]] + [(i, False) for i in found["unlisted"]]
    stocked = [(i, True) for i in found["stocked"]] + [(i, False) for i in found["unstocked"]]
    flags = {role: True for role in _LISTED + _STOCKED if roles.get(role) is not None}
    if stocked or "stocked1" in flags:
        # A quantity then counts only for a dialect that has both, in rows that have no flag.
        if "quantity" in roles and (dialect is None or "quantity" not in dialect.columns):
            roles["quantity"] = None
    elif roles.get("quantity") is None:
        stocked = [(column, True) for column in _other_stock_columns(table, roles)]
        if len(stocked) > 1:
            raise table.refusal(
                f"each of {table.label(*(column for column, _ in stocked))} could be the stock",
                "Set catalog_columns to say which is the availability.",
            )
        if stocked and table.is_numeric(stocked[0][0]):
            roles["quantity"], stocked = stocked[0][0], []
    for slots, columns in ((_LISTED, listed), (_STOCKED, stocked)):
        free = [role for role in reversed(slots) if role not in flags]
        if len(columns) > len(free):
            raise table.refusal(
                "too many columns say what is for sale",
                "Set catalog_columns to name the availability.",
            )
        for role, (column, positive) in zip(free, columns, strict=False):
            roles[role], flags[role] = column, positive
    return flags


def _other_stock_columns(table: Table, roles: Roles) -> list[int]:
    """Columns of no known name that give the stock, going by a word in it or by their values."""
    if any(isinstance(c, list) for i in named(table, "variants offers") for c in table.values(i)):
        raise table.refusal("its stock is nested in lists of variants", "Export it as CSV.")
    unrelated = terms.TIME | terms.ID - {"product", "item"} | {"low", "min", "max", "from", "out"}
    known = {*roles.values(), *named(table, _NAMES["listed"])}
    return [
        i
        for i, name in enumerate(table.columns)
        if i not in known
        and (
            (terms.has(name, _STOCK_WORDS) and not terms.has(name, unrelated))
            or speaks_of_stock(table.texts(i))
        )
    ]
