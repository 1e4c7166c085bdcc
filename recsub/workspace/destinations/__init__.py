"""Places beside the release's files where the live links are kept.

A destination is a module with `level(address, merchant, release) -> bool`. It makes the place hold
that release in one step, says whether anything changed, and raises DeliveryError if it cannot.
"""

from collections.abc import Callable
from importlib import import_module

from recsub.workspace.addresses import DeliveryError, SecretReader, look_up
from recsub.workspace.merchant import Merchant
from recsub.workspace.scrub import scrub
from recsub.workspace.state import State, Trouble

# The setting that refers to the address, which is also the module's name, and the name to show.
DESTINATIONS = {"postgres": "PostgreSQL"}


def level_all(merchant: Merchant, level_one: Callable[[str], object]) -> dict[str, Trouble]:
    """Call `level_one` for each of the merchant's destinations. Returns those that failed."""
    behind = {}
    for name in DESTINATIONS:
        try:
            if getattr(merchant.settings, name):
                level_one(name)
        except Exception as error:
            behind[name] = _trouble(name, merchant, error)
    return behind


def level(name: str, merchant: Merchant, read_secret: SecretReader) -> bool:
    """Bring one destination level with the live release. The caller holds the run lock."""
    live = merchant.live()
    if live is None:
        return False
    address = look_up(getattr(merchant.settings, name), read_secret)
    return bool(import_module(f"{__name__}.{name}").level(address, merchant, live))


def _trouble(name: str, merchant: Merchant, error: Exception) -> Trouble:
    live = merchant.live()
    why = str(error) if isinstance(error, DeliveryError) else f"{type(error).__name__}: {error}"
    return Trouble(
        causes=[name],
        date=live.date if live else merchant.today(),
        headline=f"{DESTINATIONS[name]} is not level with the live release",
        details=[f"{DESTINATIONS[name]} keeps the links that it had. {scrub(why, merchant)}"],
        advice=f"Mend that. The next run, or `recsub run {merchant.name}`, brings it level.",
        stops_publishing=False,
    )


def note(state: State, troubles: dict[str, Trouble]) -> None:
    """Record which destinations are behind, and so that the others are not."""
    others = {topic: each for topic, each in state.troubles.items() if topic not in DESTINATIONS}
    state.troubles = others | troubles
