"""What every task shares."""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from prefect import State, Task
from prefect.cache_policies import NO_CACHE

P = ParamSpec("P")
R = TypeVar("R")

RETRY_DELAYS = [1.0, 4.0]


def task(function: Callable[P, R]) -> Task[P, R]:
    """Never cached: the file at a path can change, and hashing the arguments is slow."""
    return Task(function, cache_policy=NO_CACHE, persist_result=False)


def retried_task(function: Callable[P, R]) -> Task[P, R]:
    """A task that is safe to repeat. It is repeated only after an error that can pass."""
    return task(function).with_options(
        retries=len(RETRY_DELAYS), retry_delay_seconds=RETRY_DELAYS, retry_condition_fn=_can_pass
    )


def _can_pass(task: object, task_run: object, state: State[Any]) -> bool:
    return bool(getattr(state.data, "retryable", False))
