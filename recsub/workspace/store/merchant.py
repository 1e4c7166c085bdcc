"""One merchant's place in a workspace: its exports, releases, runs and state."""

import datetime as dt
import filecmp
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from recsub.job import Inputs
from recsub.kinds import KINDS
from recsub.read.files.store import is_url
from recsub.release.summary import FILE
from recsub.settings.merchant import MerchantSettings
from recsub.workspace.store import disk, locks
from recsub.workspace.store.folders import Release, Run
from recsub.workspace.store.state import State, StateError

# Locks, scratch and the embedded server's data: nothing in it is needed to move a workspace.
PRIVATE = ".recsub"


@dataclass(frozen=True)
class Merchant:
    root: Path
    name: str
    settings: MerchantSettings
    # What is wrong with its table in recsub.toml. It may quote a secret, so it is never stored.
    mistake: str | None = None

    @property
    def published(self) -> Path:
        return self.root / "published" / self.name

    @property
    def current(self) -> Path:
        return self.published / "current"

    @property
    def releases_folder(self) -> Path:
        return self.published / "releases"

    @property
    def runs_folder(self) -> Path:
        return self.root / "runs" / self.name

    @property
    def warehouse(self) -> Path:
        return self.root / "warehouse" / f"{self.name}.duckdb"

    @property
    def snapshot(self) -> Path:
        """The products of its Shopify shop, as the last run found them."""
        return self.root / "snapshots" / self.name / "products.json"

    @property
    def scratch(self) -> Path:
        return self.root / PRIVATE / "scratch" / self.name

    @property
    def aside(self) -> Path:
        """Where a release is written, and an old one removed: on the same disk, out of sight."""
        return self.published / ".aside"

    @property
    def run_lock(self) -> Path:
        return self.root / PRIVATE / "locks" / "runs" / self.name

    @contextmanager
    def locked(self, on_wait: Callable[[str], None]) -> Iterator[None]:
        """Whoever changes the merchant's releases holds this, on whichever machine."""
        awaited = f"another run of {self.name} to end"
        with disk.explaining_full_disk(), locks.hold([self.run_lock], awaited, on_wait):
            yield

    def today(self) -> dt.date:
        return dt.datetime.now(self.settings.zone).date()

    def locations(self, date: dt.date) -> dict[str, str]:
        """Where each configured export of `date` is, by kind."""
        found = {}
        for kind in KINDS:
            if pattern := getattr(self.settings, kind):
                text = pattern.replace("{date}", date.isoformat()).replace("{merchant}", self.name)
                found[kind] = text if is_url(text) else str(self.root / Path(text).expanduser())
        if self.settings.catalog_is_the_shop:
            found["catalog"] = str(self.snapshot)
        return found

    def inputs(self, date: dt.date) -> Inputs:
        """What the run of `date` reads. It starts from the release before that date."""
        before = (each for each in reversed(self.nights()) if each.date < date)
        previous = next((each.folder for each in before if not each.damage()), None)
        return Inputs(**self.locations(date), previous=previous)

    def live(self) -> Release | None:
        if not self.current.is_dir():
            return None
        if self.current.is_symlink():
            return Release.at(self.releases_folder / self.current.readlink().name)
        # A tool that follows symlinks has copied the workspace, and made a folder of the link.
        for release in self.releases():
            if filecmp.cmpfiles(self.current, release.folder, [FILE], shallow=False)[0]:
                return release
        return None

    def releases(self) -> list[Release]:
        """Every release, oldest date first, those that were rolled back too."""
        return Release.all_in(self.releases_folder)

    def nights(self) -> list[Release]:
        """The good nights, oldest first: each date's last release that was not rolled back."""
        rejected = self.state().rejected
        good = {each.date: each for each in self.releases() if each.name not in rejected}
        return list(good.values())

    def predecessor(self) -> Release | None:
        """The release that a rollback goes back to. After a pause, that is the one before it."""
        live, state = self.live(), self.state()
        good = [
            each
            for each in self.releases()
            if each.name not in state.rejected and each.run_name not in state.passed_over
        ]
        if live:
            good = [each for each in good if each < live and each.run_name != live.run_name]
        return max(good, default=None)

    def revisions(self, release: Release) -> list[Release]:
        """The release that its run made, and each revision of it, oldest first."""
        return [each for each in self.releases() if each.run_name == release.run_name]

    def store(self, name: str) -> Release:
        """Move the sealed folder `aside` among the releases, which it joins whole or not at all."""
        release = Release.at(self.releases_folder / name)
        assert release is not None
        disk.flush_tree(self.aside)
        disk.rename(self.aside, release.folder)
        return release

    def runs(self) -> list[Run]:
        """Every run, in the order in which they started."""
        return sorted(Run.all_in(self.runs_folder), key=lambda run: run.number)

    def state(self) -> State:
        return State.read(self._state_file)

    @contextmanager
    def changing_state(self) -> Iterator[State]:
        """The state, saved afterwards. It has its own lock, as the watch writes during a run."""
        with self._state_lock():
            state = self.state()
            before = state.model_copy(deep=True)
            if recovered := self._spare_state_file.exists():
                state.told |= self._spare_state().told
            yield state
            if state != before:
                state.write(self._state_file)
            if recovered:
                self._spare_state_file.unlink()

    @contextmanager
    def changing_spare_state(self) -> Iterator[State]:
        """Remembers what the channels were told for as long as the state cannot be read."""
        with self._state_lock():
            state = self._spare_state()
            yield state
            state.write(self._spare_state_file)

    def _spare_state(self) -> State:
        with suppress(StateError):
            return State.read(self._spare_state_file)
        return State()

    @contextmanager
    def _state_lock(self) -> Iterator[None]:
        lock = self.root / PRIVATE / "locks" / "state" / self.name
        awaited = f"another process to store the state of {self.name}"
        with disk.explaining_full_disk(), locks.hold([lock], awaited):
            yield

    @property
    def _state_file(self) -> Path:
        return self.root / "state" / f"{self.name}.json"

    @property
    def _spare_state_file(self) -> Path:
        return self.root / PRIVATE / "spare-state" / f"{self.name}.json"
