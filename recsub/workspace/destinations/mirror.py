"""Copies each live release to a URL or folder, and then moves the pointer there."""

import re
from pathlib import Path

from recsub.mirror import Manifest, MirrorError, Store
from recsub.read.files.store import is_url
from recsub.settings.delivery import REFERENCE
from recsub.workspace.alerting.addresses import DeliveryError, look_up
from recsub.workspace.destinations.protocol import Delivery, Destination, Synced
from recsub.workspace.store.merchant import Merchant


class Mirror(Destination):
    name = "mirror"
    title = "The mirror"

    def sync(self, delivery: Delivery) -> Synced:
        merchant, release = delivery.merchant, delivery.release
        store = Store(_location(delivery))
        manifest = Manifest.of(release.folder, release.summary)
        pointer = store.pointer()
        if missing := store.missing(manifest):
            delivery.require_intact(list(release.summary.files))
            store.upload(release.folder, manifest, missing)
        moves = pointer is None or pointer.folder != manifest.folder
        if pointer is None or moves:
            pointer = manifest.model_copy(update={"previous": pointer and pointer.folder})
            store.point_at(pointer)
        return Synced(changed=moves or bool(missing), notes=_prune(store, pointer, merchant))


def _location(delivery: Delivery) -> str:
    merchant, location = delivery.merchant, delivery.merchant.settings.mirror or ""
    if re.fullmatch(REFERENCE, location):
        location = look_up(location, delivery.read_secret)
    if not is_url(location):
        folder = (merchant.root / Path(location).expanduser()).resolve()
        if folder.is_relative_to(merchant.published.parent.resolve()):
            raise DeliveryError("The mirror cannot be in the workspace's own published folder.")
        location = str(folder)
    path, mark, query = location.partition("?") if is_url(location) else (location, "", "")
    return f"{path.rstrip('/')}/{merchant.name}{mark}{query}"


def _prune(store: Store, pointer: Manifest, merchant: Merchant) -> list[str]:
    """Keep the last nights, and the release before the live one: a reader may still be in it."""
    try:
        folders = store.folders()
        runs = sorted({_run(folder) for folder in folders})[-merchant.settings.keep_releases :]
        for folder in folders:
            if _run(folder) not in runs and folder not in (pointer.folder, pointer.previous):
                store.remove(folder)
    except MirrorError as error:  # The mirror has the live release all the same.
        return [f"Old releases were not removed from the mirror. {error}"]
    return []


def _run(folder: str) -> str:
    """What a release's folder shares with those of its revisions."""
    return folder.rpartition("-")[0].partition("_r")[0]
