"""The audits that always block: a table that fails one is wrong, whatever the exports said."""

from recsub.audit.runner import Audit

_FAULT = "No export should cause this. Keep the run's folder, and report it as a fault of recsub."
_FIRST = "The first is from {source!r} to {target!r}"

AUDITS = (
    Audit(
        "not_a_candidate",
        "Links that are no candidate, or have another score than their candidate: {count:,}. "
        + f"{_FIRST}.",
        _FAULT,
    ),
    Audit("self_link", "Links from a page to itself: {count:,}. " + f"{_FIRST}.", _FAULT),
    Audit("repeated_link", "Links that appear more than once: {count:,}. " + f"{_FIRST}.", _FAULT),
    Audit(
        "too_many_links",
        "Pages with more than {links_per_page} links: {count:,}. {source!r} has {links}.",
        _FAULT,
    ),
    Audit(
        "ranks",
        "Links whose rank leaves a gap or is out of order: {count:,}. "
        + _FIRST
        + ", at rank {rank}, expected {expected}.",
        _FAULT,
    ),
    Audit(
        "empty_table",
        "The link table is empty.",
        "Check that head pages have candidates, and that the catalog, rules and guards allow some.",
    ),
    Audit(
        "forbidden_link",
        "Links that a rule, a guard or the catalog forbids: {count:,}. "
        + _FIRST
        + " ({forbidden_by}).",
        _FAULT,
    ),
    Audit(
        "fixed_links",
        "Pinned or kept links that are missing, or that no rule asks for: {count:,}. "
        + f"{_FIRST}.",
        _FAULT,
    ),
    Audit(
        "prices",
        "Items without exactly one valid price: {count:,}. The first is {item!r}.",
        _FAULT,
    ),
    Audit("above_estimate", "Covered is {covered:,}, above the estimate of {estimate:,}.", _FAULT),
    Audit("above_bound", "Covered is {covered:,}, above the proven bound of {bound:,}.", _FAULT),
    Audit(
        "weak_certificate", "The bound is {bound:,}, above the estimate of {estimate:,}.", _FAULT
    ),
)
