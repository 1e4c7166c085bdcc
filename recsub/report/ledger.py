"""The report's small print: audits, figures and settings, each with words for what it is."""

from typing import Any

from recsub.audit.check import Check
from recsub.release.summary import Summary
from recsub.settings.exports import ExportSettings
from recsub.settings.solve import Settings

# What each audit asks. One that is not listed goes by its name.
_QUESTIONS = {
    "not_a_candidate": "Do the links come from your similarity export?",
    "self_link": "Does every link lead to another page?",
    "repeated_link": "Is each link there only once?",
    "too_many_links": "Do each page's links fit its slots?",
    "ranks": "Are the links in order?",
    "empty_table": "Are there links to publish?",
    "forbidden_link": "Do the links obey your rules, and lead to products that are for sale?",
    "fixed_links": "Are pinned and kept links in place?",
    "prices": "Is the proof of the limit complete?",
    "above_estimate": "Is coverage within the rough limit?",
    "above_bound": "Is coverage within the proven limit?",
    "weak_certificate": "Is the proven limit within the rough one?",
    "coverage": "Is coverage near the rough limit?",
    "bound_gap": "Is coverage near the proven limit?",
    "nothing_reachable": "Can any tail page be covered?",
    "rules": "Could every rule be applied?",
    "repeats": "Does the similarity export give each pair once?",
    "short_pages": "Does every page have a full set of links?",
    "churn": "Are most links the same as last time?",
    "volume": "Are the exports about their usual size?",
    "freshness": "Are the exports new?",
    "head_drift": "Are the popular pages much the same as last time?",
    "match_drift": "Does the usual share of visits belong to a product?",
    "coverage_drift": "Is coverage about what it usually is?",
    "score_drift": "Are the scores about what they usually are?",
    "rolled_back": "Do the exports differ from those that were rolled back?",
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


def question(check: Check) -> str:
    if check.name.endswith("_file"):
        return f"Is all well with the {check.name.removesuffix('_file')} file?"
    return _QUESTIONS.get(check.name) or check.name.replace("_", " ").capitalize()


def checks(run: Summary, *statuses: str) -> list[Check]:
    return [check for status in statuses for check in run.checks if check.status == status]


def figures(run: Summary) -> list[tuple[str, str, float]]:
    """Name, meaning and value of each figure that the run reached."""
    values = [(name, meaning, getattr(run, name)) for name, meaning in _FIGURES.items()]
    return [entry for entry in values if entry[2] is not None]


def settings(run: Summary) -> list[tuple[str, str, str]]:
    """Name, meaning and value of each setting that has a value, those for reading files last."""
    fields = Settings.model_fields
    return [
        (name, fields[name].description or "" if name in fields else "", _written(value))
        for name, value in sorted(
            run.settings.items(), key=lambda pair: pair[0] in ExportSettings.model_fields
        )
        if value not in (None, [], {})
    ]


def _written(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} = {_written(each)}" for key, each in value.items())
    if isinstance(value, list):
        return ", ".join(map(_written, value))
    return str(value).lower() if isinstance(value, bool) else str(value)


def cell(column: str, value: object) -> str:
    """A value of an offending row. A score keeps enough digits to be found in the export."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float) and column in ("share", "change"):
        return f"{value:.1%}" if column == "share" else f"{value:+.1%}"
    if isinstance(value, int | float):
        return f"{value:,.0f}" if value % 1 == 0 and abs(value) < 1e15 else f"{value:,.6g}"
    return "" if value is None else str(value)
