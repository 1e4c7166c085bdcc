"""Why the other tail pages are not covered."""

from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.release.summary import Summary

_MEANINGS = {
    "too_few_candidates": "Too few head pages list these products as similar, and recsub links "
    "only to a page's candidates.",
    "not_in_export": "The catalog has these products for sale, but your export of similar "
    "products does not name them at all. They are often new.",
    "slots_used_up": "Enough head pages list these products as similar, but each has only so "
    "many slots for links, and they went to other products.",
    "ruled_out": "Enough head pages list these products as similar, but your rules or settings "
    "forbid too many of those links.",
    "not_for_sale": "The catalog does not have these products for sale, so nothing links to them.",
}


def read(db: DuckDBPyConnection, run: Summary) -> dict[str, str]:
    """What each reason means in this run."""
    meanings = dict(_MEANINGS)
    if unoffered := sql.row(db, "report/unoffered")["pages"]:
        meanings["too_few_candidates"] += f" For {unoffered:,} of them, no head page does."
    if run.settings.get("min_inbound_visits"):
        meanings["too_few_candidates"] += " Head pages with too few visits are not enough either."
    return meanings
