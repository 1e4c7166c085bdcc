"""Plain words for the codes in a release, shared by `explain` and the report."""

from dataclasses import dataclass
from typing import Any, TypeAlias

from recsub.release.summary import Summary

Row: TypeAlias = dict[str, Any]

# Why a tail page is not covered.
REASONS = {
    "too_few_candidates": "Too few candidates",
    "not_in_export": "Not in the export",
    "slots_used_up": "Slots used up",
    "ruled_out": "Ruled out",
    "not_for_sale": "Not for sale",
}
# Why a candidate may not be linked.
EXCLUSIONS = {
    "not_for_sale": "not for sale",
    "blocked": "blocked by a rule",
    "min_score": "below min_score",
    "max_rank": "beyond max_rank",
    "same_category": "not in the same category",
    "keep_within": "across a line of keep_within",
}
# Where a candidate came from.
ORIGINS = {
    "export": "Listed by the similarity export",
    "orders": "Found in the same orders",
    "embeddings": "Near by their embeddings",
    "reverse": "The tail page lists the head page",
    "text": "Alike in the catalog's text",
}
# What gives the pages their own candidates, by the kind of export, and how to get more of them.
_BUILT = "Raise `candidates_per_page`"
_MAIN = {
    "similarity": ("the similarity export", "Export longer lists of similar products"),
    "orders": ("the orders", f"{_BUILT}, give more orders"),
    "embeddings": ("the embeddings", _BUILT),
    "catalog": ("the catalog's text", _BUILT),
}


@dataclass(frozen=True)
class Listing:
    title: str
    header: list[str]
    rows: list[list[str]]


def named(page: Row) -> str:
    return f"{page['item']} ({page['title']})" if page["title"] else str(page["item"])


def scored(row: Row) -> str:
    """Its score, and the origin of one that was added."""
    score = "none" if row["score"] is None else f"{row['score']:.4g}"
    return f"{score} ({row['origin']})" if row["added"] else score


def main_source(summary: Summary) -> str:
    return _MAIN[summary.main_input][0]


def count(number: float, noun: str) -> str:
    return f"{number:,.0f} {noun}{'' if number == 1 else 's'}"


def need(summary: Summary) -> str:
    """What makes a tail page covered, as a noun phrase."""
    links = summary.settings["min_inbound"]
    words = "a link from a head page" if links == 1 else f"links from at least {links} head pages"
    if visits := summary.settings.get("min_inbound_visits"):
        words += f", carrying at least {visits:,.10g} visits in all"
    return words


def remedy(reason: str, summary: Summary) -> str:
    """What would get a page covered that is not, for this reason."""
    if reason == "not_for_sale":
        return "Nothing is needed: a product can get links again once the catalog has it for sale."
    if reason == "not_in_export":
        return (
            "Pin links to it in a rules file, add `text` to extra_candidates, or export similar "
            "products for it too."
        )
    if reason == "ruled_out":
        causes = [EXCLUSIONS[cause] for cause in summary.excluded if cause != "not_for_sale"]
        return f"Loosen what forbids the links. In this run: {', '.join(causes)}."
    if reason == "slots_used_up":
        return _slots_remedy(summary)
    return _candidates_remedy(summary)


def _candidates_remedy(summary: Summary) -> str:
    said = ""
    if pages := summary.reverse_would_reach:
        said += (
            f"Add `reverse` to `extra_candidates`: that brings up to {count(pages, 'more page')} "
            "within reach. "
        )
    if "catalog" in summary.inputs and "text" not in summary.settings.get("extra_candidates", ()):
        said += "Add `text` to `extra_candidates`, to match pages by the catalog's words. "
    said += f"{_MAIN[summary.main_input][1]}, or pin links by hand in a rules file. "
    lower = [
        f"`{name}`"
        for name, least in (("min_inbound", 1), ("min_inbound_visits", 0))
        if (summary.settings.get(name) or 0) > least
    ]
    if lower:
        said += f"Or ask less of each page, with a lower {' or '.join(lower)} setting. "
    return f"{said}More links per page would not help."


def _slots_remedy(summary: Summary) -> str:
    """Only the certificate can say that the slots are truly used up, and not just badly spent."""
    more = "more links per page (`recsub advise` tells how many)"
    spare = (summary.bound or 0) - (summary.covered or 0)
    if summary.score_price:
        return f"Raise max_score_loss, as covering more would cost more score. Or show {more}."
    if spare <= 0:
        return (
            f"Show {more}. With the slots there are, covering one more page would uncover another."
        )
    room = f"A better use of the same slots could cover at most {spare:,} more."
    if summary.algorithm == "refined":
        return f"Show {more}. {room}"
    switch = (
        "Raise memory_limit, so that refined runs"
        if summary.fallback
        else "Set algorithm to refined"
    )
    return (
        f"This run used the {summary.algorithm} algorithm, which can miss pages that the slots "
        f"would allow. {room} {switch}, or show {more}."
    )
