"""Audits of links that cross a line which shoppers notice. A pin is the merchant's own choice."""

from functools import partial

from recsub.audit.definition import Audit

_FIRST = "The first is from {source!r} to {target!r}."
_Crossing = partial(Audit, severity="warn", accept="waives")
AUDITS = (
    _Crossing(
        "other_language",
        "Do the links stay within a language?",
        "Links that lead to a page in another language: {count:,}. " + _FIRST,
        'Add "language" to keep_within.',
    ),
    _Crossing(
        "other_website",
        "Do the links stay within a website?",
        "Links that lead to a product of another website: {count:,}. " + _FIRST,
        'Add "website" to keep_within.',
    ),
    _Crossing(
        "adult_links",
        "Do only adult products link to adult ones?",
        "Links that lead from other products to adult ones: {count:,}. " + _FIRST,
        'Add "adult" to keep_within.',
    ),
)
