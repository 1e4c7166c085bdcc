"""Exports behind a URL, through fsspec. Its messages may quote secrets, so none is shown."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

import fsspec

from recsub.errors import ConfigError, InputError, InputNotReadyError
from recsub.read.files.locate import ExportFile, redact


class Remote:
    def __init__(self, location: str) -> None:
        self.shown = redact(location)
        scheme = location.partition(":")[0].lower()
        self.web = scheme in ("http", "https")
        try:
            fsspec.get_filesystem_class(scheme)
        except ImportError:
            package = "its fsspec package"
            if scheme.startswith("s3") or self.web:
                package = "the `s3` extra (`pip install '.[s3]'` in a clone)"
            raise ConfigError(f"To read {self.shown}, install {package}.") from None
        except ValueError:
            raise ConfigError(f"{self.shown}: {scheme}:// is no protocol of fsspec.") from None
        with self._explained():
            # A cached listing would hide an export that has arrived since.
            self.files, self.path = fsspec.url_to_fs(
                location, skip_instance_cache=True, use_listings_cache=False
            )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except FileNotFoundError:
            raise InputNotReadyError(
                f"{self.shown} does not exist or cannot be reached. Check the URL, or wait for it."
            ) from None
        except Exception as error:
            cause = type(error).__name__
            if isinstance(error, PermissionError) or "Credential" in cause:
                raise InputError(
                    f"{self.shown}: access is denied ({cause}). Check the credentials."
                ) from None
            raise InputNotReadyError(
                f"{self.shown} could not be fetched ({cause}). Check the URL and the network."
            ) from None

    def matches(self) -> list[str]:
        with self._explained():
            if self.web or not any(mark in self.path for mark in "*?["):
                self.files.info(self.path)
                return [self.path]
            return [self.path] if self.files.exists(self.path) else self.files.glob(self.path)

    def is_folder(self, path: str) -> bool:
        with self._explained():
            return not self.web and bool(self.files.isdir(path))

    def walk(self, folder: str) -> list[str]:
        with self._explained():
            return list(self.files.find(folder, withdirs=True))

    def exists(self, path: str) -> bool:
        with self._explained():
            return bool(self.files.exists(path))

    def stat(self, path: str) -> tuple[int, float | None]:
        with self._explained():
            info = self.files.info(path)
        changed = info.get("LastModified") or info.get("mtime") or info.get("last_modified")
        seconds = changed.timestamp() if isinstance(changed, datetime) else changed
        return info.get("size") or 0, seconds if isinstance(seconds, int | float) else None

    def _chunks(self, file: ExportFile) -> Iterator[bytes]:
        # Without a block size, a web server need not support ranges.
        options = {"block_size": 0} if self.web else {}
        with self._explained(), self.files.open(file.path, "rb", **options) as stream:
            while chunk := stream.read(2**23):
                yield chunk

    def local(self, file: ExportFile, scratch: Path) -> Path:
        copy = scratch / hashlib.sha256(file.path.encode()).hexdigest()
        with copy.open("wb") as out:
            out.writelines(self._chunks(file))
        return copy

    def digest(self, file: ExportFile) -> bytes:
        digest = hashlib.sha256()
        for chunk in self._chunks(file):
            digest.update(chunk)
        return digest.digest()
