"""Removes old releases and runs. The caller holds the merchant's run lock."""

from recsub.workspace import disk
from recsub.workspace.merchant import Merchant


def prune_releases(merchant: Merchant) -> None:
    protected = merchant.live(), merchant.predecessor()
    for release in merchant.releases()[: -merchant.settings.keep_releases]:
        if release not in protected:
            # Moved first, so that a kill cannot leave half of it among the releases.
            disk.rename(release.folder, merchant.aside / release.name)
    disk.remove(merchant.aside)


def prune_runs(merchant: Merchant) -> None:
    needed = {each.name for each in (merchant.live(), merchant.predecessor()) if each}
    for run in merchant.runs()[: -merchant.settings.keep_runs]:
        if run.name not in needed:
            disk.remove(run.folder)
