"""Unpacks compressed files and archives into the scratch folder, within limits."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import IO
from uuid import uuid4

from recsub.errors import InputError
from recsub.read import limits
from recsub.read.files.locate import check_finished, is_data

_CHUNK = 2**20


@dataclass(frozen=True)
class Part:
    """A file on this machine, and the name by which the user knows it."""

    name: str
    path: Path
    scratch: Path
    archived: bool = False

    def start(self, size: int) -> bytes:
        with self.path.open("rb") as stream:
            return stream.read(size)

    def new_path(self) -> Path:
        return self.scratch / uuid4().hex


def damaged(name: str, what: str) -> InputError:
    return InputError(f"{name} is cut short or damaged: {what}. Export or copy it again.")


def chunks_of(opener: Callable[..., IO[bytes]], *what: object) -> Iterator[bytes]:
    """A stream in pieces. It is opened when the first is asked for."""
    with opener(*what) as stream:
        yield from iter(lambda: stream.read(_CHUNK), b"")


def _through(module: str) -> Callable[[IO[bytes]], Iterator[bytes]]:
    return lambda packed: chunks_of(lambda: import_module(module).open(packed))


def _zstd(packed: IO[bytes]) -> Iterator[bytes]:
    """zstandard's own reader takes a file that is cut short for a whole one."""
    decompressor = import_module("zstandard").ZstdDecompressor()
    frame = decompressor.decompressobj()
    # Small reads, because one call may return 30,000 times what it was given.
    while data := packed.read(1024):
        while data:
            frame = decompressor.decompressobj() if frame.eof else frame
            yield frame.decompress(data)
            data = frame.unused_data if frame.eof else b""
    if not frame.eof:
        raise EOFError


_COMPRESSIONS = {
    "gzip": (rb"\x1f\x8b", _through("gzip")),
    "zstd": (rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _zstd),
    "bzip2": (rb"BZh[1-9]1AY", _through("bz2")),
    "xz": (rb"\xfd7zXZ", _through("lzma")),
}


class Unpacker:
    """Unpacks one file. All that comes out of it, at any depth, counts against one limit."""

    def __init__(self, part: Part) -> None:
        self.outer = part
        self.size = part.path.stat().st_size
        self.written = 0

    def parts(self, part: Part, depth: int = 0) -> Iterator[Part]:
        if depth > limits.ARCHIVE_DEPTH:
            raise InputError(
                f"{self.outer.name} is packed more than {limits.ARCHIVE_DEPTH} times over,"
                " which is the limit. Unpack it first."
            )
        start = part.start(8)
        for kind, (magic, chunks) in _COMPRESSIONS.items():
            if re.match(magic, start):
                with part.path.open("rb") as packed:
                    path = self._save(part, kind, chunks(packed), packed.tell)
                yield from self.parts(replace(part, path=path), depth + 1)
                return
        if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
            for member in self._unzip(part):
                yield from [part] if member is part else self.parts(member, depth + 1)
        else:
            yield part

    def _check(self, unpacked: int, packed: int) -> None:
        if unpacked > limits.EXPANSION_ALLOWANCE + limits.EXPANSION * packed:
            raise InputError(
                f"{self.outer.name} expands to more than {limits.EXPANSION} times its size,"
                " which is the limit. If it is a real export, unpack it first."
            )

    def _save(
        self, part: Part, kind: str, chunks: Iterator[bytes], consumed: Callable[[], int]
    ) -> Path:
        path = part.new_path()
        with path.open("wb") as out:
            while True:
                try:
                    chunk = next(chunks, None)
                except Exception:  # Each codec has errors of its own.
                    raise damaged(part.name, f"its {kind} data is incomplete or corrupt") from None
                if chunk is None:
                    return path
                self.written += out.write(chunk)
                self._check(self.written, self.size)
                self._check(out.tell(), consumed())

    def _unzip(self, part: Part) -> Iterator[Part]:
        """The files in an archive, or the part itself if it is a workbook."""
        from zipfile import ZipFile

        try:
            archive = ZipFile(part.path)
        except Exception:
            raise damaged(part.name, "its zip directory is missing") from None
        with archive:
            members, names = archive.infolist(), archive.namelist()
            self._check(self.written + sum(member.file_size for member in members), self.size)
            if len(members) > limits.ARCHIVE_FILES:
                raise InputError(
                    f"{part.name} is over the limit of {limits.ARCHIVE_FILES:,} files."
                )
            if "[Content_Types].xml" in names or "mimetype" in names:
                yield part
                return
            check_finished(names, part.name)
            for member in sorted(members, key=lambda member: member.filename):
                if member.flag_bits & 1:
                    raise InputError(f"{part.name} has a password. Unpack it first.")
                if is_data(member.filename) and not member.filename.endswith("/"):
                    inner = replace(part, name=f"{part.name}/{member.filename}", archived=True)
                    chunks = chunks_of(archive.open, member.filename)
                    yield replace(inner, path=self._save(inner, "zip", chunks, lambda: self.size))
