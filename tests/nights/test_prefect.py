"""The commands as real processes, on real Prefect servers."""

import datetime as dt
import json
import re
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest

from tests.nights.api import Api
from tests.nights.helpers import (
    PATIENCE,
    Site,
    background,
    command,
    day,
    environment,
    free_port,
    has_ended,
    links_in,
    reading,
    wait_until,
)

# Runs a command that stops itself just before it moves something to the given name.
STOP_BEFORE = """
import os, signal, sys
from recsub.cli import main
from recsub.workspace.store import disk

def rename(source, target, real=disk.rename):
    if sys.argv[1] in (target.name, target.parent.name):
        os.kill(os.getpid(), signal.SIGSTOP)
    real(source, target)

disk.rename = rename
main(sys.argv[2:])
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    home, port = tmp_path_factory.mktemp("server"), free_port()
    start = "server", "start", "--host", "127.0.0.1", "--port", port, "--no-ui"
    with background(*start, env=environment(home), log=home / "log", program="prefect"):
        api = Api(f"http://127.0.0.1:{port}/api", home)
        wait_until(api.is_up, "the server")
        yield api


def test_a_run_on_a_server_leaves_artifacts_and_events_and_reads_secrets(server, site, webhook):
    site.configure('alerts = ["secret:pager"]', ["missing", "Shop_1"])
    site.export(day(1), "Shop_1")
    save = f"from prefect.blocks.system import Secret; Secret(value={webhook.url!r}).save('pager')"
    subprocess.run([sys.executable, "-c", save], env=server.env, check=True, timeout=PATIENCE)

    ended = command("run", "--date", day(1), env=server.env, cwd=site.root)
    assert (ended.code, site.live("Shop_1")) == (3, day(1)), ended.text
    assert not re.search("Traceback|Flow run|Task run", ended.text)
    assert not (site.root / ".recsub" / "prefect").exists()
    assert webhook.titles() == [f"recsub: missing {day(1)}: an export has not arrived"]

    for name, state in {"Shop_1": "COMPLETED", "missing": "FAILED"}.items():
        (run,) = server.find("flow_runs", flow_runs={"name": {"any_": [f"{name} {day(1)}"]}})
        assert run["state_type"] == state
    (artifact,) = server.find("artifacts", artifacts={"key": {"like_": "recsub-shop-1"}})
    covered = site.merchant("Shop_1").live().summary.covered
    assert f"| covered | {covered} |" in artifact["data"]
    assert "| self_link | passed |" in artifact["data"]
    incident = {"event": {"name": ["recsub.merchant.trouble"]}}
    (event,) = wait_until(lambda: server.find("events", filter=incident)["events"], "the event")
    assert event["resource"]["prefect.resource.id"] == "recsub.merchant.missing"
    assert webhook.TOKEN not in json.dumps([server.find("logs"), event]) + ended.text


def test_only_what_can_pass_is_retried(server, site):
    site.configure('postgres = "env:SHOP_DB"', ["retried"])
    site.export(day(1), "retried")
    pytest.importorskip("psycopg")
    site.night(1)  # So that there is a release to deliver.
    env = server.env | {"SHOP_DB": f"postgresql://127.0.0.1:{free_port()}/down"}
    span = "--from", day(2), "--to", day(2)
    ended = command("backfill", "retried", *span, env=env, cwd=site.root)
    assert (ended.code, site.live("retried")) == (3, day(1)), ended.text

    def tries():
        failed = server.find(
            "task_runs",
            flow_runs={"name": {"any_": [f"retried {day(2)}"]}},
            task_runs={"state": {"type": {"any_": ["FAILED"]}}},
        )
        counts = {each["name"].split("-")[0]: each["run_count"] for each in failed}
        return "update_destination" in counts and counts

    assert wait_until(tries, "the task runs") == {"begin": 1, "update_destination": 3}


def test_a_server_that_is_down_fails_the_night_aloud(site, webhook, tmp_path):
    url = f"http://127.0.0.1:{free_port()}/api"
    env = environment(tmp_path, PREFECT_API_URL=url, RECSUB_ALERTS=webhook.url)
    ended = command("run", env=env, cwd=site.root)
    assert (ended.code, "does not answer" in ended.text) == (1, True)
    assert "does not answer" in webhook.received[0]["message"]


def test_a_real_run_is_killed_and_the_next_succeeds(site, webhook, tmp_path):
    site.good_night(1), site.export(day(2))
    merchant = site.merchant()
    env = environment(tmp_path / "home", RECSUB_ALERTS=webhook.url)
    arguments = "run", "--date", str(day(2)), "--workspace", str(site.root)
    with reading(lambda: links_in(merchant.current)) as seen:
        for target in ("releases", "current"):
            run = psutil.Popen([sys.executable, "-c", STOP_BEFORE, target, *arguments], env=env)
            try:
                wait_until(lambda: run.status() in ("stopped", "zombie"))  # noqa: B023
                (embedded,) = run.children()
                sockets = embedded.net_connections()
                assert {each.laddr.ip for each in sockets} == {"127.0.0.1"}
                assert site.status()[1]["running"]
            finally:
                run.kill()
                run.wait()
            wait_until(lambda: has_ended(embedded), "the embedded server to end")  # noqa: B023
            code, status = site.status()
            assert (code, status["last_outcome"], site.live()) == (3, "crashed", day(1))
        assert site.night(2).code == 0
    assert seen == {links_in(release.folder) for release in merchant.releases()}
    assert [title.split(": ")[-1] for title in webhook.titles()] == ["the run crashed", "recovered"]
    assert not merchant.scratch.exists()
    assert not merchant.aside.exists()
    assert all(run.legible for run in merchant.runs())


def test_two_workers_publish_each_deployed_merchant_once(server, tmp_path):
    site, names = Site(tmp_path / "shops"), ["north", "south", "late"]
    site.configure('schedule = "0 0 29 2 *"\nsettle_seconds = 0', [*names, "gone"])
    deploy = "deploy", "--pool", "two", "--workspace", site.root
    assert command(*deploy, env=server.env).code == 0
    (schedule,) = server.deployments("two")["nightly", "gone"]["schedules"]
    assert schedule["schedule"]["cron"] == "0 0 29 2 *"
    assert schedule["parameters"] == {"scheduled": True}

    south = server.deployments("two")["nightly", "south"]
    server.call(
        "POST",
        f"/deployments/{south['id']}/pause_deployment",
    )
    site.configure("settle_seconds = 0", names)
    assert "Removed: gone" in command(*deploy, env=server.env).text
    deployments = server.deployments("two")
    assert set(deployments) == {("backfill", "shops"), ("watch", "shops")} | {
        ("nightly", name) for name in names
    }
    assert deployments["nightly", "north"]["schedules"] == []
    assert [name for (_, name), each in deployments.items() if each["paused"]] == ["south"]

    today = site.merchant("north").today()
    for name in ("north", "south"):
        site.export(day(1), name)
    start = "worker", "start", "--pool", "two", "--type", "process", "--install-policy", "never"
    with ExitStack() as workers:
        for name in ("one", "two"):
            options = "--name", name, "--limit", 1
            log = tmp_path / f"{name}.log"
            workers.enter_context(
                background(*start, *options, env=server.env, log=log, program="prefect")
            )
        # As a machine that lost its power leaves them: a run, and the repeat of an earlier one.
        dead, dead_again = (
            server.call(
                "POST",
                f"/deployments/{deployments['nightly', 'north']['id']}/create_flow_run",
                parameters={"date": str(day(1))},
                state={"type": "RUNNING"},
                idempotency_key=key,
            )["id"]
            for key in ("scheduled", "recsub-repeat-of-another")
        )
        watch = server.start(deployments["watch", "shops"])
        late = server.start(deployments["nightly", "late"], scheduled=True)
        runs = [watch, server.start(deployments["nightly", "south"], date=str(day(1)))]
        span = {"first": str(day(1)), "last": str(day(1))}
        runs.append(server.start(deployments["backfill", "shops"], merchant="north", **span))

        def has_waited():
            states = server.call("GET", f"/flow_run_states/?flow_run_id={late}")
            return any(state["name"] == "AwaitingRetry" for state in states)

        wait_until(has_waited, "the late merchant to wait")
        for date in (today, today + dt.timedelta(1)):
            site.export(date, "late")
        assert [server.ending(run) for run in [*runs, late]] == ["COMPLETED"] * 4
        assert [server.state(run)["type"] for run in (dead, dead_again)] == ["CRASHED"] * 2
        (repeat,) = server.repeats(dead)
        assert (server.ending(repeat["id"]), server.repeats(dead_again)) == ("COMPLETED", [])
        assert len(server.call("POST", "/work_pools/two/workers/filter")) == 2
    for name in names:
        assert len(site.merchant(name).releases()) == len(site.merchant(name).runs()) == 1


def test_prefect_yaml_deploys_flows_with_parameters_that_they_take(server, tmp_path):
    server.call("POST", "/work_pools/", name="recsub", type="process")
    (tmp_path / "prefect.yaml").write_text((Path(__file__).parents[2] / "prefect.yaml").read_text())
    env = server.env | {"RECSUB_WORKSPACE": "/srv/recsub"}
    ended = command("--no-prompt", "deploy", "--all", env=env, program="prefect", cwd=tmp_path)
    deployments = server.deployments("recsub")
    assert {flow for flow, _ in deployments} == {"nightly", "backfill", "watch"}, ended.text
    for each in deployments.values():
        assert each["parameters"] == {"workspace": "/srv/recsub"}
        for schedule in each["schedules"]:
            assert (
                schedule["parameters"].keys()
                <= each["parameter_openapi_schema"]["properties"].keys()
            )
    (schedule,) = deployments["nightly", "all-merchants"]["schedules"]
    assert schedule["parameters"] == {"scheduled": True}
