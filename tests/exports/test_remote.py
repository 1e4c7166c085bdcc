"""Remote exports, against a server on loopback that speaks just enough HTTP and S3."""

from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, unquote, urlsplit

import pytest

from recsub.errors import ConfigError, InputError, InputNotReadyError
from recsub.read import checksum, locate
from tests.exports.helpers import CLEAN, PAIRS
from tests.servers import point_s3_at, running

pytest.importorskip("s3fs")

HEADER, *ROWS = CLEAN.splitlines(keepends=True)
OBJECTS = {
    "one.csv": CLEAN,
    "done/_SUCCESS": "",
    "done/part-00000.csv": HEADER + "".join(ROWS[:5]),
    "done/part-00001.csv": HEADER + "".join(ROWS[5:]),
    "busy/part-00000.csv": CLEAN,
    "busy/_temporary/0/part-00001.csv": "",
}


def listing(prefix, delimiter):
    entries = set()
    for key, content in OBJECTS.items():
        folder, slash, _ = key.removeprefix(prefix).partition("/")
        if key.startswith(prefix) and slash and delimiter:
            entries.add(f"<CommonPrefixes><Prefix>{prefix}{folder}/</Prefix></CommonPrefixes>")
        elif key.startswith(prefix):
            entries.add(
                f"<Contents><Key>{key}</Key><Size>{len(content.encode())}</Size></Contents>"
            )
    body = "".join(sorted(entries))
    return f"<ListBucketResult><KeyCount>{len(entries)}</KeyCount>{body}</ListBucketResult>"


class Bucket(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        query = {name: values[0] for name, values in parse_qs(url.query).items()}
        key = unquote(url.path).removeprefix("/shop").lstrip("/")
        text = OBJECTS.get(key) if key else listing(query.get("prefix", ""), query.get("delimiter"))
        body = (text or "").encode()
        self.send_response(403 if key == "locked.csv" else 404 if text is None else 200)
        self.send_header("Content-Length", str(len(body)))
        self.send_header("Last-Modified", "Thu, 01 Jan 2026 00:00:00 GMT")
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(body)

    do_HEAD = do_GET

    def log_message(self, *_):
        pass


@pytest.fixture
def address(monkeypatch, tmp_path):
    with running(ThreadingHTTPServer(("127.0.0.1", 0), Bucket)) as server:
        address = f"127.0.0.1:{server.server_port}"
        point_s3_at(f"http://{address}", monkeypatch, tmp_path)
        yield address


@pytest.mark.parametrize("path", ["one.csv", "done", "done/", "done/part-*"])
def test_s3_files_folders_and_globs(read, address, path):
    reading = read.load_from("similarity", f"s3://shop/{path}")
    assert sorted(read.rows("FROM named_pairs")) == sorted(PAIRS)
    assert reading.checksum == checksum(f"s3://shop/{path}")
    assert reading.modified == 1767225600
    assert reading.warnings == []


@pytest.mark.parametrize("path", ["busy", "busy/part-*", "missing.csv", "missing*"])
def test_s3_exports_that_are_not_ready(address, path):
    with pytest.raises(InputNotReadyError):
        locate(f"s3://shop/{path}")


def test_s3_denial_is_not_worth_a_retry(address):
    with pytest.raises(InputError, match="denied") as refusal:
        locate("s3://shop/locked.csv")
    assert not refusal.value.retryable


def test_secrets_in_a_url_are_neither_stored_nor_shown(read, address):
    url = f"http://ann:hush@{address}/shop/{{}}?token=hush/hush"
    reading = read.load_from("similarity", url.format("one.csv"))
    assert (reading.files, reading.rows_kept) == (["one.csv"], len(PAIRS))
    assert "hush" not in reading.model_dump_json()
    with pytest.raises(InputNotReadyError, match=r"missing\.csv") as refusal:
        read.load_from("similarity", url.format("missing.csv"))
    assert "hush" not in str(refusal.value)


def test_a_missing_extra_is_named(read, monkeypatch):
    def missing(scheme):
        raise ImportError(scheme)

    monkeypatch.setattr("fsspec.get_filesystem_class", missing)
    with pytest.raises(ConfigError, match=r"pip install '\.\[s3\]'` in a clone"):
        read.load_from("similarity", "s3://shop/similarity.csv")
