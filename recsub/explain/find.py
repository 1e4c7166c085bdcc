"""Finds the page that a person means."""

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.errors import ConfigError
from recsub.explain.phrases import Row, named
from recsub.identify.matching import match_item
from recsub.release.summary import Summary
from recsub.settings.exports import ExportSettings


def find_page(db: DuckDBPyConnection, text: str, summary: Summary) -> Row:
    """By any of its ids, or else by a URL, read as the traffic export's URLs are."""
    # A terminal can hand over bytes that are not text.
    text = text.encode(errors="replace").decode()
    for item in (text, text.strip()):
        if pages := sql.rows(db, "explain/page", item=item):
            return pages[0]
    sql.run(db, "explain/as_exports")
    settings = ExportSettings(url_pattern=summary.settings.get("url_pattern"))
    if matched := match_item(db, text.strip(), settings):
        return sql.row(db, "explain/page", item=matched)
    nearest = [named(page) for page in sql.rows(db, "explain/nearest", text=text)]
    hint = f" Did you mean {' or '.join(nearest)}?" if nearest else ""
    raise ConfigError(
        f"No single item has the id or URL {text!r}. A product that is in no export, nor for "
        f"sale in the catalog, neither gets nor gives links.{hint}"
    )
