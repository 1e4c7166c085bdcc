"""XML product feeds: RSS, Atom, sitemaps, and any list of like elements."""

import re
from collections.abc import Iterator
from xml.parsers import expat

from recsub.errors import InputError
from recsub.read import limits
from recsub.read.files.text import Text
from recsub.read.files.unpack import damaged
from recsub.read.tables.table import Options, Record, Table, record_table, too_deep

_RECORDS = ("item", "entry", "product", "offer", "row", "record", "article", "shopitem")


class SitemapIndexError(InputError):
    """No fault where the sitemaps that it lists are beside it."""


def read(text: Text, options: Options) -> list[Table]:
    if re.search(r"<(!doctype\s+html|html|head|body|script|meta)\b", text.start[:500], re.I):
        raise InputError(
            f"{text.name} is an HTML web page, such as a login or error page, and not an export."
            " Check that the download is signed in, and fetch it again."
        )
    text.check()
    table = record_table(
        text.name, lambda: _Feed(text).records(), "The file is an XML feed.", options
    )
    if not table.sample:
        raise InputError(
            f"{text.name} is XML with no <item>, <entry> or <product> in it. It may be an error"
            " page. Fetch it again, or export it as CSV."
        )
    table.verbatim = False
    table.findings.add(text.findings)
    return [table]


class _Feed:
    """Collects each record's attributes and the text of its direct children."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self.parser = expat.ParserCreate("utf-8")
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._open
        self.parser.EndElementHandler = self._close
        self.parser.CharacterDataHandler = self._characters
        self.parser.EntityDeclHandler = self._entity
        self.depth = self.record_depth = self.line = 0
        self.record_names: tuple[str, ...] = _RECORDS
        self.fields: dict[str, str] = {}
        self.value = ""
        self.ready: list[Record] = []

    def records(self) -> Iterator[Record]:
        try:
            for number, chunk in enumerate(self.text.chunks()):
                self.parser.Parse(chunk if number else chunk.removeprefix(b"\xef\xbb\xbf").lstrip())
                yield from self.ready
                self.ready.clear()
            self.parser.Parse(b"", True)
            yield from self.ready
        except expat.ExpatError as error:
            raise damaged(self.text.name, f"it is not well-formed XML ({error})") from None

    def _entity(self, *_: object) -> None:
        raise InputError(
            f"{self.text.name} declares XML entities, which recsub does not expand."
            " Export it without a DOCTYPE."
        )

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise too_deep(self.text.name)
        name = tag.rpartition(":")[2].lower()
        if self.depth == 1 and name == "sitemapindex":
            raise SitemapIndexError(
                f"{self.text.name} is an index of sitemaps, and has no pages itself. Give the"
                " sitemap of products that it lists, or a folder of them."
            )
        if self.depth == 1 and name == "urlset":
            self.record_names = ("url",)
        if not self.record_depth and name in self.record_names:
            self.record_depth, self.line = self.depth, self.parser.CurrentLineNumber
            self.fields = dict(attributes)
        elif self.depth == self.record_depth + 1:
            is_page = attributes.get("rel", "alternate") == "alternate"
            self.value = attributes.get("href", "") if is_page else ""

    def _characters(self, data: str) -> None:
        if self.depth == self.record_depth + 1 and len(self.value) < 2**20:
            self.value += data

    def _close(self, tag: str) -> None:
        if self.depth == self.record_depth:
            if self.record_names == ("url",):
                # Each platform adds fields of its own, and to some of its sitemaps only.
                self.fields = {"loc": self.fields.get("loc", "")}
            self.ready.append((self.line, self.fields))
            self.record_depth = 0
        elif self.record_depth and self.depth == self.record_depth + 1:
            prefix, _, name = tag.rpartition(":")
            # Atom has an id of its own, and Google's g:id is the product's.
            if not self.fields.get(name) or (prefix and name == "id"):
                self.fields[name] = self.value.strip()
        self.depth -= 1
