"""One merchant's run for one date: its lock, its job, and how it ended."""

import datetime as dt
import socket
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Self

from recsub import pipeline
from recsub.errors import ConfigError, InputNotReadyError, RecsubError
from recsub.job import Job, open_job
from recsub.release.check import Check
from recsub.release.summary import Summary
from recsub.settings.delivery import SHOPIFY
from recsub.settings.solve import Settings
from recsub.workspace import destinations
from recsub.workspace.alerting import alerts, incidents
from recsub.workspace.alerting.alerts import Services
from recsub.workspace.destinations import shopify
from recsub.workspace.destinations.protocol import Destination
from recsub.workspace.releases import fingerprint, history, publish, revise
from recsub.workspace.store import disk, locks
from recsub.workspace.store.folders import Release, Run
from recsub.workspace.store.merchant import PRIVATE, Merchant
from recsub.workspace.store.scrub import scrub
from recsub.workspace.store.state import Attempt, Incident, Outcome, now
from recsub.workspace.timing import arrival


@dataclass(frozen=True)
class Observer:
    """How a command follows the nights of a flow, whose parameters can only be plain values."""

    on_step: Callable[[str], None] = lambda _: None
    on_wait: Callable[[str], None] = lambda _: None
    on_end: Callable[["Night"], None] = lambda _: None


OBSERVER: ContextVar[Observer] = ContextVar("observer", default=Observer())  # noqa: B039


