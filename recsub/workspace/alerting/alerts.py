"""Tells each channel of an incident once, and of its end."""

import logging
import os
from collections import ChainMap
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from recsub.settings.merchant import DEFAULT_ALERTS
from recsub.workspace.alerting.addresses import DeliveryError, SecretReader, look_up, no_secrets
from recsub.workspace.store.merchant import Merchant
from recsub.workspace.store.state import State, StateError


@dataclass(frozen=True)
class Alert:
    merchant: str
    # Empty when all is well.
    causes: list[str]
    title: str
    body: str


Sender = Callable[[Alert], None]


@dataclass(frozen=True)
class Services:
    """What Prefect adds, where there is one: its secrets, and its events as one more channel."""

    read_secret: SecretReader = no_secrets
    emit: Sender | None = None


def announce(merchant: Merchant, state: State, services: Services) -> dict[str, str]:
    """Bring every channel up to date with `state`. Returns why some could not be reached.

    A channel that fails keeps its old entry in `state.told`, so the next run tries it again.
    """
    causes = _causes(state)
    if not causes and not state.told:
        return {}
    senders = channels(merchant, services.read_secret)
    if services.emit:
        senders["events"] = services.emit
    dead = {}
    for name, send in senders.items():
        if (before := state.told.get(name, [])) == causes:
            continue
        try:
            send(_compose(merchant, state, before))
        except DeliveryError as error:
            dead[name] = str(error)
        else:
            state.told[name] = causes
            state.dead_channels.pop(name, None)
    state.told = {name: heard for name, heard in state.told.items() if heard}
    state.dead_channels = {
        name: why for name, why in (state.dead_channels | dead).items() if name in senders
    }
    return dead


def send_test(merchants: Sequence[Merchant], read_secret: SecretReader) -> dict[str, str | None]:
    """One test alert to each channel that the merchants use. By channel, why it failed, or None."""
    senders = {each.name: channels(each, read_secret) for each in merchants}
    failures: dict[str, str | None] = {}
    for channel, send in ChainMap(*senders.values()).items():
        names = ", ".join(name for name, own in senders.items() if channel in own)
        try:
            send(Alert(names, [], "recsub: test alert", f"Alerts for {names} arrive here."))
            failures[channel] = None
        except DeliveryError as error:
            failures[channel] = str(error)
    for merchant in merchants:
        with suppress(StateError), merchant.changing_state() as state:
            own = senders[merchant.name]
            state.dead_channels = {name: why for name in own if (why := failures[name])}
    return failures


def tell_of_config(root: Path, broken: bool) -> bool:
    """To the default channels, as no others can be looked up. Says whether one was reached."""
    name = root.resolve().name
    if broken:  # The mistake is not quoted: it can be an address in the wrong place.
        body = (
            "No run can start. The live releases stay as they are.\n"
            "What to do: run `recsub status`, which names the mistake, and mend it."
        )
        alert = Alert(name, ["config"], f"recsub: {name}: recsub.toml is broken", body)
    else:
        alert = Alert(name, [], f"recsub: {name}: recovered", "recsub.toml can be read again.")
    reached = False
    for address in _default_addresses():
        with suppress(DeliveryError):
            _notify(address, alert)
            reached = True
    return reached


def channels(merchant: Merchant, read_secret: SecretReader) -> dict[str, Sender]:
    """A sender per address, under a name that is safe to show."""
    senders: dict[str, Sender] = {}
    if "alerts" not in merchant.settings.model_fields_set and not _default_addresses():
        return senders
    for reference in merchant.settings.alerts:
        try:
            addresses = look_up(reference, read_secret).split()
        except DeliveryError as error:
            senders[reference] = partial(_fail, error)
            continue
        for place, address in enumerate(addresses, start=1):
            name = reference if place == 1 else f"{reference}#{place}"
            senders[name] = partial(_notify, address)
    return senders


def unset(merchant: Merchant) -> list[str]:
    """The environment variables that should hold the merchant's alert addresses, and do not."""
    settings = merchant.settings
    # Who runs a merchant by hand sees how it ends, and may want no alerts.
    if "alerts" not in settings.model_fields_set and not settings.schedule:
        return []
    names = [each.removeprefix("env:") for each in settings.alerts if each.startswith("env:")]
    return [name for name in names if not os.environ.get(name, "").strip()]


def _default_addresses() -> list[str]:
    return os.environ.get(DEFAULT_ALERTS.removeprefix("env:"), "").split()


def _fail(error: DeliveryError, alert: Alert) -> None:
    raise error


def _notify(address: str, alert: Alert) -> None:
    import apprise

    # Both would log the address, which is a password in all but name.
    for name in ("apprise", "urllib3.connectionpool"):
        logging.getLogger(name).disabled = True
    notifier = apprise.Apprise()
    if not notifier.add(address):
        raise DeliveryError("It is no apprise URL. A webhook is json://HOST/PATH or jsons://...")
    if not notifier.notify(
        title=alert.title,
        body=alert.body,
        body_format=apprise.NotifyFormat.TEXT,
        notify_type=apprise.NotifyType.FAILURE if alert.causes else apprise.NotifyType.SUCCESS,
    ):
        raise DeliveryError("The service did not answer, or refused the message.")


def _causes(state: State) -> list[str]:
    return sorted(cause for incident in state.incidents.values() for cause in incident.causes)


def _compose(merchant: Merchant, state: State, before: list[str]) -> Alert:
    causes = _causes(state)
    incidents = sorted(state.incidents.values(), key=lambda each: not each.stops_publishing)
    dates = [each.date for each in (*incidents, state.last) if each]
    lines = [f"Merchant: {merchant.name}", *(f"Date: {date}" for date in dates[:1])]
    lines += [line for incident in incidents for line in incident.details]
    headlines = [incident.headline for incident in incidents]
    over = [cause for cause in before if cause not in causes]
    if over and all(not incident.stops_publishing for incident in incidents):
        lines.append(f"Recovered from: {', '.join(over)}.")
        headlines.insert(0, "recovered")
    lines.append(_live(merchant))
    advice = " ".join(incident.advice for incident in incidents)
    lines.append(f"What to do: {advice or 'Nothing.'}")
    lines += [f"Report: {incident.report}" for incident in incidents if incident.report]
    subject = " ".join([merchant.name, *map(str, dates[:1])])
    title = f"recsub: {subject}: {', but '.join(headlines)}"
    return Alert(merchant.name, causes, title, "\n".join(lines))


def _live(merchant: Merchant) -> str:
    live = merchant.live()
    return f"Live now: the release of {live.date}." if live else "Live now: nothing."
