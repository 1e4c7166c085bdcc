"""Makes a release live, and takes one back. The caller holds the merchant's run lock."""

from recsub.errors import ConfigError, InputError
from recsub.workspace.alerting import incidents
from recsub.workspace.releases import fingerprint, revise
from recsub.workspace.store import disk
from recsub.workspace.store.folders import Release
from recsub.workspace.store.merchant import Merchant
from recsub.workspace.store.state import Rollback, now


def advance(merchant: Merchant, release: Release) -> Release | None:
    """Make `release` live, unless it or a later one already is, or the merchant is paused.

    Returns what went live, which is a revision if items were withdrawn since it was made.
    """
    live = merchant.live()
    if (live and live >= release) or merchant.state().paused:
        return None
    release = revise.up_to_date(merchant, release)
    # `pause` waits for no run, so it is looked for once more under the lock that it does take.
    with merchant.changing_state() as state:
        if state.paused:
            return None
        _point_at(merchant, release)
    return release


def resume(merchant: Merchant) -> None:
    """End a pause, and make the latest good night live."""
    live = merchant.live()
    waiting = [each for each in merchant.nights() if live is None or each > live]
    if waiting:
        _require_intact(merchant, waiting[-1], "Run its date again, and then resume.")
        _point_at(merchant, revise.up_to_date(merchant, waiting[-1]))
    with merchant.changing_state() as state:
        state.paused = None
        if live and waiting:
            state.passed_over = sorted(
                {
                    each.run_name
                    for each in merchant.releases()
                    if each.run_name not in (live.run_name, waiting[-1].run_name)
                    and (live < each < waiting[-1] or each.run_name in state.passed_over)
                }
            )


def apply_withdrawals(merchant: Merchant) -> None:
    """Revise the live release if its withdrawn items are not those on record. Also in a pause."""
    if live := merchant.live():
        _point_at(merchant, revise.up_to_date(merchant, live))


def _point_at(merchant: Merchant, release: Release) -> None:
    draft = merchant.published / ".current.tmp"
    draft.unlink(missing_ok=True)
    draft.symlink_to(release.folder.relative_to(merchant.published))
    if not merchant.current.is_symlink() and merchant.live():  # A copy: see `Merchant.live`.
        disk.rename(merchant.current, merchant.aside / "copy")
    disk.rename(draft, merchant.current)


def roll_back(merchant: Merchant, to: str | None = None, reason: str | None = None) -> Release:
    """Go to the release before the live one, or to the date or name `to`. Reject all later ones."""
    target = _find(merchant, to) if to else merchant.predecessor()
    if target is None:
        raise ConfigError(f"{merchant.name} has no earlier release to go back to.")
    newest = merchant.revisions(target)[-1]
    target = target if newest.damage() else newest
    _require_intact(merchant, target, "Name another with --to.")
    if target == merchant.live():
        return target
    target = revise.up_to_date(merchant, target)
    # The rejection is stored first: after a kill between the two, a rerun still cannot undo it.
    with merchant.changing_state() as state:
        for revision in merchant.revisions(target):
            state.rejected.pop(revision.name, None)
        state.passed_over = [name for name in state.passed_over if name != target.run_name]
        for later in (each for each in merchant.releases() if each > target):
            state.rejected[later.name] = (
                fingerprint.of_summary(later.summary) if later.legible else ""
            )
        state.rollbacks.append(Rollback(at=now(), to=target.name, reason=reason))
        incident = state.incidents.get(incidents.NIGHT)
        if incident and incidents.FUTURE in incident.causes:
            del state.incidents[incidents.NIGHT]
    _point_at(merchant, target)
    return target


def _require_intact(merchant: Merchant, release: Release, advice: str) -> None:
    if findings := release.damage():
        raise InputError(
            f"{merchant.name}: the release {release.name} is damaged: {'; '.join(findings)}. "
            + advice
        )


def _find(merchant: Merchant, wanted: str) -> Release:
    releases = merchant.releases()
    for release in reversed(releases + merchant.nights()):
        if wanted in (release.name, release.date.isoformat()):
            return release
    dates = sorted({release.date.isoformat() for release in releases})
    raise ConfigError(
        f"{merchant.name} has no release {wanted!r}. It has: {', '.join(dates) or 'none'}."
    )
