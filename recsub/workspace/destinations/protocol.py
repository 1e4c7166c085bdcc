"""What a destination is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from duckdb import DuckDBPyConnection

from recsub.release.checksums import damage
from recsub.workspace.alerting.addresses import DeliveryError, SecretReader
from recsub.workspace.store.folders import Release
from recsub.workspace.store.merchant import Merchant


@dataclass(frozen=True)
class Delivery:
    """One release, on its way to one destination."""

    merchant: Merchant
    release: Release
    read_secret: SecretReader
    # A destination that changes in several steps says here how many pages it still lacks.
    on_progress: Callable[[int], None] = lambda _: None

    def require_intact(self, files: Sequence[str]) -> None:
        if findings := damage(self.release.folder, self.release.summary, list(files)):
            raise DeliveryError(f"The live release is damaged: {findings[0]}.")


@dataclass(frozen=True)
class Synced:
    changed: bool
    # What a person should know, though nothing failed.
    notes: Sequence[str] = ()
    # The user asked for the release not to be sent, so the destination is not behind.
    on_hold: bool = False


class Destination(Protocol):
    """A place beside the release's files where the live links are kept."""

    # The setting that turns it on, and its key in the merchant's state.
    name: str
    title: str

    def check(self, db: DuckDBPyConnection) -> None:
        """Before a release is live, raise InputError if the view `links` could not be taken."""
        return  # Most take any links.

    def sync(self, delivery: Delivery) -> Synced:
        """Make the place hold the release, or raise RecsubError. The caller holds the run lock.

        It need not be atomic, but it must get there from wherever an earlier call was cut off.
        """
