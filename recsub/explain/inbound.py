"""A tail page: who links to it, or why nobody does."""

from collections import Counter

from recsub.explain.phrases import (
    EXCLUSIONS,
    ORIGINS,
    REASONS,
    Listing,
    Row,
    count,
    main_source,
    need,
    remedy,
    scored,
)
from recsub.release.summary import Summary


def sentences(page: Row, sources: list[Row], summary: Summary) -> list[str]:
    has = f"It has {count(page['inbound'], 'link')} from the head"
    if summary.settings.get("min_inbound_visits"):
        has += f", carrying {page['inbound_visits']:,.6g} visits"
    has += f". A tail page needs {need(summary)}."
    usual = f"The usual widget (top-c) would give it {count(page['top_c_inbound'], 'link')}."
    if page["covered"]:
        return [f"Covered. {has}", *_added(sources), usual]
    if set(page["ids"]) & set(summary.withdrawn):
        undo = "`recsub withdraw --undo` lets it be linked again."
        return [f"Not covered: withdrawn. {has}", f"What would help: {undo}"]
    reason = page["reason"]
    return [
        f"Not covered: {REASONS[reason].lower()}. {has}",
        _cause(reason, sources, summary),
        usual,
        f"What would help: {remedy(reason, summary)}",
    ]


def _added(sources: list[Row]) -> list[str]:
    origins = Counter(row["origin"] for row in sources if row["rank"] and row["added"])
    return [
        f"Added from {origin} ({ORIGINS[origin].lower()}): {count(links, 'link')}."
        for origin, links in origins.items()
    ]


def _cause(reason: str, sources: list[Row], summary: Summary) -> str:
    offers = [source for source in sources if source["score"] is not None]
    listed = (
        f"{count(len(offers), 'head page')} {'lists' if len(offers) == 1 else 'list'} it as similar"
    )
    if reason == "not_for_sale":
        return "The catalog does not have it for sale, so nothing may link to it."
    if reason == "not_in_export":
        return "The catalog has it for sale, but the export of similar products does not name it."
    if reason == "too_few_candidates":
        extras = summary.settings.get("extra_candidates")
        where = f"in {main_source(summary)}" + (f", or by {' or '.join(extras)}" if extras else "")
        if not offers:
            return f"No head page lists it as similar {where}."
        return f"Only {listed} {where}, which is not enough."
    if reason == "ruled_out":
        causes = Counter(EXCLUSIONS[offer["excluded"]] for offer in offers if offer["excluded"])
        forbidden = ", ".join(f"{links:,} {cause}" for cause, links in causes.items())
        return f"{listed}, but too many of those links are forbidden: {forbidden}."
    full = sum(not offer["excluded"] and not offer["rank"] for offer in offers)
    return f"{listed}. Of those that may link to it, {full:,} gave every slot to other products."


def listings(sources: list[Row]) -> list[Listing]:
    def cells(source: Row) -> list[str]:
        return [source["item"], source["title"] or "", f"{source['visits']:,.0f}", scored(source)]

    header = ["Head page", "Title", "Visits", "Score"]
    linking = [[*cells(row), str(row["rank"]), row["role"]] for row in sources if row["rank"]]
    others = [
        [*cells(row), EXCLUSIONS.get(row["excluded"], "its slots went to other products")]
        for row in sources
        if not row["rank"]
    ]
    return [
        Listing("Linked from", [*header, "Rank", "Role"], linking),
        Listing("Listed as similar, but not linked, by", [*header, "Why not"], others),
    ]
