"""The audits of a valid table's quality. A merchant sets whether they block or warn."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from recsub.audit.definition import Audit, CannotRunError, Finding

if TYPE_CHECKING:
    from recsub.auditor import Auditor

# A result this near its bound is as good as the export allows, for every practical purpose.
AT_THE_BOUND = 0.98
# Below this share of the score, most pages have lost one of their best links.
LEAST_SCORE_KEPT = 0.85
_NOT_APPLIED = {
    "unknown_source": "{source!r} is unknown",
    "unknown_target": "{target!r} is unknown",
    "not_for_sale": "{target!r} is not for sale",
    "same_page": "{source!r} and {target!r} are one page",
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
        if auditor.summary.score_price:
            found.advice = "That is the most that max_score_loss allows. Raise it to cover more."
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
    found, before = auditor.query(audit), auditor.summary.changes.previous_spare_slots
    if before:
        found.at_most = "noted"
        found.advice = "That is the change of objective, and happens once."
    elif auditor.summary.changes.regrouped:
        found.at_most = "noted"
        found.advice = "That is because other ids count as one page now, and happens once."
    return found


def _objective_changed(auditor: "Auditor", audit: Audit) -> Finding:
    before = auditor.summary.changes and auditor.summary.changes.previous_spare_slots
    return Finding([{"before": before}] if before else [], at_most="noted")


def _much_score_lost(auditor: "Auditor", audit: Audit) -> Finding:
    if auditor.summary.score_kept is None:
        raise CannotRunError("Top-c's scores do not add up to more than 0.")
    found = auditor.query(audit, least=LEAST_SCORE_KEPT)
    if auditor.settings.spare_slots == "tail":
        found.advice = 'Remove spare_slots = "tail". If that is not enough, set max_score_loss.'
    elif auditor.settings.algorithm != "refined":
        found.advice = "Use `refined`. If that is not enough, set max_score_loss."
    return found


_Quality = partial(Audit, severity="warn", accept="waives")
AUDITS = (
    _Quality(
        "coverage",
        "Is coverage near the rough limit?",
        "{covered:,} tail pages are covered, below {coverage_threshold:.0%} of the estimate of "
        "{estimate:,}. No table can cover more than {bound:,}.",
        "The algorithm may have left coverage unused. `refined` comes closest, and proves it.",
        find=_below_the_estimate,
    ),
    _Quality(
        "bound_gap",
        "Is coverage near the proven limit?",
        "{covered:,} tail pages are covered, below {coverage_threshold:.0%} of the proven bound of "
        "{bound:,}.",
        "Use `refined`, with a memory_limit that it fits in.",
        find=_below_a_limit,
        follows="coverage",
    ),
    # Zero of zero would pass every share, and must not pass in silence.
    _Quality(
        "nothing_reachable",
        "Can any tail page be covered?",
        "No table can cover any tail page: the head has {candidate_links:,} allowed candidates in "
        "the tail, and a page needs {min_inbound}.",
        "Lower min_inbound, loosen the guards, or export longer candidate lists.",
        follows="coverage",
    ),
    _Quality(
        "score_kept",
        "Do the pages keep most of their best links?",
        "The links keep only {kept:.1%} of top-c's score.",
        "The last pages to be covered cost the most. Set max_score_loss to limit that: "
        "`recsub advise` shows what each limit covers.",
        find=_much_score_lost,
    ),
    _Quality(
        "rules",
        "Could every rule be applied?",
        advice="A pin is held back until its target is for sale. An item that is not in the "
        "exports, nor for sale in the catalog, is unknown: check its spelling.",
        find=_rules_not_applied,
    ),
    Audit(
        "short_pages",
        "Does every page have a full set of links?",
        "Pages with fewer than {links_per_page} links, for lack of allowed candidates: {count:,}.",
        find=_only_noted,
    ),
    Audit(
        "objective",
        "Were the links chosen with the same aim as last time?",
        'The previous release was chosen with spare_slots = "{before}", and this one with '
        '"{spare_slots}". So all links were chosen afresh, this once.',
        'With "best", a page gives up one of its best links only to cover a page. "tail" gives '
        "every slot to the tail first, as recsub's first release did.",
        find=_objective_changed,
    ),
    _Quality(
        "churn",
        "Are most links the same as last time?",
        "{removed:,} of the previous release's {earlier_links:,} links are gone ({share:.0%}), "
        "expected at most {churn_threshold:.0%}.",
        "Check whether the similarity model or the settings changed.",
        find=_churn,
    ),
)
