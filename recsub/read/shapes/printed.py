"""Parses a list that a program printed into a cell: JSON, Python, NumPy, Spark, R, SQL or PHP."""

import ast
import re
from collections.abc import Iterator
from typing import Any

from recsub.read import limits
from recsub.read.files.json_stream import DECODER
from recsub.read.tables.table import Numeral

_CLOSING = {"[": "]", "(": ")", "{": "}"}
_MAKERS = (
    r"(?:np\.|numpy\.)\w+|array|ARRAY|Array|WrappedArray|ArraySeq|ArrayBuffer|List|list|Seq|Vector"
    r"|Map|Row|set|frozenset|tensor|Decimal|c"
)
_START = re.compile(rf"\s*(?:(?:{_MAKERS})?[\[({{]|a:\d+:\{{)")
_QUOTED = r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'"""
_NUMBER = r"[-+]?(?:\d+[.,]?\d*|\.\d+)(?:[eE][-+]?\d+)?"
_SCORED = re.compile(
    rf"(.+?)\s*(?:(?:[:=]|->|=>)\s*({_NUMBER}|(?i:nan|-?inf))|\(({_NUMBER}%?)\)|\|(0\.\d+|1\.0+))"
)
_TYPED = re.compile(r"-?\d+(\.\d*)?([eE][-+]?\d+)?")


def _tokens(separators: str) -> re.Pattern[str]:
    # A colon or an equals sign ends a key only where it cannot be part of an id.
    return re.compile(
        rf"\s*(?:(?P<open>(?:{_MAKERS})?[\[({{])|(?P<close>[\])}}])|[ub]?(?P<quoted>{_QUOTED})"
        rf"|(?P<key>->|=>|[:=])|(?P<gap>[,;|])"
        rf"|(?P<bare>(?:(?!->|: )[^\[\](){{}}={separators}])+))",
        re.DOTALL,
    )


_BY_COMMAS, _BY_SPACES = _tokens(","), _tokens(r"\s,;|")


def split_score(entry: str) -> tuple[str, str] | None:
    """`a:0.9`, `a=0.9` or `a (0.9)` as an id and a score."""
    found = _SCORED.fullmatch(entry.strip()) if len(entry) < limits.ID_CHARACTERS else None
    return (found[1], found[2] or found[3] or found[4]) if found else None


def is_printed(cell: str) -> bool:
    if len(cell) > 2 and cell[0] == cell[-1] and cell[0] in "'\"":
        return True
    return bool(_START.match(cell)) and (cell.rstrip().endswith(("]", ")", "}")) or cell[0] in "[{")


def parse(cell: str) -> Any:
    """Lists, mappings and text. Numbers keep their spelling. Raises ValueError."""
    cell = cell.strip()
    if cell.startswith("a:"):
        return [a or b for a, b in re.findall(r'i:\d+;(?:i:(\d+)|s:\d+:"(.*?)");', cell)]
    try:
        return DECODER.decode(cell)
    except (ValueError, RecursionError):
        pass
    pattern = _BY_COMMAS if "," in re.sub(_QUOTED, "", cell) else _BY_SPACES
    tokens = _scan(pattern, re.sub(r",\s*dtype=[^()]*\)", ")", cell))
    values = _group(tokens, "", 0)
    # Quoted ids and pairs may come without brackets around them all.
    if cell[0] in "'\"" or (cell[0] == "(" and len(values) > 1):
        return values
    if len(values) != 1 or not isinstance(values, list):
        raise ValueError("unreadable list")
    return values[0]


def _scan(pattern: re.Pattern[str], cell: str) -> Iterator[tuple[str, str]]:
    at = 0
    while token := pattern.match(cell, at):
        at = token.end()
        yield str(token.lastgroup), token[str(token.lastgroup)]


def _group(tokens: Iterator[tuple[str, str]], closing: str, depth: int) -> Any:
    """The values up to a closing bracket, as a mapping if they have keys."""
    if depth > limits.NESTING:
        raise ValueError("list nested too deep")
    values: list[Any] = []
    keyed = False
    for kind, token in tokens:
        if kind == "close":
            if token != closing:
                raise ValueError("unreadable list")
            break
        if kind == "open":
            inner = _group(tokens, _CLOSING[token[-1]], depth + 1)
            wraps = len(token) > 1 and isinstance(inner, list) and len(inner) == 1
            is_wrapper = token.startswith(
                ("np", "numpy", "Decimal", "array(", "tensor", "set", "frozen")
            )
            values.append(inner[0] if wraps and is_wrapper else inner)
        elif kind == "key":
            keyed = True
        elif kind != "gap":
            values.append(_unquoted(token) if kind == "quoted" else _bare(token.strip()))
    else:
        if closing:
            raise ValueError("list cut short")
    if not keyed:
        return values
    if len(values) % 2 or not all(isinstance(name, str) for name in values[::2]):
        raise ValueError("unreadable list")
    return dict(zip(values[::2], values[1::2], strict=True))


def _unquoted(token: str) -> str:
    try:
        return str(ast.literal_eval(token)) if "\\" in token else token[1:-1]
    except (SyntaxError, ValueError):
        raise ValueError("unreadable list") from None


def _bare(token: str) -> str:
    if token in ("...", "…") or token.startswith("... "):
        raise ValueError("list cut short")
    return Numeral(token) if _TYPED.fullmatch(token) else token
