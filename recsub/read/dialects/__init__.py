"""The tools whose exports are known by their header. Any other table is left to the guesser."""

from dataclasses import replace

from recsub.read.dialects import (
    association_rules,
    bigcommerce,
    google,
    magento,
    prestashop,
    screaming_frog,
    shopify,
    shopify_json,
    sitemap,
    woocommerce,
)
from recsub.read.dialects.dialect import Dialect
from recsub.read.tables.table import Options, Table

# The first that recognises a table is taken.
DIALECTS = (
    shopify_json.PRODUCTS,
    magento.PRODUCTS,
    bigcommerce.PRODUCTS,
    bigcommerce.BULK_EDIT,
    prestashop.PRODUCTS,
    prestashop.BACK_OFFICE,
    woocommerce.PRODUCTS,
    shopify.PRODUCTS,
    google.MERCHANT_CENTER,
    sitemap.SITEMAP,
    screaming_frog.SIMILAR_PAGES,
    screaming_frog.NEAR_DUPLICATES,
    screaming_frog.INLINKS,
    association_rules.RULES,
    google.ADS,
    google.ANALYTICS_API,
)


def recognised(parts: list[Table], kind: str) -> list[Table]:
    """The parts of a table as their tool means them, if that is known."""
    for dialect in DIALECTS:
        if dialect.kind == kind and parts[0].named and any(map(dialect.recognise, parts)):
            return [replace(dialect.reshape(part), dialect=dialect.name) for part in parts]
    return parts


def kind_of(table: Table) -> str | None:
    """The kind of export that a table is by its dialect, if that is plain."""
    for dialect in DIALECTS if table.named else ():
        # Other exports have a few of a catalog's columns too, such as a handle and a title.
        if dialect.recognise(table) and (dialect.kind != "catalog" or len(dialect.find(table)) > 3):
            return dialect.kind
    return None


def dialect_of(table: Table) -> Dialect | None:
    return next((dialect for dialect in DIALECTS if dialect.name == table.dialect), None)


def with_defaults(table: Table, options: Options) -> Options:
    """The options, with the dialect's columns and settings wherever the user gave none."""
    if (dialect := dialect_of(table)) is None:
        return options
    given, name = options.get("columns"), options.setting("columns")
    found = table.references(dialect.find(table))
    defaults = {} if "score" in given else dialect.settings
    unset = {key: value for key, value in defaults.items() if not getattr(options.settings, key)}
    update = {**unset, name: found | given}
    return replace(options, settings=options.settings.model_copy(update=update))
