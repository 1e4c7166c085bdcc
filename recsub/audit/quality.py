"""The audits of a valid table's quality. A merchant sets whether they block or warn."""

from recsub.audit.check import TRIPPED, Check
from recsub.audit.runner import Audit, Auditor

# A result this near its bound is as good as the export allows, for every practical purpose.
AT_THE_BOUND = 0.98


def coverage(auditor: Auditor) -> Check:
    """Against the paper's estimate, which a hard graph can put far out of anyone's reach."""
    audit = Audit(
        "coverage",
        "{covered:,} tail pages are covered, below {coverage_threshold:.0%} of the estimate of "
        "{estimate:,}. No table can cover more than {bound:,}.",
        "The algorithm may have left coverage unused. `refined` comes closest, and proves it.",
    )
    check = _against_a_limit(auditor, audit)
    covered, bound = auditor.summary.covered or 0, auditor.summary.bound or 0
    if check.offending and covered >= AT_THE_BOUND * bound:
        check.status = "noted"
        check.advice = (
            "That is no fault of the solver: the export has too few candidates in the right "
            "places. Longer candidate lists, or more links per page, would help."
        )
    return check


def bound_gap(auditor: Auditor) -> Check:
    audit = Audit(
        "bound_gap",
        "{covered:,} tail pages are covered, below {coverage_threshold:.0%} of the proven bound of "
        "{bound:,}.",
        "Use `refined`, with a memory_limit that it fits in.",
    )
    return _against_a_limit(auditor, audit)


def _against_a_limit(auditor: Auditor, audit: Audit) -> Check:
    check = auditor.check(audit, TRIPPED[auditor.settings.level("coverage")])
    if check.status == "warned" and auditor.settings.visits_needed:
        check.status = "noted"
        check.advice = (
            "With min_inbound_visits these limits are loose: they cannot see that many tail pages "
            "want the same busy sources."
        )
    return check


def nothing_reachable(auditor: Auditor) -> Check:
    """Zero of zero would pass every share, and must not pass in silence."""
    audit = Audit(
        "nothing_reachable",
        "No table can cover any tail page: the head has {candidate_links:,} allowed candidates in "
        "the tail, and a page needs {min_inbound}.",
        "Lower min_inbound, loosen the guards, or export longer candidate lists.",
    )
    return auditor.check(audit, TRIPPED[auditor.settings.level("coverage")])


def rules(auditor: Auditor) -> Check:
    audit = Audit(
        "rules",
        "Rules that were not applied: {count:,}",
        "A pin is held back until its target is for sale. An item that is not in the similarity "
        "export is unknown: check its spelling.",
    )
    check = auditor.check(audit, TRIPPED[auditor.settings.level("rules")])
    if check.offending:
        examples = "; ".join(
            f"line {row['line']}: " + _NOT_APPLIED[row["status"]].format_map(row)
            for row in check.sample[:5]
        )
        check.message += f" ({examples})."
    return check


_NOT_APPLIED = {
    "unknown_source": "{source!r} is unknown",
    "unknown_target": "{target!r} is unknown",
    "not_for_sale": "{target!r} is not for sale",
}


def short_pages(auditor: Auditor) -> Check:
    audit = Audit(
        "short_pages",
        "Pages with fewer than {links_per_page} links, for lack of allowed candidates: {count:,}.",
    )
    return auditor.check(audit, "noted")


def churn(auditor: Auditor) -> Check:
    if auditor.summary.changes is None:
        return Check(name="churn", status="skipped", message="There is no previous release.")
    audit = Audit(
        "churn",
        "{removed:,} of the previous release's {earlier_links:,} links are gone ({share:.0%}), "
        "expected at most {churn_threshold:.0%}.",
        "Check whether the similarity model or the settings changed.",
    )
    return auditor.check(audit, TRIPPED[auditor.settings.level("churn")])


AUDITS = (coverage, bound_gap, nothing_reachable, rules, short_pages, churn)
