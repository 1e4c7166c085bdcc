"""Every audit, by name. The steps, the settings, `accept` and the report all read this."""

from recsub.audit import (
    collapse,
    crossing,
    drift,
    freshness,
    links,
    model,
    quality,
    rollback,
    traffic,
)
from recsub.audit.definition import Audit, Severity

AUDITS: dict[str, Audit] = {
    audit.name: audit
    for module in (rollback, traffic, model, links, quality, crossing, collapse, drift, freshness)
    for audit in module.AUDITS
}
# The readers raise these warnings themselves, as they come upon the cause.
_READERS_QUESTIONS = {
    "repeats": "Does the similarity export give each pair once?",
    "keep_within": "Does keep_within tell any pages apart?",
}


def severities(*, nightly: bool) -> dict[str, Severity]:
    """The audits that the setting `audits` can name, with their defaults."""
    return {
        name: audit.severity
        for name, audit in AUDITS.items()
        if audit.severity and (nightly or not audit.nightly)
    }


def alerting() -> tuple[str, ...]:
    return tuple(name for name, audit in AUDITS.items() if audit.alerts)


def question(name: str) -> str:
    """What a check asks. One that is no audit, such as a destination's, goes by its name."""
    if name in AUDITS:
        return AUDITS[name].question
    if name.endswith("_file"):
        return f"Is all well with the {name.removesuffix('_file')} file?"
    return _READERS_QUESTIONS.get(name) or name.replace("_", " ").capitalize()
