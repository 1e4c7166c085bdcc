"""Brings each of a merchant's destinations level with the live release, and keeps the receipts."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from duckdb import DuckDBPyConnection

from recsub.errors import RecsubError
from recsub.workspace.alerting.addresses import SecretReader
from recsub.workspace.destinations.mirror import Mirror
from recsub.workspace.destinations.postgres import Postgres
from recsub.workspace.destinations.protocol import Delivery, Destination, Synced
from recsub.workspace.destinations.shopify import Shopify
from recsub.workspace.store.merchant import Merchant
from recsub.workspace.store.scrub import scrub
from recsub.workspace.store.state import Incident, Receipt, State, now

# The quickest first, so that none waits for a slower one.
_ALL: list[Destination] = [Postgres(), Mirror(), Shopify()]
DESTINATIONS = {each.name: each for each in _ALL}


def configured(merchant: Merchant) -> list[Destination]:
    if merchant.mistake:  # Its own table or address may be the setting that was not read.
        return []
    return [each for each in _ALL if getattr(merchant.settings, each.name)]


def check(merchant: Merchant, db: DuckDBPyConnection) -> None:
    """Before a release is live, refuse links that one of the destinations could not take."""
    for destination in configured(merchant):
        destination.check(db)


def for_each(
    merchant: Merchant, action: Callable[[Destination], object], only: set[str] | None = None
) -> dict[str, Incident]:
    """Call `action` for each of the merchant's destinations. Returns those that failed."""
    failed = {}
    for destination in configured(merchant):
        try:
            if only is None or destination.name in only:
                action(destination)
        except Exception as error:
            failed[destination.name] = incident(destination, merchant, error)
    return failed


def sync(destination: Destination, merchant: Merchant, read_secret: SecretReader) -> Synced:
    """Give one destination the live release. The caller holds the run lock."""
    live = merchant.live()
    if live is None:
        return Synced(changed=False)

    def on_progress(pending: int) -> None:
        with _receipt(destination, merchant) as receipt:
            receipt.pending_pages, receipt.on_hold = pending, False

    with _receipt(destination, merchant):
        pass  # From now on it is expected to have the live release.
    synced = destination.sync(Delivery(merchant, live, read_secret, on_progress))
    with _receipt(destination, merchant) as receipt:
        if not synced.on_hold and (synced.changed or receipt.release != live.name):
            receipt.release, receipt.at = live.name, now()
        receipt.pending_pages, receipt.on_hold = 0, synced.on_hold
        receipt.notes = list(synced.notes)
    return synced


def behind(state: State) -> dict[str, Incident]:
    """The incidents of the destinations whose last try failed."""
    return {topic: each for topic, each in state.incidents.items() if topic in DESTINATIONS}


def lagging(merchant: Merchant, state: State) -> set[str]:
    """Those that failed, and those that a killed run or command never got to."""
    live, names = merchant.live(), set(behind(state))
    for destination in configured(merchant):
        if live and (receipt := state.receipts.get(destination.name)) and receipt.lacks(live.name):
            names.add(destination.name)
    return names


def note(state: State, incidents: dict[str, Incident]) -> None:
    """Record which destinations are behind, and so that the others are not."""
    others = {topic: each for topic, each in state.incidents.items() if topic not in DESTINATIONS}
    state.incidents = others | incidents


def incident(destination: Destination, merchant: Merchant, error: Exception) -> Incident:
    live, title = merchant.live(), destination.title
    why = str(error) if isinstance(error, RecsubError) else f"{type(error).__name__}: {error}"
    has = "keeps the links that it had"
    with suppress(RecsubError):
        if pending := merchant.state().receipts.get(destination.name, Receipt()).pending_pages:
            has = f"still lacks the changes to {pending:,} page{'' if pending == 1 else 's'}"
    return Incident(
        causes=[destination.name],
        date=live.date if live else merchant.today(),
        headline=f"{title} is behind the live release",
        details=[f"{title} {has}. {scrub(why, merchant)}"],
        advice=f"Mend that. The watch tries again, and so does `recsub run {merchant.name}`.",
        stops_publishing=False,
    )


@contextmanager
def _receipt(destination: Destination, merchant: Merchant) -> Iterator[Receipt]:
    """The stored receipt, to change. A state that cannot be kept must not hold up the links."""
    given = False
    with suppress(RecsubError, OSError), merchant.changing_state() as state:
        given = True
        yield state.receipts.setdefault(destination.name, Receipt())
    if not given:
        yield Receipt()
