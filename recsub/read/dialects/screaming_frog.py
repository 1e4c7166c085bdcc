"""Screaming Frog's exports of similar pages, near duplicates and links."""

from collections.abc import Iterator
from typing import Any

from recsub.read.dialects.dialect import Dialect, Rewritten, header, named, rewritten
from recsub.read.tables.table import Table, text

_SIMILAR = "closestsemanticallysimilaraddress semanticallysimilaraddress"
_DUPLICATE = "nearduplicateaddress closestnearduplicateaddress"
# What every page of a site has, and so says nothing about one of them.
_TEMPLATE = ("navigation", "header", "footer", "head")

SIMILAR_PAGES = Dialect(
    "Screaming Frog's similar pages",
    "similarity",
    header("address", _SIMILAR),
    {"source": "address", "target": _SIMILAR, "score": "semanticsimilarityscore similarity"},
    settings={"list_separator": "none"},
)

NEAR_DUPLICATES = Dialect(
    "Screaming Frog's near duplicates",
    "similarity",
    header("address", _DUPLICATE),
    {
        "source": "address",
        "target": _DUPLICATE,
        "score": "similarity closestsimilaritymatch closestnearduplicatematch",
    },
    settings={"list_separator": "none"},
)


def _content_links(table: Table) -> Table:
    """Without images, scripts, redirects, menus and links to pages that do not answer."""
    columns = [named(table, name) for name in ("type", "linkposition", "statuscode")]

    def rewrite(cells: list[Any]) -> Iterator[Rewritten]:
        kind, position, status = (text(cells[i[0]]).strip().lower() if i else "" for i in columns)
        if kind not in ("hyperlink", "ahref", "href"):
            yield cells, "not a hyperlink"
        elif position in _TEMPLATE:
            yield cells, "link in a menu, header or footer"
        else:
            yield cells, None if status[:1] in ("", "2") else "link to a redirect or an error"

    return rewritten(table, rewrite)


INLINKS = Dialect(
    "Screaming Frog's inlinks",
    "similarity",
    header("type", "source from", "destination to", "anchor anchortext alttext linkposition"),
    {"source": "source from", "target": "destination to"},
    reshape=_content_links,
    settings={"score_direction": "order", "list_separator": "none"},
)
