"""Places beside the release's files where the live links are kept.

A destination is a module with two functions. `check(db)` raises InputError if the place cannot hold
the view `links`. `sync(address, merchant, release) -> bool` makes the place hold that release in
one step, says whether anything changed, and raises DeliveryError if it cannot.
"""

from collections.abc import Callable
from importlib import import_module
from types import ModuleType

from duckdb import DuckDBPyConnection

from recsub.workspace.alerting.addresses import DeliveryError, SecretReader, look_up
from recsub.workspace.store.merchant import Merchant
from recsub.workspace.store.scrub import scrub
from recsub.workspace.store.state import Incident, State

# The setting that refers to the address, which is also the module's name, and the name to show.
DESTINATIONS = {"postgres": "PostgreSQL"}


def check(merchant: Merchant, db: DuckDBPyConnection) -> None:
    """Before a release is live, refuse links that one of the destinations could not take."""
    for name in _configured(merchant):
        _module(name).check(db)


def for_each(merchant: Merchant, action: Callable[[str], object]) -> dict[str, Incident]:
    """Call `action` for each of the merchant's destinations. Returns those that failed."""
    failed = {}
    for name in _configured(merchant):
        try:
            action(name)
        except Exception as error:
            failed[name] = _incident(name, merchant, error)
    return failed


def sync(name: str, merchant: Merchant, read_secret: SecretReader) -> bool:
    """Give one destination the live release. The caller holds the run lock."""
    live = merchant.live()
    if live is None:
        return False
    address = look_up(getattr(merchant.settings, name), read_secret)
    return bool(_module(name).sync(address, merchant, live))


def sync_all(merchant: Merchant, read_secret: SecretReader) -> dict[str, Incident]:
    return for_each(merchant, lambda name: sync(name, merchant, read_secret))


def behind(state: State) -> dict[str, Incident]:
    return {topic: each for topic, each in state.incidents.items() if topic in DESTINATIONS}


def _configured(merchant: Merchant) -> list[str]:
    if merchant.mistake:  # Its own table or address may be the setting that was not read.
        return []
    return [name for name in DESTINATIONS if getattr(merchant.settings, name)]


def _module(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name}")


def _incident(name: str, merchant: Merchant, error: Exception) -> Incident:
    live = merchant.live()
    why = str(error) if isinstance(error, DeliveryError) else f"{type(error).__name__}: {error}"
    return Incident(
        causes=[name],
        date=live.date if live else merchant.today(),
        headline=f"{DESTINATIONS[name]} is behind the live release",
        details=[f"{DESTINATIONS[name]} keeps the links that it had. {scrub(why, merchant)}"],
        advice=f"Mend that. The watch tries again, and so does `recsub run {merchant.name}`.",
        stops_publishing=False,
    )


def note(state: State, incidents: dict[str, Incident]) -> None:
    """Record which destinations are behind, and so that the others are not."""
    others = {topic: each for topic, each in state.incidents.items() if topic not in DESTINATIONS}
    state.incidents = others | incidents
