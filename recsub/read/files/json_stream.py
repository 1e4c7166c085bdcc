"""Walks through a JSON document one member at a time, so that it is never in memory whole."""

import json
import re
from collections.abc import Iterator
from typing import Any, TextIO

from recsub.read import limits
from recsub.read.files.text import Text
from recsub.read.files.unpack import damaged
from recsub.read.tables.table import Numeral

DECODER = json.JSONDecoder(parse_float=Numeral, parse_int=Numeral, strict=False)
_SPACE = re.compile(r"(?:\s+|(?://|```)[^\n]*)*")
_CHUNK = 2**18


class JsonStream:
    def __init__(self, text: Text, stream: TextIO) -> None:
        self.text, self.stream = text, stream
        self.buffer, self.at, self.line = "", 0, 1

    def _more(self) -> bool:
        held = len(self.buffer) - self.at
        if held > limits.LINE_CHARACTERS:
            raise self.text.too_long()
        chunk = self.stream.read(max(_CHUNK, held))
        if chunk:
            self.buffer, self.at = self.buffer[self.at :] + chunk, 0
        return bool(chunk)

    def _advance(self, to: int) -> None:
        self.line += self.buffer.count("\n", self.at, to)
        self.at = to

    def peek(self) -> str:
        """The next character that is no space, or "" at the end."""
        while True:
            space = _SPACE.match(self.buffer, self.at)
            end = space.end() if space else self.at
            if end < len(self.buffer) - 1 or not self._more():
                self._advance(end)
                return self.buffer[end : end + 1]

    def _take(self, expected: str) -> None:
        if self.peek() != expected:
            raise damaged(self.text.name, f"its JSON lacks a {expected!r} on line {self.line}")
        self.at += 1

    def value(self) -> Any:
        self.peek()
        while True:
            try:
                value, end = DECODER.raw_decode(self.buffer, self.at)
            except json.JSONDecodeError as error:
                unfinished = error.pos > len(self.buffer) - 16 or "Unterminated" in error.msg
                if unfinished and self._more():
                    continue
                line = self.line + self.buffer.count("\n", self.at, error.pos)
                raise damaged(self.text.name, f"its JSON is not valid on line {line}") from None
            # A number at the end of the buffer may go on.
            if end < len(self.buffer) - 2 or not self._more():
                self._advance(end)
                return value

    def elements(self, opening: str = "[", closing: str = "]") -> Iterator[int]:
        """Stops before each element of an array, giving its line. The caller reads the element."""
        self._take(opening)
        while self.peek() != closing:
            yield self.line
            if self.peek() != closing:
                self._take(",")
        self._take(closing)

    def keys(self) -> Iterator[str]:
        """Stops after each key of an object. The caller reads its value."""
        for _ in self.elements("{", "}"):
            name = self.value()
            self._take(":")
            yield str(name)
