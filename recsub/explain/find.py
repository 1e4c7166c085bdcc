"""Finds the page that a person means."""

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.errors import ConfigError
from recsub.explain.words import Row, named
from recsub.release.summary import Summary


def find_page(db: DuckDBPyConnection, text: str, summary: Summary) -> Row:
    """By its exact id, or else by a URL, read as the traffic export's URLs are."""
    for item in (text, text.strip()):
        if pages := sql.rows(db, "explain/page", item=item):
            return pages[0]
    nearest = [named(page) for page in sql.rows(db, "explain/nearest", text=text)]
    hint = f" Did you mean {' or '.join(nearest)}?" if nearest else ""
    raise ConfigError(
        f"No item has the id or URL {text!r}. A product that the similarity export does not name "
        f"neither gets nor gives links.{hint}"
    )
