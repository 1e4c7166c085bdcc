"""Exports behind a URL, through fsspec. Its messages may quote secrets, so none is shown."""

import hashlib
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import Any, TypeVar

from recsub.errors import ConfigError, InputError, InputNotReadyError
from recsub.read.files.store import redact

T = TypeVar("T")

# A download may take any time, as long as it is never silent for this long.
STALL_SECONDS = 120.0
RETRY_DELAYS = (1.0, 4.0)
_CHUNK_BYTES = 2**23


class _NetworkError(InputNotReadyError):
    """A failure that may be over in seconds."""


class _DeniedError(InputError):
    """The credentials are missing, wrong, or not enough."""


@dataclass
class _Downloads:
    folder: Path
    whole: set[str] = field(default_factory=set)
    # By URL: the size and time that a web server gave first.
    stats: dict[str, tuple[int, float | None]] = field(default_factory=dict)


_DOWNLOADS: ContextVar[_Downloads | None] = ContextVar("downloads", default=None)


@contextmanager
def fetching_once(folder: Path) -> Iterator[None]:
    """Meanwhile, each remote file is downloaded once, into `folder`. The caller removes that."""
    token = _DOWNLOADS.set(_Downloads(folder))
    try:
        yield
    finally:
        _DOWNLOADS.reset(token)


def _retried(action: Callable[[], T]) -> T:
    for delay in RETRY_DELAYS:
        with suppress(_NetworkError):
            return action()
        time.sleep(delay)
    return action()


class Remote:
    def __init__(self, location: str) -> None:
        import fsspec

        self.location, self.shown = location, redact(location)
        scheme = location.partition(":")[0].lower()
        self.is_s3 = scheme.startswith("s3")
        try:
            fsspec.get_filesystem_class(scheme)
        except ImportError:
            package = "its fsspec package"
            if scheme.startswith(("s3", "http")):
                package = "the `s3` extra (`pip install '.[s3]'` in a clone)"
            raise ConfigError(f"To read {self.shown}, install {package}.") from None
        except ValueError:
            raise ConfigError(f"{self.shown}: {scheme}:// is no protocol of fsspec.") from None
        # A cached listing would hide an export that has arrived since.
        self.files, self.path = self._ask(
            lambda: fsspec.url_to_fs(location, skip_instance_cache=True, use_listings_cache=False)
        )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            # fsspec calls every failure of HTTP "not found", with the real one as its cause.
            real = error.__cause__ if hasattr(error.__cause__, "status") else error
            status = getattr(real, "status", None)
            cause = f"HTTP {status}" if status else type(error).__name__
            if status in (401, 403) or isinstance(real, PermissionError) or "Credential" in cause:
                raise _DeniedError(
                    f"{self.shown}: access is denied ({cause}). Check the credentials."
                ) from None
            if status in (404, 410) or isinstance(real, FileNotFoundError):
                raise InputNotReadyError(
                    f"{self.shown} does not exist. Check the URL, or wait for it."
                ) from None
            if isinstance(error, TimeoutError):
                cause = "the server stopped answering"
            raise _NetworkError(
                f"{self.shown} could not be fetched ({cause}). Check the URL and the network."
            ) from None

    def _ask(self, question: Callable[[], T]) -> T:
        return _retried(self._explained()(question))

    def matches(self) -> list[str]:
        if any(mark in self.path for mark in "*?[") and not self.exists(self.path):
            return list(self._ask(lambda: self.files.glob(self.path)))
        try:
            self._ask(lambda: self.files.info(self.path))
        except _DeniedError:
            if not (self.is_s3 and self._may_not_list()):
                raise
            late = InputError(
                f"{self.shown}: access is denied, or it is not there yet. S3 does not say which "
                "to a role that may not list the bucket. Check the path and the role's rights."
            )
            late.retryable = True
            raise late from None
        return [self.path]

    def _may_not_list(self) -> bool:
        """Whether S3 knows the credentials, and denies them a listing."""
        try:
            bucket, key, _ = self.files.split_path(self.path)
            self.files.call_s3("list_objects_v2", Bucket=bucket, Prefix=key, MaxKeys=1)
        except Exception as error:
            answer = getattr(error.__cause__, "response", None) or {}
            return bool(answer.get("Error", {}).get("Code") == "AccessDenied")
        return False

    def is_folder(self, path: str) -> bool:
        with suppress(_DeniedError):  # The right to read a file is not the right to list.
            return bool(self._ask(lambda: self.files.isdir(path)))
        return False

    def walk(self, folder: str) -> list[str]:
        return list(self._ask(lambda: self.files.find(folder, withdirs=True)))

    def exists(self, path: str) -> bool:
        with suppress(_DeniedError):
            return bool(self._ask(lambda: self.files.exists(path)))
        return False

    def stat(self, path: str) -> tuple[int, float | None]:
        info = self._ask(lambda: self.files.info(path))
        times = map(info.get, ("LastModified", "Last-Modified", "mtime", "last_modified"))
        return info.get("size") or 0, _seconds(next(filter(None, times), None))

    def _chunks(self, path: str) -> Iterator[bytes]:
        with self._explained(), self.files.open(path, "rb") as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                yield chunk

    def local(self, path: str, scratch: Path) -> Path:
        downloads = _DOWNLOADS.get() or _Downloads(scratch)
        name = hashlib.sha256(f"{self.location} {path}".encode()).hexdigest()
        copy = downloads.folder / name

        def from_the_start() -> None:
            with copy.open("wb") as out:
                out.writelines(self._chunks(path))

        if name not in downloads.whole:
            downloads.folder.mkdir(parents=True, exist_ok=True)
            _retried(from_the_start)
            downloads.whole.add(name)
        return copy


