"""The mirror, on an S3 server on loopback and in a folder."""

import hashlib
import json
import logging
import threading
import uuid

import fsspec
import pytest
from moto.server import create_backend_app
from werkzeug.serving import make_server

from recsub.cli import main
from recsub.workspace import destinations
from recsub.workspace.alerting.addresses import no_secrets
from tests.delivery.helpers import SPLIT, go_to
from tests.nights.helpers import day, free_port, reading
from tests.servers import point_s3_at, running


class S3:
    """moto, behind a gate that lets only `allowed` more writes through."""

    def __init__(self):
        self.app = create_backend_app("s3")
        self.allowed, self.writes = float("inf"), []
        # moto keeps an object in one file, which two requests cannot use at once.
        self.lock = threading.Lock()

    def __call__(self, request, start):
        with self.lock:
            if request["REQUEST_METHOD"] not in ("GET", "HEAD"):
                if self.allowed <= 0:
                    request["wsgi.input"].read(int(request.get("CONTENT_LENGTH") or 0))
                    start("403 Forbidden", [])
                    return [b"<Error><Code>AccessDenied</Code></Error>"]
                self.allowed -= 1
                self.writes.append(request["PATH_INFO"])
            return list(self.app(request, start))


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    logging.getLogger("werkzeug").setLevel("ERROR")
    http = make_server("127.0.0.1", 0, s3 := S3(), threaded=True)
    with running(http), pytest.MonkeyPatch.context() as patch:
        point_s3_at(f"http://127.0.0.1:{http.port}", patch, tmp_path_factory.mktemp("aws"))
        kind = fsspec.get_filesystem_class("s3")
        kind.clear_instance_cache()
        yield s3
        kind.clear_instance_cache()


class Place:
    """A mirror, as a storefront reads it."""

    def __init__(self, url):
        self.url = url
        self.files, self.root = fsspec.url_to_fs(f"{url}/acme", use_listings_cache=False)

    def pointer(self):
        return json.loads(self.files.cat_file(f"{self.root}/current.json"))

    def read(self):
        """The name of the release that the pointer leads to, if it is whole."""
        pointer = self.pointer()
        for name, file in pointer["files"].items():
            content = self.files.cat_file(f"{self.root}/{pointer['folder']}/{name}")
            assert hashlib.sha256(content).hexdigest() == file["sha256"], name
        return pointer["release"]

    def dates(self):
        paths = self.files.find(f"{self.root}/releases")
        return sorted(path.split("/")[-2][8:10] for path in paths if path.endswith("links.csv"))


@pytest.fixture
def bucket(server, site):
    server.allowed = float("inf")
    place = Place(f"s3://links-{uuid.uuid4().hex}/a folder")
    place.files.mkdir(place.root.partition("/")[0])
    server.writes.clear()
    site.configure(f'{SPLIT}mirror = "{place.url}"')
    return place


@pytest.fixture
def folder(site, tmp_path):
    site.configure(f'{SPLIT}mirror = "../share"')
    return Place(str(tmp_path / "share"))


@pytest.fixture(params=["bucket", "folder"])
def place(request):
    return request.getfixturevalue(request.param)


def sync(site):
    """The incident, if it failed."""
    merchant = site.merchant()
    failed = destinations.for_each(merchant, lambda it: destinations.sync(it, merchant, no_secrets))
    return failed.get("mirror")


def test_a_reader_gets_a_whole_release_wherever_an_upload_is_cut_off(site, bucket, server):
    old, new, _ = (each.name for each in site.merchant().releases())
    go_to(site, 1)
    assert not sync(site)
    go_to(site, 2)
    server.writes.clear()
    cuts = 0
    with reading(bucket.read) as seen:
        # A try that resumes writes the list of files again. So two writes get one step further.
        for allowed in [0, 1, *[2] * 50]:
            server.allowed = allowed
            if not sync(site):
                break
            cuts += 1
            assert bucket.pointer()["release"] == old
    assert seen == {old, new}
    assert cuts == len(bucket.pointer()["files"]) + 2
    assert server.writes[-1].endswith("/acme/current.json")

    server.allowed = 0
    assert not sync(site)


