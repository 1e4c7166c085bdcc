"""The report's small print: audits, figures and settings, each with words for what it is."""

from typing import Any

from recsub.audit.check import Check
from recsub.release.summary import Summary
from recsub.settings.solve import Settings

# What each audit looks at. One that is not listed goes by its name.
_SUBJECTS = {
    "not_a_candidate": "Links come from your similarity export",
    "self_link": "No page links to itself",
    "repeated_link": "No link is repeated",
    "too_many_links": "No page has too many links",
    "ranks": "Links are in order",
    "empty_table": "There are links to publish",
    "forbidden_link": "No link breaks a rule or leads to a product that is not for sale",
    "fixed_links": "Pinned and kept links are in place",
    "prices": "The proof of the limit is complete",
    "above_estimate": "Coverage is within the rough limit",
    "above_bound": "Coverage is within the proven limit",
    "weak_certificate": "The proven limit is within the rough one",
    "coverage": "Coverage is near the rough limit",
    "bound_gap": "Coverage is near the proven limit",
    "nothing_reachable": "Some tail page can be covered",
    "rules": "Every rule could be applied",
    "short_pages": "Every page has a full set of links",
    "churn": "Most links are the same as last time",
}
# Worst first: a status's word, and its tone on the page.
STATUSES = {
    "blocked": ("Blocked", "bad"),
    "warned": ("Warning", "warn"),
    "noted": ("Note", "soft"),
    "skipped": ("Not run", "soft"),
    "passed": ("Passed", "good"),
}
_FIGURES = {
    "head_pages": "Head pages",
    "tail_pages": "Tail pages",
    "candidate_links": "Allowed candidates from head to tail",
    "reachable": "Tail pages with enough allowed candidates",
    "covered": "Tail pages covered",
    "top_c_covered": "Tail pages that the usual widget covers",
    "bound": "Proven limit",
    "estimate": "Rough limit",
    "links": "Links in all",
    "mean_score": "Average score on head pages",
    "top_c_mean_score": "Average score with the usual widget",
    "relevance": "Score of the links to the tail, as a share of the best possible",
}


def subject(check: Check) -> str:
    return _SUBJECTS.get(check.name) or check.name.replace("_", " ").capitalize()


def checks(run: Summary, *statuses: str) -> list[Check]:
    return [check for status in statuses for check in run.checks if check.status == status]


def figures(run: Summary) -> list[tuple[str, str, float]]:
    """Name, meaning and value of each figure that the run reached."""
    values = [(name, meaning, getattr(run, name)) for name, meaning in _FIGURES.items()]
    return [entry for entry in values if entry[2] is not None]


def settings(run: Summary) -> list[tuple[str, str, str]]:
    """Name, meaning and value of each setting that has a value."""
    fields = Settings.model_fields
    return [
        (name, fields[name].description or "" if name in fields else "", _written(value))
        for name, value in run.settings.items()
        if value not in (None, [], {})
    ]


def _written(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} = {_written(each)}" for key, each in value.items())
    if isinstance(value, list):
        return ", ".join(map(_written, value))
    return str(value).lower() if isinstance(value, bool) else str(value)


def cell(value: object) -> str:
    """A value of an offending row. A score keeps enough digits to be found in the export."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,}" if value % 1 == 0 and abs(value) < 1e15 else f"{value:,.6g}"
    return "" if value is None else str(value)
