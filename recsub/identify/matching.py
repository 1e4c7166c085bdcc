"""Matches pages, which are ids or URLs, to items."""

import duckdb
from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.errors import ConfigError
from recsub.settings.exports import ExportSettings

# A path segment that comes before a product's own.
_PRODUCT = (
    "products?|p|pd|dp|ip|pdp|items?|itm|sku|listing|details?|artikel|produkte?|produkty|produkter"
    "|produits?|productos?|prodott[oi]|produtos?|producten|articulos?|articolo|tuotteet"
)
# A segment before something that is no product, even if it is named like one.
_OTHER = (
    "collections?|c|cat|category|categories|product-category|product-tag|kategorien?|categorie"
    "|categorias?|tags?|tagged|brands?|marken?|vendors?|author|pages?|seite|pagina|reviews?|faq|help"
)
# A part of the site that has no product pages.
_ELSEWHERE = (
    "blogs?|news|magazine?|journal|posts?|cart|basket|warenkorb|panier|carrito|carrello|checkouts?"
    "|account|my-account|customer|orders?|wishlist|search|suche|recherche|policies|admin|api|cdn"
)
_LOCALE = (
    "(?:en|de|fr|es|it|pt|nl|pl|sv|da|fi|no|nb|cs|ja|zh|us|uk|gb|at|ch|be|ca|au)(?:[-_][a-z]{2})?"
)


def has_items(db: DuckDBPyConnection) -> bool:
    return bool(sql.row(db, "read/has_items")["found"])


def match_pages(db: DuckDBPyConnection, settings: ExportSettings, *, mostly_ids: bool) -> None:
    """From `export_pages`, which are no item's id, make `export_matches`.

    Among pages that are `mostly_ids`, one that is neither an id nor a URL is some other product.
    """
    sql.run(db, "identify/match_ids")
    if mostly_ids and not sql.row(db, "identify/has_urls")["found"] and not settings.url_pattern:
        return
    pattern = settings.url_pattern or ""
    try:
        sql.run(db, "identify/try_pattern", pattern=pattern)
    except (duckdb.InvalidInputException, duckdb.BinderException) as error:
        raise ConfigError(f"url_pattern {pattern!r} is not in RE2's syntax: {error}") from None
    segments = {"product": _PRODUCT, "other": _OTHER, "elsewhere": _ELSEWHERE, "locale": _LOCALE}
    sql.run(db, "identify/item_keys", **segments)
    sql.run(db, "identify/page_keys", pattern=pattern, mostly_ids=mostly_ids, **segments)
    sql.run(db, "identify/match_urls")


def _matches(db: DuckDBPyConnection, pages: list[str], settings: ExportSettings) -> list[str]:
    exact = [row["item"] for row in sql.rows(db, "identify/exact_items", pages=pages)]
    sql.run(db, "identify/given_pages", pages=pages)
    match_pages(db, settings, mostly_ids=len(exact) * 2 > len(set(pages)))
    return exact + [row["item"] for row in sql.rows(db, "identify/matched_items")]


def count_matches(db: DuckDBPyConnection, pages: list[str], settings: ExportSettings) -> int:
    """How many items a sample of pages matches. With no items, how many of them are paths."""
    if not has_items(db):
        return sum(page.startswith(("/", "http")) for page in pages)
    return len(
        set(_matches(db, [page.encode(errors="replace").decode() for page in pages], settings))
    )


def match_item(db: DuckDBPyConnection, page: str, settings: ExportSettings) -> str | None:
    """The one item that an id or URL stands for, given `items(item)` and `catalog(item, url)`."""
    sql.run(db, "read/macros")
    try:
        return next(iter(_matches(db, [page], settings)), None)
    finally:
        sql.run(db, "read/clean_up")
