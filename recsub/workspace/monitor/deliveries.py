"""How far behind the live release each destination is, by its receipt."""

import datetime as dt

from pydantic import BaseModel

from recsub.workspace import destinations
from recsub.workspace.store.folders import Release
from recsub.workspace.store.merchant import Merchant
from recsub.workspace.store.state import State


class DestinationStatus(BaseModel, defer_build=True):
    name: str
    behind: bool
    on_hold: bool = False
    # The last release that it got whole, and when.
    release: str | None = None
    delivered_at: dt.datetime | None = None
    # Releases from that one to the live one, whichever is the later.
    releases_behind: int | None = None
    pending_pages: int = 0
    notes: list[str] = []

    def describe(self) -> str:
        title = destinations.DESTINATIONS[self.name].title
        if self.release is None:
            said = f"{title} has no whole release on record"
        elif not (count := self.releases_behind):
            said = f"{title} has the live release"
        else:
            said = f"{title} is {count} release{'s' * (count > 1)} behind, at {self.release}"
        if pending := self.pending_pages:
            said += f", with {pending:,} page{'s' * (pending > 1)} still to send"
        return f"{said}."


def statuses(merchant: Merchant, state: State) -> list[DestinationStatus]:
    live, lagging = merchant.live(), destinations.lagging(merchant, state)
    found = []
    for destination in destinations.configured(merchant) if live else []:
        status = DestinationStatus(name=destination.name, behind=destination.name in lagging)
        if receipt := state.receipts.get(destination.name):
            status.on_hold, status.notes = receipt.on_hold, receipt.notes
            status.pending_pages = receipt.pending_pages
            if live and receipt.release and not receipt.on_hold:
                status.release, status.delivered_at = receipt.release, receipt.at
                status.releases_behind = _distance(merchant, receipt.release, live)
        found.append(status)
    return found


def _distance(merchant: Merchant, name: str, live: Release) -> int:
    first, last = sorted([name, live.name])
    return sum(first < each.name < last for each in merchant.releases()) + (first != last)
