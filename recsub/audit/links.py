"""The audits that always block: a table that fails one is wrong, whatever the exports said."""

from functools import partial

from recsub.audit.definition import Audit

_FAULT = "No export should cause this. Keep the run's folder, and report it as a fault of recsub."
_FIRST = "The first is from {source!r} to {target!r}"
_Fault = partial(Audit, advice=_FAULT)

AUDITS = (
    _Fault(
        "not_a_candidate",
        "Is every link a candidate or a pin?",
        "Links that are no candidate, or have another score than their candidate: {count:,}. "
        + f"{_FIRST}.",
    ),
    _Fault(
        "self_link",
        "Does every link lead to another page?",
        "Links from a page to itself: {count:,}. " + f"{_FIRST}.",
    ),
    _Fault(
        "repeated_link",
        "Is each link there only once?",
        "Links that appear more than once: {count:,}. " + f"{_FIRST}.",
    ),
    _Fault(
        "same_links",
        "Does every id of a page have that page's links?",
        "Ids with other links than their page: {count:,}. The first is {item!r}, of {page!r}.",
    ),
    _Fault(
        "too_many_links",
        "Do each page's links fit its slots?",
        "Pages with more than {links_per_page} links: {count:,}. {source!r} has {links}.",
    ),
    _Fault(
        "ranks",
        "Are the links in order?",
        "Links whose rank leaves a gap or is out of order: {count:,}. "
        + _FIRST
        + ", at rank {rank}, expected {expected}.",
    ),
    Audit(
        "empty_table",
        "Are there links to publish?",
        "The link table is empty.",
        "Check that head pages have candidates, and that the catalog, rules and guards allow some.",
    ),
    _Fault(
        "forbidden_link",
        "Do the links obey your rules, and lead to products that are for sale?",
        "Links that a rule, a guard or the catalog forbids: {count:,}. "
        + _FIRST
        + " ({forbidden_by}).",
    ),
    _Fault(
        "fixed_links",
        "Are pinned and kept links in place?",
        "Pinned or kept links that are missing, or that no rule asks for: {count:,}. "
        + f"{_FIRST}.",
    ),
    _Fault(
        "prices",
        "Is the proof of the limit complete?",
        "Items without exactly one valid price: {count:,}. The first is {item!r}.",
    ),
    _Fault(
        "above_estimate",
        "Is coverage within the rough limit?",
        "Covered is {covered:,}, above the estimate of {estimate:,}.",
    ),
    _Fault(
        "above_bound",
        "Is coverage within the proven limit?",
        "Covered is {covered:,}, above the proven bound of {bound:,}.",
    ),
    _Fault(
        "weak_certificate",
        "Is the proven limit within the rough one?",
        "The bound is {bound:,}, above the estimate of {estimate:,}.",
    ),
    Audit(
        "score_loss",
        "Is the score within max_score_loss?",
        "The links keep {kept:.2%} of top-c's score, and max_score_loss is {max_score_loss:g}. "
        "They were chosen by {algorithm}.",
        "Only refined keeps to the limit. If greedy ran for lack of memory, raise memory_limit.",
    ),
)
