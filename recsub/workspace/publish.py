"""Makes a release live, and takes one back. The caller holds the merchant's run lock."""

from pathlib import Path

from recsub.errors import ConfigError, InputError
from recsub.workspace import disk, fingerprint, troubles
from recsub.workspace.merchant import Merchant, Release
from recsub.workspace.state import Rollback, now


def store(merchant: Merchant, staged: Path, run: Release) -> Release:
    """Move a sealed folder among the releases, which it joins whole or not at all."""
    disk.flush_tree(staged)
    release = Release(run.date, run.number, merchant.releases_folder / run.name)
    disk.rename(staged, release.folder)
    return release


def advance(merchant: Merchant, release: Release) -> bool:
    """Make `release` live, unless it or a later one already is."""
    live = merchant.live()
    if live and live >= release:
        return False
    _point_at(merchant, release)
    return True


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
    if findings := target.damage():
        raise InputError(
            f"{merchant.name}: the release {target.name} is damaged: {'; '.join(findings)}. "
            "Name another with --to."
        )
    if target == merchant.live():
        return target
    # The rejection is stored first: after a kill between the two, a rerun still cannot undo it.
    with merchant.changing_state() as state:
        state.rejected.pop(target.name, None)
        for later in (each for each in merchant.releases() if each > target):
            state.rejected[later.name] = (
                fingerprint.of_summary(later.summary) if later.legible else ""
            )
        state.rollbacks.append(Rollback(at=now(), to=target.name, reason=reason))
        if (trouble := state.troubles.get(troubles.NIGHT)) and troubles.FUTURE in trouble.causes:
            del state.troubles[troubles.NIGHT]
    _point_at(merchant, target)
    return target


def _find(merchant: Merchant, wanted: str) -> Release:
    releases = merchant.releases()
    for release in reversed(releases + merchant.nights()):
        if wanted in (release.name, release.date.isoformat()):
            return release
    dates = sorted({release.date.isoformat() for release in releases})
    raise ConfigError(
        f"{merchant.name} has no release {wanted!r}. It has: {', '.join(dates) or 'none'}."
    )