class Night:
    """Not a dataclass, which Prefect would search and copy when a task is given one."""

    def __init__(self, merchant: Merchant, date: dt.date, force: bool = False) -> None:
        self.merchant = merchant
        self.date = date
        self.force = force
        self.observer = OBSERVER.get()
        self.summary = Summary(
            merchant=merchant.name,
            date=date,
            settings=merchant.settings.model_dump(mode="json", include=set(Settings.model_fields)),
        )
        self.outcome: Outcome = "failed"
        self.error: Exception | None = None
        # A night that finds its work done has a release, and no run of its own.
        self.run: Run | None = None
        self.release: Release | None = None
        self.live_date: dt.date | None = None
        self.paused = False
        # The name of the rolled-back release that a `held` night would have repeated.
        self.rejected: str | None = None
        # Destinations that are behind, and alert channels that were not reached.
        self.behind: dict[str, Incident] = {}
        self.dead_channels: dict[str, str] = {}
        # The destinations that changed, and what they all had to say.
        self.updated: list[str] = []
        self.delivery_notes: list[str] = []

    @property
    def exit_code(self) -> int:
        if self.error:
            return self.error.exit_code if isinstance(self.error, RecsubError) else 1
        return 1 if self.behind else 0

    def describe(self) -> str:
        name = self.merchant.name
        if self.error:
            known = isinstance(self.error, RecsubError)
            return str(self.error) if known else f"{type(self.error).__name__}: {self.error}."
        if self.paused and self.outcome == "stored":
            return f"The release is stored. It is paused: `recsub resume {name}` ends that."
        return {
            "published": "The release is live.",
            "stored": "The release is stored. A later one stays live.",
            "unchanged": "Same inputs and settings, so nothing changed. --force redoes it.",
            "held": "These inputs were rolled back, so nothing changed. "
            f"`recsub rollback {name} --to {self.rejected}` brings them back.",
        }[self.outcome]

    @contextmanager
    def alone(self) -> Iterator[Self]:
        """Hold the merchant's lock, from before the first write until after the last alert."""
        with self.merchant.locked(self.observer.on_wait):
            yield self
            self.live_date = live.date if (live := self.merchant.live()) else None
        self.observer.on_end(self)

    @contextmanager
    def attempt(self) -> Iterator[None]:
        """Keep a failure for the steps that record and announce it, and clear up in any case."""
        try:
            with disk.explaining_full_disk():
                yield
        except Exception as error:
            self.fail(error)
        finally:
            history.clear_leftovers(self.merchant)

    def start(self, services: Services) -> None:
        """Put the run on record as going, after dealing with one that was killed."""
        if self.merchant.mistake:
            raise ConfigError(incidents.bad_settings(self.merchant).describe())
        history.clear_leftovers(self.merchant)
        if live := self.merchant.live():
            live.refuse_future()
        with self.merchant.changing_state() as state:
            if history.note_crash(self.merchant, state):
                alerts.announce(self.merchant, state, services)
            state.running = Attempt(date=self.date, at=now())

    def fetch_catalog(self, services: Services) -> None:
        """Where the catalog is the shop itself, save it as a file."""
        merchant = self.merchant
        if merchant.settings.catalog_is_the_shop:
            self.show("Fetching the catalog from Shopify")
            shopify.save_catalog(merchant, services.read_secret)
        elif merchant.settings.catalog == SHOPIFY and not (merchant.root / SHOPIFY).exists():
            raise ConfigError(
                'catalog = "shopify" needs the setting shopify, which names the shop.'
            )

    def is_needed(self) -> bool:
        """False where this date already has a release of the same inputs and settings."""
        merchant = self.merchant
        same_date = [each for each in merchant.releases() if each.date == self.date]
        if not same_date:
            return True
        ours = fingerprint.of_exports(merchant.locations(self.date), merchant.settings)
        rejected = merchant.state().rejected
        good = [each for each in same_date if each.name not in rejected]
        if good and not good[-1].damage() and fingerprint.of_summary(good[-1].summary) == ours:
            if self.force or fingerprint.could_improve(good[-1].summary, merchant.settings):
                return True
            self.release, self.summary = good[-1], good[-1].summary
            # It is not live if the run that made it was killed just before the swap.
            self._advance(good[-1], otherwise="unchanged")
            return False
        if names := [each.name for each in same_date if rejected.get(each.name) == ours]:
            self.outcome, self.rejected = "held", names[-1]
            return False
        return True

    @contextmanager
    def open_job(self) -> Iterator[Job]:
        """Wait for a share of this machine, and open a job that writes aside."""
        merchant = self.merchant
        try:
            settings = merchant.settings.share_of_memory()
        except ValueError as error:
            raise ConfigError(f"{error}.") from None
        self.run = history.new_run(merchant, self.date)
        machine = merchant.root / PRIVATE / "locks" / "machines" / socket.gethostname()
        slots = [machine / str(slot) for slot in range(settings.side_by_side)]
        with ExitStack() as stack:
            holder = f"room beside other merchants (side_by_side is {settings.side_by_side})"
            stack.enter_context(locks.hold(slots, holder, self.observer.on_wait))
            merchant.aside.mkdir(parents=True)
            stack.enter_context(arrival.holding_still(merchant, self.date))
            yield stack.enter_context(
                open_job(
                    merchant.inputs(self.date),
                    settings,
                    out=merchant.aside,
                    evidence=self.run.folder,
                    scratch_parent=merchant.scratch,
                    summary=self.summary,
                    on_step=self.show,
                )
            )

    def seal(self, job: Job) -> None:
        assert self.run is not None
        destinations.check(self.merchant, job.db)
        if history.is_current(self.merchant, self.date):
            coming = Release(self.date, self.run.number, job.out)
            revise.add_emptied(job.db, job.out, revise.replaced_by(self.merchant, coming))
        pipeline.seal(job, history.before(self.merchant, self.date))

    def publish(self) -> None:
        assert self.run is not None
        self.show("Publishing")
        self.release = self.merchant.store(self.run.name)
        self._advance(self.release, otherwise="stored")

    def deliver(self, destination: Destination, services: Services) -> None:
        self.show(f"Delivering to {destination.name}")
        synced = destinations.sync(destination, self.merchant, services.read_secret)
        self.updated += [destination.title] if synced.changed and not synced.on_hold else []
        self.delivery_notes += synced.notes

    def _advance(self, release: Release, otherwise: Outcome) -> None:
        self.outcome = "published" if publish.advance(self.merchant, release) else otherwise
        self.paused = self.merchant.state().paused is not None

    def fail(self, error: Exception) -> None:
        self.error = error
        summary = self.summary
        if summary.outcome != "blocked":
            summary.outcome = "refused" if self.exit_code == 3 else "failed"
        summary.error, summary.files = scrub(self.describe(), self.merchant), {}
        self.outcome = summary.outcome
        if isinstance(error, InputNotReadyError):
            summary.checks.append(Check(name="freshness", status="blocked", message=summary.error))

    def show(self, doing: str) -> None:
        self.observer.on_step(f"{self.merchant.name} {self.date}: {doing}")
