"""A page's own links, and why candidates with a better score were passed over."""

from recsub.explain.displaced import displaced_by
from recsub.explain.phrases import EXCLUSIONS, Listing, Row, count, main_source, named, scored
from recsub.release.summary import Summary


def sentences(targets: list[Row], summary: Summary) -> list[str]:
    """For a head page."""
    slots = summary.settings["links_per_page"]
    links = [target for target in targets if target["rank"]]
    offers = sum(target["score"] is not None for target in targets)
    if not (links or offers):
        return [f"It shows no links: it has no similar products in {main_source(summary)}."]
    to_tail = sum(not link["head"] for link in links)
    said = [
        f"It shows {count(len(links), 'link')}, {to_tail:,} of them to tail pages, from "
        f"{count(offers, 'candidate')}."
    ]
    if len(links) < slots:
        said.append(f"It has {count(slots, 'slot')}, but no other candidate that may be linked.")
    by_item = {target["item"]: target for target in targets}
    for old, new in _displaced(targets, slots).items():
        purpose = _purpose(by_item[new], summary)
        said.append(f"It gave up {named(by_item[old])} for {named(by_item[new])}, {purpose}.")
    if not _passed_over(targets, slots):
        said.append("No candidate with a better score was passed over.")
    elif summary.algorithm in ("greedy", "sampling", "partition"):
        said.append(f"The {summary.algorithm} algorithm ran. Use refined for closer matches.")
    elif summary.changes and summary.settings["stability"]:
        said.append("The links of the release before are favoured over slightly better new ones.")
    return said


def listings(page: Row, targets: list[Row], summary: Summary) -> list[Listing]:
    def cells(target: Row) -> list[str]:
        return [target["item"], target["title"] or "", scored(target)]

    links = [
        [str(row["rank"]), *cells(row), _why(page, row, summary)] for row in targets if row["rank"]
    ]
    # A tail page's links are its best by score, if it has any: nothing there needs explaining.
    passed = _passed_over(targets, summary.settings["links_per_page"]) if page["head"] else []
    displaced = _displaced(targets, summary.settings["links_per_page"])
    return [
        Listing("Links to", ["Rank", "Item", "Title", "Score", "Why"], links),
        Listing(
            "Passed over",
            ["Item", "Title", "Score", "Why not"],
            [[*cells(row), _why_not(row, displaced, summary)] for row in passed],
        ),
    ]


def _displaced(targets: list[Row], slots: int) -> dict[str, str]:
    own = (row for row in targets if row["place"] and not row["added"])
    best = sorted(own, key=lambda row: row["place"])[:slots]
    shown = [row["item"] for row in targets if row["rank"]]
    return displaced_by([row["item"] for row in best], shown)


def _purpose(link: Row, summary: Summary) -> str:
    """Why a link that is not among the page's best is there."""
    if link["role"] == "pinned":
        return "which a rule pins"
    if link["role"] == "discovery":
        return "to cover that page" if link["covered"] else "which is still not covered"
    if _tail_first(summary) and not link["head"]:
        return "as spare slots go to the tail first"
    return "which it showed before"


def _tail_first(summary: Summary) -> bool:
    return bool(summary.solved_with["spare_slots"] == "tail")


def _passed_over(targets: list[Row], slots: int) -> list[Row]:
    """The candidates that beat one of the links, or that could have had an empty slot."""
    shown = [target["score"] for target in targets if target["rank"]]
    others = [target for target in targets if not target["rank"]]
    # A pin that is no candidate has no score, and anything beats it.
    if len(shown) < slots or None in shown:
        return others
    return [target for target in others if target["score"] > min(shown)]


def _why(page: Row, link: Row, summary: Summary) -> str:
    if link["role"] == "pinned":
        return "pinned by a rule"
    if link["role"] == "kept_top":
        return "kept by keep_top, as one of the closest matches"
    if link["added"] and link["role"] == "fill":
        return "spare slot: none of the page's own candidates was left"
    if not page["head"]:
        return "one of the closest matches"
    if link["head"] and _tail_first(summary):
        return "spare slot: no tail candidate was left"
    if link["covered"] and link["inbound"] == summary.settings["min_inbound"]:
        return "this tail page would not be covered without it"
    if link["role"] == "fill" and _tail_first(summary):
        return "spare slot: among the best tail candidates left"
    if link["role"] == "fill":
        is_best = link["place"] <= summary.settings["links_per_page"]
        return "one of the closest matches" if is_best else "it stays from the release before"
    if link["covered"]:
        return f"one of {link['inbound']:,} links that cover this tail page"
    return "chosen for this tail page, which is still not covered"


def _why_not(target: Row, displaced: dict[str, str], summary: Summary) -> str:
    if target["excluded"]:
        return EXCLUSIONS[target["excluded"]]
    if target["item"] in displaced:
        return f"displaced for {displaced[target['item']]}"
    if target["head"]:
        return "a head page: " + (
            "tail pages come first" if _tail_first(summary) else "it covers nothing"
        )
    if target["covered"]:
        return f"already covered, by {count(target['inbound'], 'other page')}"
    if target["reason"] == "slots_used_up":
        return "not covered: the slots it needs went to other products"
    return "cannot be covered: too few head pages may link to it"
