"""Why an item is linked, or is not, from a release's files alone."""

from dataclasses import dataclass
from pathlib import Path

from recsub import database, sql
from recsub.explain import inbound, outbound
from recsub.explain.find import find_page
from recsub.explain.phrases import Listing, count, named
from recsub.release.summary import Summary
from recsub.release.tables import open_tables

_MOST_IDS = 10


@dataclass(frozen=True)
class Explanation:
    item: str
    # Why a tail page is not covered, as in pages.parquet.
    reason: str | None
    sentences: list[str]
    listings: list[Listing]


def explain(release: Path, text: str) -> Explanation:
    """`text` is an item's id or URL."""
    summary = Summary.read_release(release)
    with database.connect() as db:
        open_tables(db, release)
        page = find_page(db, text, summary)
        key = {"id": page["id"], "item": page["item"]}
        targets = sql.rows(db, "explain/targets", **key)
        sources = [] if page["head"] else sql.rows(db, "explain/sources", **key)

    side = "head" if page["head"] else "tail"
    sentences = [f"{named(page)} is a {side} page, with {count(page['visits'], 'visit')}."]
    if len(page["ids"]) > 1:
        shown = ", ".join(page["ids"][:_MOST_IDS]) + ", ..." * (len(page["ids"]) > _MOST_IDS)
        sentences.append(f"These {len(page['ids']):,} ids are all this one page: {shown}.")
    if page["head"]:
        sentences += outbound.sentences(targets, summary)
    else:
        sentences += inbound.sentences(page, sources, summary)
    listings = [*inbound.listings(sources), *outbound.listings(page, targets, summary)]
    filled = [listing for listing in listings if listing.rows]
    return Explanation(page["item"], page["reason"], sentences, filled)
