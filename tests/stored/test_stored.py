"""Workspaces that earlier versions wrote must keep working."""

import shutil
from pathlib import Path

import pytest

from recsub.cli import main
from recsub.release.summary import FORMAT_VERSION
from tests.nights.helpers import Site, day

HERE = Path(__file__).parent


@pytest.fixture(params=range(1, FORMAT_VERSION + 1))
def site(request, tmp_path, capsys, events):
    stored = HERE / f"version_{request.param}"
    return Site(shutil.copytree(stored, tmp_path / "workspace", symlinks=True), capsys)


def test_status_and_verify(site):
    code, status = site.status()
    assert (code, status["live_date"], status["last_outcome"]) == (0, str(day(3)), "published")
    assert status["acceptances"][0]["reason"] == "smaller"
    releases = site.merchant().releases()
    assert len({release.run_name for release in releases}) == 4
    assert {main(["verify", str(release.folder)]) for release in releases} == {0}


def test_rollback(site):
    assert (site("rollback", "acme").code, site.live()) == (0, day(2))


def test_old_nights_are_recognised(site):
    assert site.night(3).code == 0  # After an upgrade, it is solved once more.
    assert "unchanged" in site.night(3).text
    assert ("held" in site.night(4).text, site.live()) == (True, day(3))


def test_the_next_night(site):
    withdrawn = site.merchant().live().summary.withdrawn
    assert (site.night(5).code, site.live()) == (0, day(5))
    assert site.checks()["volume"].status == "passed"
    assert site.merchant().live().summary.changes.previous_date == day(3)
    assert main(["verify", str(site.merchant().current)]) == 0
    assert site.merchant().live().summary.withdrawn == withdrawn
    assert site.merchant().state().format_version == FORMAT_VERSION
