"""Lists a run's audits, figures and settings for the report, each with words for what it is."""

from typing import Any

from recsub.release.check import Check
from recsub.release.summary import Summary
from recsub.settings.exports import ExportSettings
from recsub.settings.solve import Settings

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
    "unexported_pages": "Tail pages that are only in the catalog",
    "candidate_links": "Allowed candidates from head to tail",
    "reachable": "Tail pages with enough allowed candidates",
    "covered": "Tail pages covered",
    "top_c_covered": "Tail pages that the usual widget covers",
    "bound": "Proven limit",
    "estimate": "Rough limit",
    "links": "Links in all",
    "mean_score": "Average score on head pages",
    "top_c_mean_score": "Average score with the usual widget",
    "score_kept": "Total score of the links shown, as a share of the usual widget's",
    "relevance": "Score of the links to the tail, as a share of the best tail candidates' score",
}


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
