"""A failure at each step of publishing, while a storefront reads."""

import errno
import itertools
import os
import signal
import threading
from pathlib import Path

import pytest

from recsub.workspace.nights.night import Night
from recsub.workspace.releases import publish
from recsub.workspace.store import disk, locks
from tests.nights.helpers import day, links_in, reading, wait_until

STEPS = [(disk, "flush_tree"), (Path, "replace"), (Path, "symlink_to"), (os, "fsync")]


class Killed(BaseException):
    """No `except Exception` sees it."""


def full_disk():
    return OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


def break_step(patch, around, number, error):
    """Make the `number`th write inside `around` fail. The list gets the write's name."""
    count, broken, (owner, name) = itertools.count(), [], around
    whole = getattr(owner, name)

    def faulty(step, real):
        def call(*arguments):
            # The flushes of the single files count as one step, with flush_tree.
            if next(count) == number:
                broken.append(step)
                raise error
            with pytest.MonkeyPatch.context() as inner:
                inner.setattr(os, "fsync", fsync)
                return real(*arguments)

        return call

    def with_faults(*arguments):
        with pytest.MonkeyPatch.context() as inner:
            for module, step in STEPS:
                inner.setattr(module, step, faulty(step, getattr(module, step)))
            return whole(*arguments)

    fsync = os.fsync
    patch.setattr(owner, name, with_faults)
    return broken


@pytest.mark.parametrize("error", [full_disk(), Killed()], ids=["full disk", "killed"])
def test_a_failure_at_each_step_of_publishing(site, error):
    site.good_night(1)
    merchant, broken = site.merchant(), []
    with reading(lambda: links_in(merchant.current)) as seen:
        for number in range(6):
            date = number + 2
            site.export(day(date))
            with pytest.MonkeyPatch.context() as patch:
                step = break_step(patch, (Night, "publish"), number, error)
                if isinstance(error, Killed):
                    with pytest.raises(Killed):
                        site.night(date)
                else:
                    ended = site.night(date)
                    assert (ended.code, "disk is full" in ended.text) == (1, True)
            broken += step
            assert site.live() == day(date if number == 5 else date - 1)
            assert all(not release.damage() for release in merchant.releases())
            assert (site.status()[0], site.night(date).code, site.live()) == (3, 0, day(date))
    assert broken == ["flush_tree", "replace", "fsync", "symlink_to", "replace", "fsync"]
    assert seen <= {links_in(release.folder) for release in merchant.releases()}
    assert len(seen) > 1
    assert sorted(path.name for path in merchant.published.iterdir()) == ["current", "releases"]
    assert all(run.legible for run in merchant.runs())


def test_a_failure_at_each_step_of_a_rollback(site):
    site.good_night(1), site.good_night(2)
    merchant = site.merchant()
    with reading(lambda: links_in(merchant.current)) as seen:
        for number in range(6):
            with pytest.MonkeyPatch.context() as patch:
                broken = break_step(patch, (publish, "roll_back"), number, full_disk())
                ended = site("rollback", "acme")
            assert broken
            assert (ended.code, "disk is full" in ended.text) == (1, True)
            assert (site("rollback", "acme", "--to", day(1)).code, site.live()) == (0, day(1))
            site("rollback", "acme", "--to", day(2))
    assert seen <= {links_in(release.folder) for release in merchant.releases()}


def test_a_disk_too_full_for_any_record_still_alerts(site, webhook):
    def refuse(*_, **__):
        raise full_disk()

    site.good_night(1), site.export(day(2))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "write_text", refuse)
        ended = site.night(2)
    assert (ended.code, site.live()) == (1, day(1))
    assert "disk is full" in webhook.received[0]["message"]
    assert (site.night(2).code, site.live()) == (0, day(2))


def test_ctrl_c_during_a_query_stops_the_whole_command(site, monkeypatch):
    from recsub.tasks import steps

    def interrupted_query(job):
        threading.Timer(0.1, os.kill, (os.getpid(), signal.SIGINT)).start()
        job.db.execute("SELECT sum(hash(i)) FROM range(500000000) AS numbers (i)")

    site.configure(merchants=["acme", "bolt"])
    site.export(day(1))
    monkeypatch.setattr(steps.split, "fn", interrupted_query)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert site.night(1).code == 130
    finally:
        signal.signal(signal.SIGINT, before)
    assert site.merchant("bolt").runs() == []
    assert not site.merchant().scratch.exists()


def test_a_second_run_waits_for_the_first_and_status_does_not(site):
    site.good_night(1)
    merchant, waits, order = site.merchant(), [], []

    def second():
        with merchant.locked(waits.append):
            order.append("second")

    with merchant.locked(waits.append):
        thread = threading.Thread(target=second)
        thread.start()
        wait_until(lambda: waits)
        assert site.status()[1]["running"]
        order.append("first")
    thread.join()
    assert order == ["first", "second"]
    assert "another run of acme" in waits[0]


@pytest.mark.parametrize(("side_by_side", "code"), [(1, 1), (2, 0)])
def test_no_more_merchants_work_at_once_than_share_the_memory(
    site, monkeypatch, side_by_side, code
):
    site.configure(merchants=["acme", "bolt"])
    config = site.root / "recsub.toml"
    limits = f'[defaults]\nmemory_limit = "2GB"\nside_by_side = {side_by_side}'
    config.write_text(config.read_text().replace("[defaults]", limits))
    site.export(day(1))
    site.export(day(1), "bolt")
    monkeypatch.setattr(locks, "PATIENCE_SECONDS", 0.5)
    with Night(site.merchant("bolt"), day(1)).open_job() as job:
        assert job.budget.limit < 2**31 / side_by_side
        assert site.night(1, "acme").code == code
