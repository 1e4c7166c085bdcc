"""Renders a template into one self-contained HTML file."""

import os
import re
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from recsub.charts.axis import number, percent
from recsub.charts.frame import tag

_HERE = Path(__file__).parent
_LONGEST_URL = 1000


def clip(value: object, letters: int = 200) -> str:
    """Users' text can be of any length, and a page must stay small."""
    text = str(value)
    return text if len(text) <= letters else text[: letters - 1] + "…"


def prose(message: str, letters: int = 1500) -> Markup:
    """One of recsub's messages, with its `commands` set as code."""
    parts = re.split(r"`([^`]+)`", clip(message, letters))
    return Markup().join(tag("code", part) if i % 2 else part for i, part in enumerate(parts))


def link(text: str, url: str | None) -> Markup:
    """Only an http(s) URL becomes a link."""
    if url and len(url) <= _LONGEST_URL and re.match(r"https?://[^\s/]", url, re.IGNORECASE):
        return tag("a", text, href=url, rel="noopener noreferrer")
    return Markup.escape(text)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_HERE.parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        # A template is rendered once, so folding its constants costs more than it saves.
        optimized=False,
    )
    environment.filters |= {each.__name__: each for each in (number, percent, clip, prose, link)}
    environment.globals["style"] = Markup((_HERE / "page.css").read_text(encoding="utf-8"))
    return environment


def prepare_page(template: str) -> None:
    """Compile a template, and the others in its folder, ahead of `write_page`."""
    for path in (_HERE.parent / template).parent.glob("*.html"):
        _environment().get_template(path.relative_to(_HERE.parent).as_posix())


def write_page(path: Path, template: str, /, **values: object) -> None:
    """Replace `path` in one step. `template` is a path in the package, as `report/run.html`."""
    html = _environment().get_template(template).render(**values)
    path.parent.mkdir(parents=True, exist_ok=True)
    # Several merchants' runs can write the workspace's index at once.
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}")
    try:
        draft.write_text(html, encoding="utf-8", errors="replace")
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
