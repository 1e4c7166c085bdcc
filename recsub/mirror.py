"""One merchant's releases behind an fsspec URL.

    releases/NAME-DIGEST/...     the files of a release, which never change
    manifests/NAME-DIGEST.json   their list, written first, so that all of them can be removed
    current.json                 the pointer: the live release's manifest, written last

The digest is that of the release's summary. It keeps a new workspace, whose runs count from 1
again, from writing into a folder that is being read.
"""

import datetime as dt
import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated, Self

from pydantic import AfterValidator, BaseModel, Field

from recsub.errors import InputError, RecsubError
from recsub.read.files.store import file_digest, redact
from recsub.release.summary import FILE, Summary

FORMAT_VERSION = 1
POINTER = "current.json"
_FOLDER = r"^releases/[\w-]+$"


class MirrorError(RecsubError):
    """The message never quotes fsspec's, which can hold a secret."""


class _UnreachableError(MirrorError):
    retryable = True


def _stays_inside(name: str) -> str:
    if {"", ".", ".."} & set(name.split("/")) or set(name) & set("*?[\\"):
        raise ValueError("it is no plain relative path")
    return name


class File(BaseModel, defer_build=True):
    sha256: str
    size: int


class Manifest(BaseModel, defer_build=True):
    format_version: int
    merchant: str | None
    date: dt.date | None
    release: str
    # Relative to the pointer, as is the folder that it named before.
    folder: str = Field(pattern=_FOLDER)
    previous: str | None = None
    files: dict[Annotated[str, AfterValidator(_stays_inside)], File]

    @classmethod
    def of(cls, folder: Path, summary: Summary) -> Self:
        digests = {**summary.files, FILE: file_digest(folder / FILE).hex()}
        return cls(
            format_version=FORMAT_VERSION,
            merchant=summary.merchant,
            date=summary.date,
            release=folder.name,
            folder=f"releases/{folder.name}-{digests[FILE][:12]}",
            files={name: File(sha256=digests[name], size=_size(folder / name)) for name in digests},
        )


class Store:
    def __init__(self, location: str) -> None:
        import fsspec

        self.shown = redact(location)
        with self._explained():
            try:
                # A cached listing would hide what was written or lost since.
                self.files, root = fsspec.url_to_fs(location, use_listings_cache=False)
            except ImportError:
                needed = "recsub's `s3` extra" if location[:2] == "s3" else "its fsspec package"
                raise MirrorError(f"{self.shown} needs {needed}, which is not installed.") from None
            except ValueError:
                raise MirrorError(f"{self.shown} is no URL that fsspec knows.") from None
        self.root = str(root).removesuffix(f"/{POINTER}").rstrip("/")

    def pointer(self) -> Manifest | None:
        return self._read(POINTER)

    def missing(self, manifest: Manifest) -> list[str]:
        """The release's files that are not there, or were cut short."""
        folder = f"{self.root}/{manifest.folder}"
        with self._explained():
            found = self.files.find(folder, detail=True)
        sizes = {path: info["size"] for path, info in found.items()}
        return [
            name
            for name, file in manifest.files.items()
            if sizes.get(f"{folder}/{name}") != file.size
        ]

    def upload(self, source: Path, manifest: Manifest, names: list[str]) -> None:
        self._write(_manifest_of(manifest.folder), manifest)
        for name in names:
            with self._writing(f"{manifest.folder}/{name}") as path:
                self.files.put_file(str(source / name), path)

    def point_at(self, manifest: Manifest) -> None:
        self._write(POINTER, manifest)

    def folders(self) -> list[str]:
        """Of the releases that recsub put here, whole or not."""
        with self._explained():
            names = [Path(path) for path in self.files.find(f"{self.root}/manifests")]
        pattern = "????-??-??_*-*.json"
        return sorted(f"releases/{name.stem}" for name in names if name.match(pattern))

    def remove(self, folder: str) -> None:
        """The files that its manifest lists, and then that. Anyone else's stay."""
        manifest = self._read(_manifest_of(folder))
        if manifest is None or manifest.folder != folder:
            return
        names = [f"{folder}/{name}" for name in manifest.files]
        with self._explained():
            for name in [*names, _manifest_of(folder)]:
                with suppress(FileNotFoundError):
                    self.files.rm_file(f"{self.root}/{name}")
        if not self.files.async_impl:
            for parent in sorted({name.rpartition("/")[0] for name in names}, reverse=True):
                with suppress(OSError):  # It goes only when it is empty.
                    self.files.rmdir(f"{self.root}/{parent}")

    def download(self, into: Path) -> tuple[Manifest, list[str]]:
        """Fetch what the pointer names. Also returns how that differs from the pointer."""
        pointer = self.pointer()
        if pointer is None:
            raise InputError(
                f"{self.shown} is no mirror: it has no {POINTER}. Expected the setting mirror, "
                "followed by a slash and the merchant's name."
            )
        findings = []
        for name, file in pointer.files.items():
            (into / name).parent.mkdir(parents=True, exist_ok=True)
            with self._explained():
                try:
                    self.files.get_file(f"{self.root}/{pointer.folder}/{name}", str(into / name))
                except FileNotFoundError:
                    findings.append(f"{name} is missing")
                    continue
            if file_digest(into / name).hex() != file.sha256:
                findings.append(f"{name} differs from its checksum in {POINTER}")
        return pointer, findings

    def _read(self, name: str) -> Manifest | None:
        with self._explained():
            try:
                stored = self.files.cat_file(f"{self.root}/{name}")
            except FileNotFoundError:
                return None
        try:
            if json.loads(stored)["format_version"] > FORMAT_VERSION:
                raise MirrorError(f"{name} in {self.shown} is from a later recsub. Upgrade.")
            return Manifest.model_validate_json(stored)
        except (ValueError, KeyError, TypeError):
            raise MirrorError(
                f"{name} in {self.shown} is not as recsub writes it. Move or delete it."
            ) from None

    def _write(self, name: str, manifest: Manifest) -> None:
        """An object store replaces an object in one step. Anywhere else, a rename does."""
        draft = name if self.files.async_impl else f"{name}.tmp"
        with self._writing(draft) as path:
            self.files.pipe_file(path, manifest.model_dump_json(indent=2).encode() + b"\n")
            if draft != name:
                self.files.mv(path, f"{self.root}/{name}")

    @contextmanager
    def _writing(self, name: str) -> Iterator[str]:
        path = f"{self.root}/{name}"
        with self._explained():
            # The object stores are those with an async client. There this would make a bucket.
            if not self.files.async_impl:
                self.files.makedirs(path.rpartition("/")[0], exist_ok=True)
            yield path

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except RecsubError:
            raise
        except Exception as error:
            cause = type(error).__name__
            if isinstance(error, PermissionError) or "Credential" in cause:
                raise MirrorError(
                    f"{self.shown}: access is denied ({cause}). Check the credentials and rights."
                ) from None
            if isinstance(error, FileNotFoundError):
                raise MirrorError(f"{self.shown}: its bucket or share does not exist.") from None
            if isinstance(error, NotImplementedError):
                raise MirrorError(f"{self.shown}: fsspec cannot list and write there.") from None
            raise _UnreachableError(
                f"{self.shown} failed ({cause}). Check the URL, the network and the free space."
            ) from None


def _manifest_of(folder: str) -> str:
    return f"manifests/{folder.removeprefix('releases/')}.json"


def _size(path: Path) -> int:
    """A file that is lost gets a size that no copy has, so the release is checked, and refused."""
    return path.stat().st_size if path.is_file() else -1
