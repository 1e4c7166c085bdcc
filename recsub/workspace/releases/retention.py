"""Removes old releases and runs. The caller holds the merchant's run lock."""

from recsub.workspace.store import disk
from recsub.workspace.store.merchant import Merchant


def prune_releases(merchant: Merchant) -> None:
    """Revisions do not count, so that a day of withdrawals pushes no night out."""
    protected = merchant.live(), merchant.predecessor()
    newest = {each.run_name: each for each in merchant.releases()}
    kept = list(newest.values())[-merchant.settings.keep_releases :]
    for release in merchant.releases():
        wanted = newest[release.run_name] in kept and (
            release in kept or release.name == release.run_name
        )
        if not wanted and release not in protected:
            # Moved first, so that a kill cannot leave half of it among the releases.
            disk.rename(release.folder, merchant.aside / release.name)
    disk.remove(merchant.aside)


def prune_runs(merchant: Merchant) -> None:
    needed = {each.run_name for each in (merchant.live(), merchant.predecessor()) if each}
    for run in merchant.runs()[: -merchant.settings.keep_runs]:
        if run.name not in needed:
            disk.remove(run.folder)
