"""Works out a text file's encoding, and hands it on as UTF-8."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from recsub.database import literal
from recsub.errors import InputError
from recsub.read import limits
from recsub.read.files.unpack import Part, chunks_of, damaged
from recsub.read.tables.table import Findings, Options

END_BYTES = 2**16
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


class Text:
    """A text file. One that starts as UTF-8 is taken to be so, until `check` finds otherwise."""

    def __init__(self, part: Part, options: Options) -> None:
        self.part, self.name, self.path = part, part.name, part.path
        self.setting = options.setting("encoding")
        self.findings = Findings()
        self.checked = False
        start = part.start(2**20)
        self.stated = options.get("encoding") or _stated_encoding(start)
        self._use(self.stated or "utf-8")
        if self.stated and codecs.lookup(self.stated).name != "utf-8":
            self.path, self.checked = self._transcode(self.stated), True
        elif len(re.findall(rb"[\x00\x02-\x08]", start[:4096])) > min(len(start), 4096) / 50:
            raise InputError(
                f"{self.name} is neither text nor a format that recsub reads, or it is damaged."
                " Export it as CSV, Parquet, JSON or XLSX."
            )
        elif not _is_utf8(start):
            self.check()
        with self.open() as stream:
            self.start = stream.read(2**16)

    def _use(self, encoding: str) -> None:
        self.findings.understood[:] = [f"The text is {encoding}."]
        self.findings.suggested_settings[self.setting] = encoding

    def open(self) -> TextIO:
        # Only a sample is read before `check`, so a replaced byte never reaches a result.
        return self.path.open(encoding="utf-8-sig", errors="replace", newline="")

    def lines(self) -> Iterator[str]:
        with self.open() as stream:
            while line := stream.readline(limits.LINE_CHARACTERS):
                if len(line) == limits.LINE_CHARACTERS:
                    raise self.too_long()
                yield line

    def scan_lines(self, db: DuckDBPyConnection) -> DuckDBPyRelation:
        """Each `line`, read by DuckDB, which fails at mixed line breaks or a very long line."""
        self.check()
        return db.read_csv(
            literal(self.path),
            auto_detect=False,
            header=False,
            sep="\x1f",
            quotechar="",
            escapechar="",
            columns={"line": "VARCHAR"},
            compression="none",
            hive_partitioning=False,
        )

    def count_lines(self) -> int:
        lines, last = 0, b"\n"
        for chunk in self.chunks():
            lines, last = lines + chunk.count(b"\n"), chunk[-1:]
        return lines + (last != b"\n")

    def too_long(self) -> InputError:
        return InputError(
            f"{self.name} has a line or value longer than the limit of"
            f" {limits.LINE_CHARACTERS:,} characters. Export one pair or one item per line."
        )

    def chunks(self) -> Iterator[bytes]:
        return chunks_of(self.path.open, "rb")

    def end(self) -> str:
        """The text of the last bytes, which may begin in the middle of a line."""
        with self.path.open("rb") as stream:
            stream.seek(max(0, self.path.stat().st_size - END_BYTES))
            return stream.read().decode(errors="replace")

    def check(self) -> None:
        """Make sure that all of `path` is UTF-8."""
        if self.checked:
            return
        try:
            for _ in self._decoded("utf-8"):
                pass
        except InputError:
            if self.stated or not (example := self._western_word()):
                raise
            self.path = self._transcode("cp1252")
            self._use("cp1252")
            self.findings.warnings.append(
                f"{self.name} is not UTF-8 and was read as cp1252, which gives {example!r}."
                f" Set {self.setting} to confirm or correct that."
            )
        self.checked = True

    def _western_word(self) -> str | None:
        """A word in cp1252, if the other bytes lie among letters as Western accents do."""
        runs: list[bytes] = []
        word = None
        for chunk in self.chunks():
            if len(runs) < 10_000 and not chunk.isascii():
                runs += re.findall(rb"[\x80-\xff]+", chunk)
                word = word or re.search(rb"[A-Za-z]{0,20}[\x80-\xff][A-Za-z]{0,20}", chunk)
        multibyte = sum(len(run) > 1 and _is_utf8(run + b" ") for run in runs)
        foreign = sum(len(run) > 2 for run in runs)
        if word is None or max(multibyte, foreign) * 10 > len(runs):
            return None
        return word[0].decode("cp1252", errors="replace")

    def _decoded(self, encoding: str) -> Iterator[str]:
        decoder = codecs.getincrementaldecoder(encoding)()
        line = 1
        for chunk in self.chunks():
            try:
                decoded = decoder.decode(chunk)
            except UnicodeError as error:
                line += chunk.count(b"\n", 0, getattr(error, "start", 0))
                raise InputError(
                    f"{self.name}, line {line}: the text is not valid {encoding}, and its encoding"
                    f" cannot be told. Save it as UTF-8, or set {self.setting}."
                ) from None
            line += decoded.count("\n")
            yield decoded
        try:
            yield decoder.decode(b"", final=True)
        except UnicodeError:
            raise damaged(self.name, "it ends in the middle of a character") from None

    def _transcode(self, encoding: str) -> Path:
        path = self.part.new_path()
        with path.open("w", encoding="utf-8", errors="replace", newline="") as out:
            out.writelines(self._decoded(encoding))
        return path


def _is_utf8(start: bytes) -> bool:
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return False
    return True


def _stated_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark, the zeros of UTF-16 or an XML declaration show."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[0:2000:2], start[1:2000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) * 2 > len(high) and low.count(0) * 20 < len(low):
            return encoding
    if declared := re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", start):
        try:
            # A declaration that we could read as ASCII is not in the UTF-16 that it claims.
            return declared[1].decode() if "<".encode(declared[1].decode()) == b"<" else None
        except (LookupError, ValueError):
            return None
    return None
