"""The date of a flow run, and its wait for late exports."""

import datetime as dt
import time
from collections.abc import Iterator

from prefect import State
from prefect.runtime import flow_run
from prefect.states import AwaitingRetry

from recsub.workspace import Merchant, arrival, schedule
from recsub.workspace.state import now


def date_of_run(merchant: Merchant) -> dt.date:
    """By the time for which the run was scheduled, however late it started."""
    return schedule.date_of(_scheduled(), merchant.settings)


def postponement(merchants: list[Merchant]) -> State[None] | None:
    """While no merchant can start, the run goes back in the queue and holds no worker."""
    looks = [_next_look(merchant) for merchant in merchants]
    if not all(looks):
        return None
    later = min(look for look in looks if look)
    return AwaitingRetry(scheduled_time=later, message="Waiting for an export.")


def as_exports_arrive(merchants: list[Merchant]) -> Iterator[Merchant]:
    """Each merchant once, as soon as its exports are in or its wait is over."""
    while merchants:
        waiting = []
        for merchant in merchants:
            if look := _next_look(merchant):
                waiting.append((look, merchant))
            else:
                yield merchant
        merchants = [merchant for _, merchant in waiting]
        if waiting:
            time.sleep(max(0, (min(look for look, _ in waiting) - now()).total_seconds()))


def _next_look(merchant: Merchant) -> dt.datetime | None:
    return arrival.next_look(merchant, _scheduled(), now())


def _scheduled() -> dt.datetime:
    """As a plain datetime: Prefect's own kind does arithmetic by other rules."""
    return dt.datetime.fromtimestamp(flow_run.scheduled_start_time.timestamp(), dt.UTC)
