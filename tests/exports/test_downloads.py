"""Slow, failing and strict servers, on loopback."""

import datetime as dt
import time
from collections import Counter
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from recsub import read as exports
from recsub.errors import InputError, InputNotReadyError
from recsub.read.files import remote
from recsub.workspace.timing import arrival
from tests.exports.helpers import CLEAN, PAIRS
from tests.nights.helpers import day
from tests.servers import point_s3_at, running

pytest.importorskip("s3fs")


class Server(ThreadingHTTPServer):
    """`gets` says how the next GETs go: a status, "cut", "stall" or "slow"."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files = {"/shop/one.csv": CLEAN.encode()}
        self.gets, self.fetched = [], Counter()
        self.head, self.chunked, self.absent = 200, False, 404
        self.modified = lambda: 1767225600

    def handle_error(self, *_):
        pass


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_HEAD(self):
        self.begin(self.server.head, self.server.files.get(self.path))

    def do_GET(self):
        server, body = self.server, self.server.files.get(self.path)
        how = server.gets.pop(0) if server.gets else 200
        server.fetched[self.path] += 1
        if not self.begin(how if isinstance(how, int) else 200, body):
            return
        size = len(body) // 8 + 1
        for number, start in enumerate(range(0, len(body), size)):
            if number == 4 and how in ("cut", "stall"):
                time.sleep(1.5 * (how == "stall"))
                self.close_connection = True
                return
            time.sleep(0.2 * (how == "slow"))
            piece = body[start : start + size]
            self.wfile.write(b"%x\r\n%s\r\n" % (len(piece), piece) if server.chunked else piece)
        self.wfile.write(b"0\r\n\r\n" * server.chunked)

    def begin(self, status, body):
        status = self.server.absent if body is None else status
        self.send_response(status)
        if status != 200:
            error = b"<Error><Code>AccessDenied</Code></Error>" * (self.command == "GET")
            self.send_header("Content-Length", len(error))
            self.end_headers()
            self.wfile.write(error)
            return False
        self.send_header("Last-Modified", self.date_time_string(self.server.modified()))
        chunked = self.server.chunked
        self.send_header(
            *(("Transfer-Encoding", "chunked") if chunked else ("Content-Length", len(body)))
        )
        self.end_headers()
        return True

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    monkeypatch.setattr(remote, "RETRY_DELAYS", (0, 0), raising=False)
    with running(Server()) as server:
        point_s3_at(server.url, monkeypatch, tmp_path)
        yield server


@pytest.mark.parametrize("head", [200, 403, 405])
def test_a_web_server_gives_the_time_of_a_file(read, server, head):
    server.head = head
    reading = read.load_from("similarity", f"{server.url}/shop/one.csv")
    assert (reading.modified, reading.rows_kept) == (1767225600, len(PAIRS))


def test_only_a_stall_times_out(read, server, monkeypatch):
    from aiohttp import ClientTimeout

    monkeypatch.setattr("aiohttp.client.DEFAULT_TIMEOUT", ClientTimeout(total=1))
    monkeypatch.setattr(remote, "STALL_SECONDS", 1, raising=False)
    server.gets = ["slow"]
    assert read.load_from("similarity", f"{server.url}/shop/one.csv").rows_kept == len(PAIRS)
    assert server.fetched.total() == 1

    monkeypatch.setattr(remote, "STALL_SECONDS", 0.2)
    server.gets = ["stall"] * 3
    with pytest.raises(InputNotReadyError, match="stopped answering"):
        exports.checksum(f"{server.url}/shop/one.csv")


@pytest.mark.parametrize("chunked", [False, True])
def test_a_download_that_fails_starts_again(read, server, chunked):
    server.gets, server.chunked = [503, "cut"], chunked
    assert read.load_from("similarity", f"{server.url}/shop/one.csv").rows_kept == len(PAIRS)
    server.gets = [503] * 3
    with pytest.raises(InputNotReadyError, match="HTTP 503"):
        exports.checksum(f"{server.url}/shop/one.csv")


@pytest.mark.parametrize("status", [401, 403])
def test_a_denial_is_named_and_not_waited_for(server, status):
    server.head, server.gets = status, [status]
    with pytest.raises(InputError, match=rf"access is denied \(HTTP {status}\)") as refusal:
        exports.locate(f"{server.url}/shop/one.csv")
    assert not refusal.value.retryable


@pytest.mark.parametrize("head", [200, 405])
def test_a_night_fetches_a_file_once_even_one_made_on_request(site, server, head):
    seconds = iter(range(int(time.time()), 2**32))
    server.head, server.chunked, server.modified = head, True, lambda: next(seconds)
    site.configure(f'similarity = "{server.url}/similarity.csv"')
    server.files["/similarity.csv"] = site.export(day(1)).similarity.read_bytes()
    for nights, arguments in enumerate([(), (), ("--force",)], start=1):
        ended = site.night(1, *arguments)
        assert ended.code == 0, ended.text
        assert server.fetched == {"/similarity.csv": nights}
    assert not site.merchant().scratch.exists()


def test_a_web_file_that_grows_meanwhile_is_refused(site, server, monkeypatch):
    site.configure(f'similarity = "{server.url}/similarity.csv"')
    whole = site.export(day(1)).similarity.read_bytes()
    server.files["/similarity.csv"] = whole[: whole.index(b"\n", len(whole) // 2) + 1]

    def modified():
        if server.fetched:
            server.files["/similarity.csv"] = whole
        return time.time()

    server.modified = modified
    ended = site.night(1)
    assert (ended.code, "changed while it was read" in ended.text) == (3, True)


@pytest.mark.parametrize("name", ["one.csv", "part-00000.csv"])
def test_one_s3_object_needs_no_right_to_list(read, server, name):
    server.absent, server.files = 403, {f"/shop/{name}": CLEAN.encode()}
    assert read.load_from("similarity", f"s3://shop/{name}").rows_kept == len(PAIRS)


def test_with_no_right_to_list_a_late_s3_object_is_still_awaited(site, server):
    server.absent = 403
    site.configure('similarity = "s3://shop/late.csv"')
    site.export(day(1))
    start = dt.datetime.combine(day(1), dt.time(2), dt.UTC)
    assert arrival.next_look(site.merchant(), start, start) is not None
    assert "denied, or it is not there yet" in site.night(1).text
