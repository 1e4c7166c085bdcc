"""The audits of a valid table's quality. A merchant sets whether they block or warn."""

from dataclasses import replace
from typing import TYPE_CHECKING

from recsub.audit.definition import Audit, CannotRunError, Finding

if TYPE_CHECKING:
    from recsub.audit.runner import Auditor

# A result this near its bound is as good as the export allows, for every practical purpose.
AT_THE_BOUND = 0.98
_NOT_APPLIED = {
    "unknown_source": "{source!r} is unknown",
    "unknown_target": "{target!r} is unknown",
    "not_for_sale": "{target!r} is not for sale",
}


def _below_the_estimate(auditor: "Auditor", audit: Audit) -> Finding:
    """A hard graph can put the paper's estimate far out of anyone's reach."""
    found = _below_a_limit(auditor, audit)
    if (auditor.summary.covered or 0) >= AT_THE_BOUND * (auditor.summary.bound or 0):
        found.at_most = "noted"
        found.advice = (
            "That is no fault of the solver: the export has too few candidates in the right "
            "places. Longer candidate lists, or more links per page, would help."
        )
    return found


def _below_a_limit(auditor: "Auditor", audit: Audit) -> Finding:
    found = auditor.query(audit)
    if auditor.settings.visits_needed and auditor.settings.severity(audit) == "warn":
        found.at_most = "noted"
        found.advice = (
            "With min_inbound_visits these limits are loose: they cannot see that many tail pages "
            "want the same busy sources."
        )
    return found


def _rules_not_applied(auditor: "Auditor", audit: Audit) -> Finding:
    found = auditor.query(audit)
    examples = "; ".join(
        f"line {row['line']}: " + _NOT_APPLIED[row["status"]].format_map(row)
        for row in found.rows[:5]
    )
    found.message = f"Rules that were not applied: {found.count:,} ({examples})."
    return found


def _only_noted(auditor: "Auditor", audit: Audit) -> Finding:
    return replace(auditor.query(audit), at_most="noted")


def _churn(auditor: "Auditor", audit: Audit) -> Finding:
    if auditor.summary.changes is None:
        raise CannotRunError("There is no previous release.")
    return auditor.query(audit)


AUDITS = (
    Audit(
        "coverage",
        "Is coverage near the rough limit?",
        "{covered:,} tail pages are covered, below {coverage_threshold:.0%} of the estimate of "
        "{estimate:,}. No table can cover more than {bound:,}.",
        "The algorithm may have left coverage unused. `refined` comes closest, and proves it.",
        find=_below_the_estimate,
        severity="warn",
        accept="waives",
    ),
    Audit(
        "bound_gap",
        "Is coverage near the proven limit?",
        "{covered:,} tail pages are covered, below {coverage_threshold:.0%} of the proven bound of "
        "{bound:,}.",
        "Use `refined`, with a memory_limit that it fits in.",
        find=_below_a_limit,
        severity="warn",
        follows="coverage",
        accept="waives",
    ),
    # Zero of zero would pass every share, and must not pass in silence.
    Audit(
        "nothing_reachable",
        "Can any tail page be covered?",
        "No table can cover any tail page: the head has {candidate_links:,} allowed candidates in "
        "the tail, and a page needs {min_inbound}.",
        "Lower min_inbound, loosen the guards, or export longer candidate lists.",
        severity="warn",
        follows="coverage",
        accept="waives",
    ),
    Audit(
        "rules",
        "Could every rule be applied?",
        advice="A pin is held back until its target is for sale. An item that is not in the "
        "similarity export is unknown: check its spelling.",
        find=_rules_not_applied,
        severity="warn",
        accept="waives",
    ),
    Audit(
        "short_pages",
        "Does every page have a full set of links?",
        "Pages with fewer than {links_per_page} links, for lack of allowed candidates: {count:,}.",
        find=_only_noted,
    ),
    Audit(
        "churn",
        "Are most links the same as last time?",
        "{removed:,} of the previous release's {earlier_links:,} links are gone ({share:.0%}), "
        "expected at most {churn_threshold:.0%}.",
        "Check whether the similarity model or the settings changed.",
        find=_churn,
        severity="warn",
        accept="waives",
    ),
)