class Web(Remote):
    """One file on a web server, which need not know HEAD, ranges, or the file's size."""

    def __init__(self, location: str) -> None:
        super().__init__(location)
        self._downloads = _DOWNLOADS.get()
        self._stats = self._downloads.stats if self._downloads else {}
        self._headers: Mapping[str, str] = {}

    def matches(self) -> list[str]:
        return [self.path]

    def is_folder(self, path: str) -> bool:
        return False

    def exists(self, path: str) -> bool:
        return False

    def stat(self, path: str) -> tuple[int, float | None]:
        """Only the size shows a change: a file that is made on request is always new."""
        try:
            self._open("HEAD").close()
        except InputError:  # A signed URL allows GET alone, and GET's answer is the one to trust.
            if path in self._stats:
                return self._stats[path]
            if self._downloads:
                self.local(path, self._downloads.folder)
            else:
                _retried(lambda: self._open("GET")).close()
        size = int(self._headers.get("Content-Length", 0))
        first = self._stats.setdefault(path, (size, _seconds(self._headers.get("Last-Modified"))))
        return (size, first[1]) if size and first[0] else first

    def _open(self, method: str) -> "_Answer":
        with self._explained():
            answer = _Answer(self.files, method, self.path)
        self._headers = answer.headers
        return answer

    def _chunks(self, path: str) -> Iterator[bytes]:
        with closing(self._open("GET")) as answer, self._explained():
            while chunk := answer.read():
                yield chunk


class _Answer:
    """One request on fsspec's session. Its own calls repeat requests, and end after 5 minutes."""

    def __init__(self, files: Any, method: str, url: str) -> None:
        from aiohttp import ClientTimeout

        self._loop = files.loop
        options = files.kwargs | {
            "timeout": ClientTimeout(sock_connect=STALL_SECONDS, sock_read=STALL_SECONDS),
            "raise_for_status": True,
        }

        async def request() -> Any:
            return await (await files.set_session()).request(
                method, files.encode_url(url), **options
            )

        self._response = self._await(request())
        self.headers: Mapping[str, str] = self._response.headers

    def read(self) -> bytes:
        return bytes(self._await(self._response.content.read(_CHUNK_BYTES)))

    def close(self) -> None:
        self._loop.call_soon_threadsafe(self._response.close)

    def _await(self, work: Any) -> Any:
        from asyncio import run_coroutine_threadsafe

        return run_coroutine_threadsafe(work, self._loop).result()


def _seconds(changed: object) -> float | None:
    if isinstance(changed, str):
        with suppress(ValueError):
            parsed = parsedate_to_datetime(changed)
            changed = parsed if parsed.tzinfo else parsed.replace(tzinfo=UTC)
    if isinstance(changed, datetime):
        return changed.timestamp()
    return changed if isinstance(changed, int | float) else None
