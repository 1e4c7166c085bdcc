"""WooCommerce's product export. Its header is translated, and its values are not."""

from recsub.read.dialects.dialect import Dialect, named
from recsub.read.tables.table import Table, mostly

_TYPES = {"simple", "variable", "variation", "grouped", "external"}
_VISIBILITIES = {"visible", "catalog", "search", "hidden"}
_TAX_STATUSES = {"taxable", "shipping", "none"}
_COLUMNS = {
    "id": "id identyfikator",
    "sku": "sku ugs artikelnummer cod artikelnr ref",
    "slug": "slug",
    "type": "type typ tipo rodzaj",
    "title": "name nom nombre nome naam nazwa namn",
    "listed1": "published veroffentlicht publie publicado pubblicato gepubliceerd opublikowano"
    " opublikowany publicerad",
    "listed2": "visibilityincatalog visibilityincatalogue",
    "stocked1": "instock vorratig enstock eninventario enexistencia hayexistencias emestoque"
    " emstock opvoorraad wmagazynie ilager",
    "category": "categories kategorien categorias categorie categorieen kategorie kategorier",
    "image": "images bilder imagenes immagine immagini imagens afbeeldingen obrazki",
    "parent": "parent ubergeordnetesprodukt superior genitore ascendente hoofd nadrzedny",
    "description": "description beschreibung descripcion descrizione descricao beschrijving opis",
    "tags": "tags schlagworter etiquettes etiquetas etichette tagi",
    "brand": "brands marken marques marcas marchi merken",
    "more_slugs": "",
    "kind": "",
}


def _holding(table: Table, values: set[str]) -> int | None:
    """The first column of these values. A type may go on, as in `simple, virtual`."""
    for column in range(min(len(table.columns), 60)):
        if mostly(cell.partition(",")[0] in values for cell in table.texts(column)):
            return column
    return None


def _recognise(table: Table) -> bool:
    if _holding(table, _TYPES) is None:
        return False
    own = " ".join(_COLUMNS[role] for role in ("listed1", "listed2", "parent"))
    return bool(named(table, own)) or _holding(table, _VISIBILITIES) is not None


def _locate(table: Table) -> dict[str, int]:
    """In any language: by a column's values, or by its place in an export of all columns."""
    kind, visibility, tax = (_holding(table, v) for v in (_TYPES, _VISIBILITIES, _TAX_STATUSES))
    found = {"type": kind, "listed2": visibility}
    if kind == 1 and visibility is not None and visibility >= 6 and tax == visibility + 5:
        found |= {"id": 0, "sku": 2, "title": visibility - 3, "listed1": visibility - 2}
        found |= {"description": visibility + 2, "stocked1": visibility + 7}
        # The weight is the first column after the stock that has a unit.
        units = (i for i, name in enumerate(table.columns) if i > visibility + 7 and "(" in name)
        if weight := next(units, None):
            after = {"category": 8, "tags": 9, "image": 11, "parent": 14}
            found |= {role: weight + distance for role, distance in after.items()}
    return {role: i for role, i in found.items() if i is not None and i < len(table.columns)}


PRODUCTS = Dialect(
    "WooCommerce's product export",
    "catalog",
    _recognise,
    _COLUMNS,
    locate=_locate,
    query="woocommerce",
    category_separator=",",
)
