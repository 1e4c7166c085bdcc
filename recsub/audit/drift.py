"""Audits of surprise: a night is not like the good nights before it. They warn by default."""

from functools import partial
from typing import TYPE_CHECKING

from recsub.audit.definition import Audit, Finding
from recsub.audit.figures import against_recent, in_words
from recsub.audit.last_release import compare
from recsub.audit.past import GoodNight

if TYPE_CHECKING:
    from recsub.auditor import Auditor


def _drift(figure: str, auditor: "Auditor", _: Audit) -> Finding:
    rows = against_recent(auditor, figure, any_settings=True)
    odd = [row for row in rows if abs(row["change"]) > auditor.night.settings.max_drift]
    return Finding(odd, in_words(odd), _settings_first(auditor.night.recent))


def _left_head(auditor: "Auditor", _: Audit) -> Finding:
    row = compare(auditor, "left_head")
    gone, before = row["gone"], row["before"]
    tripped = gone > auditor.night.settings.max_drift * before
    rows = [{"before": before, "gone": gone}] if tripped else []
    return Finding(rows, advice=_settings_first(auditor.night.recent[-1:]))


def _settings_first(nights: list[GoodNight]) -> str:
    """Advice for where the exports may well be sound."""
    changed = sorted({name for night in nights for name in night.changed_settings})
    if not changed:
        return ""
    return f"The change of {', '.join(changed)} may explain it. If not, check the exports."


_Drift = partial(Audit, advice="Check the exports.", nightly=True, severity="warn", accept="resets")
AUDITS = (
    _Drift(
        "head_drift",
        "Are the popular pages much the same as last time?",
        "{gone:,} of the last release's {before:,} head pages have left the head, expected "
        "{max_drift:.0%} at most.",
        find=_left_head,
        stage="exports",
        accept="waives",
    ),
    _Drift(
        "match_drift",
        "Does the usual share of visits belong to a product?",
        find=partial(_drift, "share of visits matched"),
        stage="exports",
    ),
    _Drift(
        "coverage_drift",
        "Is coverage about what it usually is?",
        find=partial(_drift, "covered pages"),
    ),
    _Drift(
        "score_drift",
        "Are the scores about what they usually are?",
        find=partial(_drift, "mean score of top-c"),
    ),
)
