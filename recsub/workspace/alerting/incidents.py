"""Puts into words what went wrong with a night, and what to do."""

import datetime as dt
import re

from recsub.release.check import Check
from recsub.release.summary import Summary
from recsub.workspace.store.merchant import Merchant
from recsub.workspace.store.scrub import scrub
from recsub.workspace.store.state import Incident

# The topics, beside one for each destination.
NIGHT, SETTINGS, STATE, LIVE = "night", "settings", "state", "live"
FUTURE = "future release"
KILLED = "The run was stopped before it could end: a kill, a restart, or a lack of memory or disk."


def of_run(
    merchant: Merchant, date: dt.date, summary: Summary, report: str | None
) -> Incident | None:
    """What needs a person after a run that ended by itself, if anything."""
    again = _run_again(merchant, date)
    if summary.outcome == "done":
        wanted = merchant.settings.alert_on_warnings
        checks = [c for c in summary.checks if c.status == "warned" and c.name in wanted]
        causes = [f"{check.name} warning" for check in checks]
        headline, advice = f"published with a warning from {_names(checks)}", _advice(checks)
    elif checks := [check for check in summary.checks if check.status == "blocked"]:
        causes = [check.name for check in checks]
        missing = summary.outcome == "refused"
        headline = "an export has not arrived" if missing else f"blocked by {_names(checks)}"
        advice = f"{_advice(checks)} Once the cause is mended, {again}".lstrip()
    else:
        causes = ["input" if summary.outcome == "refused" else "failure"]
        headline = "an input was refused" if summary.outcome == "refused" else "the run failed"
        advice = f"Once the cause is mended, {again}"
    if not causes:
        return None
    details = [f"Audit: {check.name}. {check.message}" for check in checks]
    details = details or [f"Cause: {summary.error}"]
    return Incident(
        causes=sorted(set(causes)),
        date=date,
        headline=headline,
        details=[scrub(line, merchant) for line in details],
        report=report,
        advice=advice,
        stops_publishing=summary.outcome != "done",
    )


def crashed(merchant: Merchant, date: dt.date) -> Incident:
    return Incident(
        causes=["crash"],
        date=date,
        headline="the run crashed",
        details=[KILLED],
        advice=f"Check the machine's memory and disk, then {_run_again(merchant, date)}",
    )


def missed(merchant: Merchant, date: dt.date, due: dt.datetime) -> Incident:
    local = due.astimezone(merchant.settings.zone)
    return Incident(
        causes=["missed night"],
        date=date,
        headline="the night was missed",
        details=[f"Found no finished run, expected the one scheduled for {local:%F %R %Z}."],
        advice=f"Check that `recsub serve` or a worker is up, then {_run_again(merchant, date)}",
    )


def overtaken(merchant: Merchant, date: dt.date) -> Incident:
    return Incident(
        causes=[FUTURE],
        date=date,
        headline="the live release is dated in the future",
        details=["No night can go live before that date."],
        advice=f"If it was a mistake, run `recsub rollback {merchant.name} --to {date}`.",
    )


def bad_settings(merchant: Merchant) -> Incident:
    """The mistake is not quoted: it can be an address in the wrong place."""
    return Incident(
        causes=[SETTINGS],
        date=merchant.today(),
        headline="its settings have a mistake",
        details=["No run of this merchant can start."],
        advice=f"Run `recsub status {merchant.name}`, which names it, and mend recsub.toml.",
    )


def bad_state(merchant: Merchant, error: Exception) -> Incident:
    return Incident(
        causes=[STATE],
        date=merchant.today(),
        headline="its state file cannot be read",
        details=[scrub(str(error), merchant)],
        advice=f"No run of this merchant can start until then. Afterwards, "
        f"run `recsub run {merchant.name}`.",
    )


def damaged(merchant: Merchant, date: dt.date, findings: list[str]) -> Incident:
    return Incident(
        causes=["damaged release"],
        date=date,
        headline="the live release is damaged",
        details=[scrub(f"{'; '.join(findings)}.", merchant)],
        advice=f"Run `recsub rollback {merchant.name}`. Or, to make it anew, "
        f"{_run_again(merchant, date)}",
    )


def still_linked(merchant: Merchant, date: dt.date, items: list[str]) -> Incident:
    return Incident(
        causes=["withdrawal"],
        date=date,
        headline="a withdrawal did not finish",
        details=[f"The live release may still link to {some_of(items)}."],
        advice=f"Run `recsub withdraw {merchant.name}` with these items again.",
    )


def some_of(items: list[str]) -> str:
    more = f" and {len(items) - 5:,} more" if len(items) > 5 else ""
    return ", ".join(map(repr, items[:5])) + more


def _run_again(merchant: Merchant, date: dt.date) -> str:
    return f"run `recsub run {merchant.name} --date {date}`."


def _names(checks: list[Check]) -> str:
    return " and ".join(check.name for check in checks)


def _advice(checks: list[Check]) -> str:
    """Each sentence once, as related audits share some."""
    sentences = (each for check in checks for each in re.split(r"(?<=\.) ", check.advice) if each)
    return " ".join(dict.fromkeys(sentences))
