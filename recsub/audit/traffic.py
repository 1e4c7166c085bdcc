"""Audits of a traffic export that is whole and well formed, and yet not the shoppers' visits."""

import statistics
from functools import partial
from typing import TYPE_CHECKING

from recsub.audit.definition import Audit, CannotRunError, Finding
from recsub.audit.figures import BUSIEST, MOST
from recsub.audit.last_release import compare

if TYPE_CHECKING:
    from recsub.auditor import Auditor

# With fewer head pages, or fewer visits to each, which pages are popular is mostly luck.
_FEWEST = 5
# Of the head's lead over chance. A change of season keeps far more of it, and a shuffle none.
_LEAST_KEPT = 1 / 3
# A smaller lead means that all pages get about the same visits.
_LEAST_LEAD = 0.1


def _busiest_page(auditor: "Auditor", audit: Audit) -> Finding:
    """It blocks only where it is news: a shop can have one page that all shoppers come for."""
    found = auditor.query(audit, most=MOST)
    recent = auditor.past.recent if auditor.past else []
    usual = [night.figures[BUSIEST] for night in recent if BUSIEST in night.figures]
    if not (found.rows and usual and found.rows[0]["share"] > 2 * statistics.median(usual)):
        found.at_most = "warned"
    return found


def _visits_moved(auditor: "Auditor", _: Audit) -> Finding:
    row = compare(auditor, "visits_moved")
    if row["pages"] < _FEWEST or 1 <= row["typical"] < _FEWEST:  # Below 1 they are shares.
        raise CannotRunError("The last release's head has too few pages or visits to compare.")
    if (lead := row["before"] - row["by_chance"]) < _LEAST_LEAD:
        raise CannotRunError("The last release's head had hardly more visits than its tail.")
    return Finding([row] if row["share"] - row["by_chance"] < _LEAST_KEPT * lead else [])


_Traffic = partial(Audit, stage="exports", severity="block", accept="waives")
AUDITS = (
    _Traffic(
        "busiest_page",
        "Are the visits spread over more than one page?",
        "{item!r} has {share:.0%} of the visits, expected no page to have most of them.",
        "That leaves few pages in the head. If it is a bot's work or no product's page, leave "
        "those visits out of the traffic export.",
        find=_busiest_page,
    ),
    _Traffic(
        "visits_moved",
        "Do the visits go to the pages that were popular last time?",
        "The last release's head pages have {share:.0%} of the visits, expected about "
        "{before:.0%}. Chance would give them {by_chance:.0%}.",
        "Check the traffic export for bots, and that each count is in its own page's row.",
        find=_visits_moved,
        nightly=True,
    ),
)
