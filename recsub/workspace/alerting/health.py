"""Incidents that belong to no night: they last for as long as their cause can be seen."""

from contextlib import suppress
from functools import lru_cache

from recsub.errors import InputError, RecsubError
from recsub.workspace.alerting import alerts, incidents
from recsub.workspace.alerting.alerts import Services
from recsub.workspace.store.folders import Release
from recsub.workspace.store.merchant import Merchant
from recsub.workspace.store.state import Incident, State, StateError


def refresh(merchant: Merchant, state: State, idle: bool = True) -> None:
    """Open or end the incidents of the settings and the live release.

    Unless `idle`, another process holds the run lock, and may be in the middle of a withdrawal.
    """
    found = {
        incidents.SETTINGS: incidents.bad_settings(merchant) if merchant.mistake else None,
        incidents.LIVE: _of_live(merchant, state),
    }
    for topic, incident in found.items():
        if incident is None:
            state.incidents.pop(topic, None)
        elif idle or topic != incidents.LIVE:
            state.incidents[topic] = incident


def announce_bad_state(merchant: Merchant, error: StateError, services: Services) -> dict[str, str]:
    """Alert once. Returns why some channels could not be reached."""
    dead = None
    incident = {incidents.STATE: incidents.bad_state(merchant, error)}
    with suppress(OSError, RecsubError), merchant.changing_spare_state() as state:
        state.incidents = incident
        dead = alerts.announce(merchant, state, services)
    # With no record of what was told, a repeat is better than silence.
    return alerts.announce(merchant, State(incidents=incident), services) if dead is None else dead


def _of_live(merchant: Merchant, state: State) -> Incident | None:
    live = merchant.live()
    if live is None:
        return None
    if findings := _damage(live, _stamps(live)):
        return incidents.damaged(merchant, live.date, findings)
    if items := sorted(state.withdrawn.keys() - live.summary.withdrawn):
        return incidents.still_linked(merchant, live.date, items)
    return None


@lru_cache(maxsize=1024)
def _damage(release: Release, stamps: object) -> list[str]:
    """`serve` asks all day, so the files are read again only when their `stamps` change."""
    try:
        return release.damage()
    except InputError as error:  # It is from a later recsub.
        return [str(error).rstrip(".")]
    except OSError as error:
        return [f"a file cannot be read: {error.strerror}"]


def _stamps(release: Release) -> object:
    files = ((path.name, path.lstat()) for path in release.folder.glob("*"))
    return frozenset((name, each.st_ino, each.st_size, each.st_ctime_ns) for name, each in files)
