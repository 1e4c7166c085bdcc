"""`recsub serve` as a real process. It is slow to start, so one life of it shows many things."""

import datetime as dt
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager

import httpx
import pytest

from tests.nights.api import Api
from tests.nights.helpers import (
    PATIENCE,
    background,
    command,
    day,
    environment,
    free_port,
    has_ended,
    wait_until,
)

EVERY_MINUTE = 'schedule = "* * * * *"\ntimezone = "Pacific/Kiritimati"\nsettle_seconds = 0'
RARELY = 'schedule = "0 0 29 2 *"'
SHOW_DATABASE = """
from pathlib import Path
from recsub.flows.server import _keep_data_in
_keep_data_in(Path("own"))
from prefect.server.database import provide_database_interface
print(provide_database_interface().database_config.connection_url)
"""


def point_elsewhere(folder, theirs):
    """Name another database in each file that Prefect reads. Returns variables that do too."""
    url = f"sqlite+aiosqlite:///{theirs}"
    (folder / ".env").write_text(f"PREFECT_API_DATABASE_CONNECTION_URL={url}\n")
    (folder / "prefect.toml").write_text(f'[server.database]\nconnection_url = "{url}"\n')
    (folder / "profiles.toml").write_text(
        f'active = "a"\n[profiles.a]\nPREFECT_SERVER_DATABASE_CONNECTION_URL = "{url}"\n'
    )
    return {
        "PREFECT_PROFILES_PATH": str(folder / "profiles.toml"),
        "PREFECT_API_DATABASE_CONNECTION_URL": url,
        "prefect_server_database_connection_url": url,
    }


def test_a_database_that_is_named_in_parts_is_not_opened(tmp_path):
    parts = {"PREFECT_API_DATABASE_DRIVER": "sqlite+aiosqlite", "PREFECT_SERVER_DATABASE_NAME": "x"}
    env = environment(tmp_path, **parts)
    shown = subprocess.check_output([sys.executable, "-c", SHOW_DATABASE], env=env, cwd=tmp_path)
    assert shown.split() == [b"sqlite+aiosqlite:///own/prefect.db"]


def configure(site, **merchants):
    site.configure(merchants=[])
    with (site.root / "recsub.toml").open("a") as file:
        file.writelines(f"[merchants.{name}]\n{lines}\n" for name, lines in merchants.items())


def test_the_life_of_serve(site, webhook, tmp_path):
    pytest.importorskip("aiohttp")
    troubled = {"odd": 'schedule = "0 2 * * 5L"', "hurt": RARELY, "typo": 'schedule = "61 * * * *"'}
    configure(site, acme=EVERY_MINUTE, paused=RARELY, gone=RARELY, **troubled)
    (site.root / "state").mkdir()
    (site.root / "state" / "hurt.json").write_text("{")
    today = site.merchant().today()
    for date in (today, today + dt.timedelta(1)):
        site.export(date)
    site.export(day(1), "new")
    port, log, theirs = free_port(), tmp_path / "log", tmp_path / "theirs.db"
    env = environment(tmp_path, RECSUB_ALERTS=webhook.url, **point_elsewhere(site.root, theirs))
    api = Api(f"http://127.0.0.1:{port}/api", tmp_path)
    arguments = "serve", "--port", port, "--workspace", site.root

    @contextmanager
    def serving():
        with background(*arguments, env=env, log=log) as serve:
            wait_until(lambda: "Serving" in log.read_text() or has_ended(serve), "serve")
            assert not has_ended(serve), log.read_text()
            yield serve

    def alerts(name):
        return [each.split(": ")[-1] for each in webhook.titles() if f"recsub: {name}" in each]

    def nightly():
        return {name: each for (flow, name), each in api.deployments().items() if flow == "nightly"}

    def runs(kind, **more):
        return api.find("flow_runs", flow_runs={"state": {"type": {"any_": [kind]}}, **more})

    def process_of(run):
        """Once it waits for its export."""
        wait_until(lambda: api.state(run)["type"] == "RUNNING", "the run")
        wait_until(lambda: site.merchant("new").state().running, "the night")
        going = [each for each in serve.children() if not has_ended(each)]
        return next(each for each in going if each.environ().get("PREFECT__FLOW_RUN_ID") == run)

    with serving() as serve, socket.create_server(("127.0.0.1", 0)) as silent:
        assert "<html" in httpx.get(api.url.removesuffix("api"), trust_env=False).text.lower()
        assert command(*arguments, env=env).code == 2
        assert (site.root / ".recsub" / "prefect" / "prefect.db").exists()

        # Each troubled merchant alerts, and the others are served.
        wait_until(lambda: all(map(alerts, troubled)), "the alerts")
        assert alerts("odd") == ["the schedule cannot be run"]
        assert nightly()["odd"]["schedules"] == []

        # Merchants are added, changed and removed.
        api.call("POST", f"/deployments/{nightly()['paused']['id']}/pause_deployment")
        kept = {"acme": EVERY_MINUTE, "paused": 'schedule = "1 0 29 2 *"', "odd": RARELY}
        stalls = f'similarity = "http://127.0.0.1:{silent.getsockname()[1]}/similarity.csv"'
        configure(site, **kept, new=stalls)
        wait_until(lambda: nightly().keys() == {*kept, "new"}, "the deployments")
        assert nightly()["paused"]["schedules"][0]["schedule"]["cron"] == "1 0 29 2 *"
        assert nightly()["paused"]["paused"]
        assert alerts("odd")[1:] == ["recovered"]

        # A run is killed, and repeated.
        killed = api.start(nightly()["new"], date=str(day(1)))
        process_of(killed).kill()
        (repeat,) = wait_until(lambda: api.repeats(killed), "the repeat")
        assert api.state(killed)["type"] == "CRASHED"
        assert len(runs("CRASHED", parent_flow_run_id={"any_": [killed]})) == 1
        wait_until(lambda: alerts("new"), "the alert")
        process_of(repeat["id"])

        wait_until(lambda: any(run["auto_scheduled"] for run in runs("COMPLETED")), "the schedule")
        assert site.live() in (today, site.merchant().today())

        # A stop in the middle of a run is no crash.
        with site.merchant("new").changing_state() as state:
            state.incidents.clear(), state.told.clear()
        before, family = {run["id"] for run in runs("COMPLETED")}, serve.children(recursive=True)
        serve.send_signal(signal.SIGTERM)
        assert serve.wait(PATIENCE) == 0, log.read_text()
        assert all(map(has_ended, family))
        assert "the run crashed" not in site("status", "--alert").text

    configure(site, paused=kept["paused"], new="")
    with serving():
        assert before <= {run["id"] for run in runs("COMPLETED")}
        assert nightly()["paused"]["paused"]
        assert api.ending(repeat["id"]) == "COMPLETED"
        assert site.live("new") == day(1)
        assert api.repeats(repeat["id"]) == []
    assert (alerts("new"), alerts("acme")) == (["the run crashed"], [])
    assert not theirs.exists()
