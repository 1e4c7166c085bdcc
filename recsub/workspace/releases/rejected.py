"""Tells whether a night would bring back what was rolled back."""

from recsub.audit.past import Repeat
from recsub.kinds import KINDS
from recsub.release.summary import Summary
from recsub.workspace.releases import fingerprint
from recsub.workspace.store.folders import Run
from recsub.workspace.store.merchant import Merchant


def repeats(merchant: Merchant, tonight: Summary, history: list[Run]) -> list[Repeat]:
    """The latest first. `history` has every release that is on record, rolled back or not."""
    rejected, ours = merchant.state().rejected, fingerprint.of_summary(tonight)
    good = [each for each in history if each.name not in rejected]
    found = []
    for release in (each for each in reversed(history) if each.name in rejected):
        before = [each.summary for each in good if each < release]
        since = [each.summary for each in good if each > release]
        part = _blamed(release.summary, before, tonight)
        if not part or not _has(tonight, release.summary, part):
            continue
        if not any(_has(each, release.summary, part) for each in since):  # Else it was accepted.
            found.append(Repeat(release.name, part if part == "settings" else f"{part} export"))
    if found or ours in (fingerprint.of_summary(each.summary) for each in good):
        return found
    # The state remembers a whole night for longer than its summary is kept.
    return [Repeat(name, "exports and settings") for name, its in rejected.items() if its == ours]


def _blamed(rejected: Summary, before: list[Summary], tonight: Summary) -> str | None:
    """A rollback does not say what was wrong. This is the likeliest of what its release changed.

    To hold all of them would stop good nights: a catalog can rightly stay the same for weeks.
    """
    new_settings = bool(before) and not _has(before[-1], rejected, "settings")
    if new_settings and not _has(tonight, rejected, "settings"):
        return None  # The settings had changed, and someone has seen to them.
    for kind in KINDS:
        if kind in rejected.inputs and not any(_has(each, rejected, kind) for each in before):
            return kind
    return "settings" if new_settings else None


def _has(night: Summary, other: Summary, part: str) -> bool:
    if part == "settings":
        return not fingerprint.changed_settings(night.settings, other.settings)
    return part in night.inputs and night.inputs[part].checksum == other.inputs[part].checksum
