"""A small workspace, a webhook and a reader, for tests of nights."""

import csv
import datetime as dt
import json
import os
import socket
import subprocess
import sys
import threading
import time
from collections import Counter
from contextlib import contextmanager, nullcontext, suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, HTTPServer

import psutil

from recsub.cli import main
from recsub.flows.connection import NO_TELEMETRY, Server
from recsub.generate import Shop
from recsub.workspace import Workspace

# Far above what an idle machine needs, since only a failing test waits this long.
PATIENCE = 300


def day(number):
    return dt.date(2024, 3, number)


@dataclass
class Ended:
    code: int
    text: str


class Site:
    """A workspace, with commands run in this process."""

    def __init__(self, root, capsys=None):
        self.root = root
        self.capsys = capsys
        root.mkdir(parents=True, exist_ok=True)
        if not (root / "recsub.toml").exists():
            self.configure()

    def configure(self, settings="", merchants=("acme",)):
        (self.root / "recsub.toml").write_text(
            '[defaults]\nalgorithm = "greedy"\ncoverage_threshold = 0\n'
            'similarity = "exports/{merchant}/{date}/similarity.csv"\n'
            'traffic = "exports/{merchant}/{date}/traffic.csv"\n'
            + "".join(f"[merchants.{name}]\n{settings}\n" for name in merchants)
        )

    def export(self, date, merchant="acme", night=None, items=150):
        night = date.day if night is None else night
        folder = self.root / "exports" / merchant / str(date)
        return Shop(items=items, candidates=12).write(folder, night=night)

    def __call__(self, *arguments):
        self.capsys.readouterr()
        code = main([*map(str, arguments), "--workspace", str(self.root)])
        return Ended(code, "".join(self.capsys.readouterr()))

    def night(self, number, *arguments):
        return self("run", "--date", day(number), *arguments)

    def good_night(self, number):
        self.export(day(number))
        ended = self.night(number)
        assert ended.code == 0, ended.text
        return ended

    def merchant(self, name="acme"):
        return Workspace.load(self.root).merchant(name)

    def live(self, name="acme"):
        live = self.merchant(name).live()
        return live and live.date

    def checks(self):
        """Of the last run, by name."""
        return {check.name: check for check in self.merchant().runs()[-1].summary.checks}

    def status(self):
        ended = self("status", "--json")
        return ended.code, json.loads(ended.text)["merchants"][0]


def keep_share(path, share):
    lines = path.read_text().splitlines(keepends=True)
    path.write_text("".join(lines[: 1 + int((len(lines) - 1) * share)]))


def links_in(folder):
    with (folder / "links.csv").open(encoding="utf-8-sig") as file:
        return frozenset((r["source"], r["target"], int(r["rank"])) for r in csv.DictReader(file))


def most_linked(site):
    targets = sorted(target for _, target, _ in links_in(site.merchant().current))
    return Counter(targets).most_common(1)[0][0]


def stored_text(root):
    """All that a workspace stores, apart from its settings and exports."""
    folders = [root / name for name in ("published", "runs", "state", "warehouse")]
    files = [root / "index.html", *(path for each in folders for path in each.rglob("*"))]
    return b"".join(path.read_bytes() for path in files if path.is_file()).decode("latin-1")


def environment(home, **more):
    """For a process that imports Prefect: no telemetry, and none of the developer's settings."""
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("PREFECT_", "RECSUB_"))}
    return kept | NO_TELEMETRY | {"PREFECT_HOME": str(home), "no_proxy": "127.0.0.1"} | more


def bypass_prefect(monkeypatch, home):
    """Make flows and tasks plain calls, so that the logic of many nights is quick to test.

    The same flows run on real servers in test_prefect.py. Returns the events that are emitted.
    """
    for name in os.environ.keys() - environment(home).keys():
        monkeypatch.delenv(name)
    for name, value in environment(home, PREFECT_SERVER_EPHEMERAL_ENABLED="false").items():
        monkeypatch.setenv(name, value)
    import prefect

    def call(self, *arguments, return_state=False, **keywords):
        return self.fn(*arguments, **keywords)

    events = []
    monkeypatch.setattr(prefect.Flow, "__call__", call)
    monkeypatch.setattr(prefect.Task, "__call__", call)
    monkeypatch.setattr(
        "recsub.flows.connection.connect", lambda *_: nullcontext(Server("", False))
    )
    monkeypatch.setattr("recsub.tasks.artifacts.create_markdown_artifact", lambda *_: None)
    monkeypatch.setattr("recsub.tasks.services.emit_event", lambda **event: events.append(event))
    return events


def command(*arguments, env, program="recsub", cwd=None):
    ended = subprocess.run(
        [sys.executable, "-m", program, *map(str, arguments)],
        env=env,
        cwd=cwd,
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    return Ended(ended.returncode, ended.stdout + ended.stderr)


@contextmanager
def background(*arguments, env, log, program="recsub", cwd=None):
    """A process that is ended afterwards, with whatever it started."""
    with log.open("w") as file:
        process = psutil.Popen(
            [sys.executable, "-m", program, *map(str, arguments)],
            env=env,
            cwd=cwd,
            stdin=subprocess.DEVNULL,
            stdout=file,
            stderr=file,
        )
    try:
        yield process
    finally:
        with suppress(psutil.NoSuchProcess):
            family = [process, *process.children(recursive=True)]
            for member in family:
                with suppress(psutil.NoSuchProcess):
                    member.kill()
        process.wait(PATIENCE)


def wait_until(condition, what="the condition"):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(0.3)
    return result


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Webhook(HTTPServer):
    """Keeps the alerts that it accepts in `received`."""

    TOKEN = "s3cr3t-t0ken"

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.received = []
        self.status = 200
        self.url = f"json://127.0.0.1:{self.server_port}/{self.TOKEN}"

    def titles(self):
        return [alert["title"] for alert in self.received]


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        alert = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        if self.server.status == 200:
            self.server.received.append(alert)
        self.send_response(self.server.status)
        self.end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def reading(read):
    """Call `read` again and again meanwhile. Yields the set of what it returned or raised."""
    seen, stop = set(), threading.Event()

    def look():
        try:
            seen.add(read())
        except Exception as error:
            seen.add(repr(error))

    def loop():
        while not stop.wait(0.02):
            look()

    look()
    thread = threading.Thread(target=loop)
    thread.start()
    try:
        yield seen
    finally:
        stop.set()
        thread.join()
        look()
