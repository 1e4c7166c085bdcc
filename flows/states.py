"""How the outcomes of nights show in Prefect."""

from collections.abc import Mapping
from typing import Any

from prefect import State
from prefect.states import Completed, Failed

from recsub.workspace.nights.night import Night
from recsub.workspace.store.scrub import scrub


def of_night(night: Night) -> State[None]:
    behind = [line for incident in night.behind.values() for line in incident.details]
    message = " ".join([scrub(night.describe(), night.merchant), *behind])
    return Failed(message=message) if night.exit_code else Completed(message=message)


def of_all(ended: Mapping[str, State[Any]]) -> State[None]:
    bad = [f"{name}: {state.message}" for name, state in ended.items() if not state.is_completed()]
    return Failed(message="\n".join(bad)) if bad else Completed()