def test_a_night_a_rollback_and_retention(site, place):
    site.configure(f'{SPLIT}mirror = "{place.url}"\nkeep_releases = 2')
    for number in (1, 2, 3):
        go_to(site, number)
        assert not sync(site)
        if number == 1:
            theirs = [f"{place.root}/{place.pointer()['folder']}/notes.txt"]
            theirs += [f"{place.root}/{each}/theirs.json" for each in ("releases", "manifests")]
            place.files.pipe(dict.fromkeys(theirs, b"{}"))
    assert place.dates() == ["02", "03"]
    assert site("rollback", "acme", "--to", day(1)).code == 0
    assert place.read().startswith(str(day(1)))
    site.good_night(4)
    assert place.read() == site.merchant().live().name
    assert place.dates() == ["01", "03", "04"]
    assert all(map(place.files.exists, theirs))
    assert "The mirror has the live release." in site("status").text


def test_verify_follows_the_pointer(site, place, capsys):
    assert main(["verify", f"{place.url}/acme"]) == 3
    assert not sync(site)
    assert main(["verify", f"{place.url}/acme"]) == 0
    assert site.merchant().live().name in capsys.readouterr().out

    there = f"{place.root}/{place.pointer()['folder']}"
    place.files.pipe_file(f"{there}/links.csv", b"source,target\n")
    place.files.rm_file(f"{there}/pages.parquet")
    assert main(["verify", f"{place.url}/acme/current.json"]) == 3
    said = capsys.readouterr().err
    assert "links.csv differs" in said
    assert "pages.parquet is missing" in said
    assert not sync(site)
    assert place.read() == site.merchant().live().name


def test_a_bucket_that_does_not_exist_is_not_made(site, bucket):
    site.configure(f'{SPLIT}mirror = "s3://no-such-bucket/x"')
    assert "bucket or share does not exist" in sync(site).describe()
    assert not bucket.files.exists("no-such-bucket")
    assert site.status()[1]["destinations"][0]["behind"]


def test_a_server_that_is_down_holds_up_no_release(site, server, monkeypatch):
    monkeypatch.setenv("AWS_ENDPOINT_URL", f"http://127.0.0.1:{free_port()}")
    kind = fsspec.get_filesystem_class("s3")
    monkeypatch.setattr(kind, "cachable", False)
    monkeypatch.setattr(kind, "retries", 1)
    monkeypatch.setenv("AWS_MAX_ATTEMPTS", "1")
    site.configure(f'{SPLIT}mirror = "s3://links"')
    ended = site("rollback", "acme")
    assert (ended.code, site.live()) == (1, day(2))
    assert "s3://links/acme failed (EndpointConnectionError)" in ended.text


def test_a_release_of_the_same_name_from_a_new_workspace_overwrites_nothing(site, folder):
    sync(site)
    first = folder.pointer()
    summary = site.merchant().current / "summary.json"
    summary.write_text(summary.read_text() + "\n")
    sync(site)
    assert folder.pointer()["previous"] == first["folder"] != folder.pointer()["folder"]


def test_neither_a_foreign_pointer_nor_a_damaged_release_is_passed_over(site, folder):
    folder.files.makedirs(folder.root)
    folder.files.pipe_file(pointer := f"{folder.root}/current.json", b'{"theirs": 1}')
    assert "not as recsub writes it" in sync(site).describe()
    assert folder.pointer() == {"theirs": 1}
    folder.files.rm_file(pointer)
    (site.merchant().current / "links.csv").write_text("source,target\n")
    assert "release is damaged" in sync(site).describe()
    assert folder.files.find(folder.root) == []
