"""The date of a flow run, and its wait for late exports."""

import datetime as dt
import time
from collections.abc import Iterator
from typing import NoReturn

from prefect import State
from prefect.client.orchestration import get_client
from prefect.exceptions import Pause
from prefect.runtime import deployment, flow_run
from prefect.states import AwaitingRetry

from recsub.workspace import Merchant
from recsub.workspace.store.state import now
from recsub.workspace.timing import arrival, schedule


def date_of_run(merchant: Merchant) -> dt.date:
    """By the time for which the run was scheduled, however late it started."""
    return schedule.date_of(_scheduled(), merchant.settings)


def as_exports_arrive(merchants: list[Merchant]) -> Iterator[Merchant]:
    """Each merchant once, as soon as its exports are in or its wait is over."""
    everyone = len(merchants)
    while merchants:
        waiting = []
        for merchant in merchants:
            if look := arrival.next_look(merchant, _scheduled(), now()):
                waiting.append((look, merchant))
            else:
                yield merchant
        merchants = [merchant for _, merchant in waiting]
        if waiting:
            later = min(look for look, _ in waiting)
            if len(waiting) == everyone and deployment.id:
                _requeue(later)
            time.sleep(max(0, (later - now()).total_seconds()))


def _requeue(later: dt.datetime) -> NoReturn:
    """End this process and have the same flow run start again, so that a wait holds no worker."""
    waiting: State[None] = AwaitingRetry(scheduled_time=later, message="Waiting for an export.")
    with get_client(sync_client=True) as client:
        raise Pause(state=client.set_flow_run_state(flow_run.id, waiting).state)


def _scheduled() -> dt.datetime:
    """As a plain datetime: Prefect's own kind does arithmetic by other rules."""
    return dt.datetime.fromtimestamp(flow_run.scheduled_start_time.timestamp(), dt.UTC)
