"""Finds the files of an export, and tells whether they are finished."""

import glob
import hashlib
import os
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from recsub.errors import InputError, InputNotReadyError
from recsub.read.files.remote import Remote, Web
from recsub.read.files.store import ExportFile, Store, file_digest, is_url, redact

_UNFINISHED = re.compile(
    r"^(_temporary|\.spark-staging.*|\.hive-staging.*)$"
    r"|[^.]\.(tmp|temp|part|partial|filepart|crdownload|inprogress|_COPYING_)$"
    r"|\.inprogress\.",
    re.IGNORECASE,
)
_NO_DATA = re.compile(
    r"^[._]|^~\$|^(readme|licen[cs]e)\b|manifest(\.json|\.csv)?$|^(thumbs\.db|desktop\.ini)$"
    r"|\.(crc|md5|sha1|sha256|md|pdf|log|metadata|done|ok)$|\$folder\$$",
    re.IGNORECASE,
)
_TABLE_FORMATS = {"_delta_log": "Delta Lake", ".hoodie": "Hudi"}


class _Disk:
    def __init__(self, location: str) -> None:
        self.location = os.path.expanduser(location)  # noqa: PTH111

    def matches(self) -> list[str]:
        if self.exists(self.location):
            return [self.location]
        if not any(mark in self.location for mark in "*?["):
            return []
        # Brackets in the name of a folder that exists are no pattern.
        pattern = Path(self.location)
        root = next((folder for folder in pattern.parents if self.is_folder(str(folder))), Path())
        found = glob.glob(str(pattern.relative_to(root)), root_dir=root, recursive=True)  # noqa: PTH207
        return [str(root / path) for path in found]

    def is_folder(self, path: str) -> bool:
        return os.path.isdir(path)  # noqa: PTH112

    def walk(self, folder: str) -> Iterator[str]:
        return map(str, Path(folder).rglob("*"))

    def exists(self, path: str) -> bool:
        return os.path.exists(path)  # noqa: PTH110

    def stat(self, path: str) -> tuple[int, float | None]:
        status = Path(path).stat()
        if not Path(path).is_file():
            raise InputError(f"{Path(path).name} is a pipe or a device. Save it as a file first.")
        return status.st_size, status.st_mtime

    def local(self, path: str, scratch: Path) -> Path:
        return Path(path)


def is_data(name: str) -> bool:
    """Whether a file in a folder or archive could hold rows, going by its name."""
    *folders, last = PurePosixPath(name).parts or ("",)
    hidden = any(re.match(r"\.[^.]|_[^=]*$", folder) for folder in folders)
    return not hidden and not _NO_DATA.search(last)


def store_of(location: str) -> Store:
    if not is_url(location):
        return _Disk(location)
    return Web(location) if location.lower().startswith(("http:", "https:")) else Remote(location)


def find_files(store: Store, location: str) -> list[ExportFile]:
    shown = redact(location)
    try:
        matches = sorted(store.matches())
        if not matches:
            raise InputNotReadyError(f"{shown} does not exist. Check the path, or wait for it.")
        if len(matches) == 1 and store.is_folder(matches[0]):
            root = matches[0]
        else:
            root = os.path.commonpath([str(PurePosixPath(path).parent) for path in matches])
        paths = _data_paths(store, matches, root, shown, chosen=matches == [location])
        files = [ExportFile(_name(path, root), path, *store.stat(path)) for path in paths]
    except FileNotFoundError:
        raise InputNotReadyError(f"{shown} is changing. Wait for its job to finish.") from None
    except OSError as error:
        raise InputError(f"{shown} cannot be read: {error.strerror}.") from None
    if not files:
        raise InputNotReadyError(f"{shown} holds no data files. Check the path, or wait for them.")
    return files


def _name(path: str, root: str) -> str:
    if is_url(path):
        return PurePosixPath(redact(path)).name
    return PurePosixPath(path).relative_to(root).as_posix()


def _data_paths(store: Store, matches: list[str], root: str, shown: str, chosen: bool) -> list[str]:
    if len(matches) == 1 and not store.is_folder(matches[0]) and (chosen or is_url(matches[0])):
        return matches
    paths = set(matches)
    for folder in filter(store.is_folder, matches):
        paths.update(store.walk(folder))
    check_finished([_name(path, root) for path in paths], shown)
    # A pattern such as part-* does not match the markers beside the parts.
    for parent in {PurePosixPath(path).parent for path in matches if "part-" in path}:
        markers = ("_temporary", *_TABLE_FORMATS)
        check_finished([name for name in markers if store.exists(str(parent / name))], shown)
    return sorted(p for p in paths if is_data(_name(p, root)) and not store.is_folder(p))


def check_finished(names: list[str], shown: str) -> None:
    """Refuse a folder that shows signs of a job at work, or that keeps outdated files."""
    parts = {part for name in names for part in PurePosixPath(name).parts}
    for part in sorted(parts):
        if part in _TABLE_FORMATS:
            raise InputError(
                f"{shown} is a {_TABLE_FORMATS[part]} table, whose folder also holds deleted rows."
                " Export it as plain Parquet."
            )
        started = part.startswith("_started_") and f"_committed_{part[9:]}" not in parts
        if started or _UNFINISHED.search(part):
            raise InputNotReadyError(
                f"{shown} is unfinished: it holds {part}, so a job is still writing it or has"
                " failed. Wait for the job, or run it again."
            )


def combine(digests: list[bytes]) -> str:
    """One file's SHA-256, or for several the SHA-256 of theirs, whatever the parts are called."""
    if len(digests) == 1:
        return digests[0].hex()
    return hashlib.sha256(b"".join(sorted(digests))).hexdigest()


def locate(location: str) -> list[ExportFile]:
    """An export's files. Raises InputNotReadyError if it is missing or still being written."""
    return find_files(store_of(location), location)


def checksum(location: str) -> str:
    """What `Reading.checksum` would be, without parsing anything."""
    store, digests = store_of(location), []
    try:
        for file in find_files(store, location):
            with TemporaryDirectory() as scratch:
                digests.append(file_digest(store.local(file.path, Path(scratch))))
    except OSError as error:
        raise InputError(f"{redact(location)} cannot be read: {error.strerror}.") from None
    return combine(digests)
