"""Matches the ids and URLs that a file or a person gives to pages, the most exact way first."""

import duckdb
from duckdb import DuckDBPyConnection

from recsub import sql
from recsub.errors import ConfigError
from recsub.settings.exports import ExportSettings


def has_items(db: DuckDBPyConnection) -> bool:
    return bool(sql.row(db, "read/has_items")["found"])


def define_macros(db: DuckDBPyConnection) -> None:
    sql.run(db, "read/macros")
    sql.run(db, "identify/macros")


def match_pages(db: DuckDBPyConnection, settings: ExportSettings, *, mostly_ids: bool) -> None:
    """From `export_pages`, which are no page's very id, make `export_matches`.

    Among pages that are `mostly_ids`, one that is neither an id nor a URL is some other product.
    It reads `ids`, `catalog` and `aliases`.
    """
    sql.run(db, "match/start")
    try:
        _match(db, settings, mostly_ids)
    finally:
        sql.run(db, "match/clean_up")


def _match(db: DuckDBPyConnection, settings: ExportSettings, mostly_ids: bool) -> None:
    def worth_a_round() -> bool:
        left = sql.row(db, "match/left")
        return bool(left["urls" if mostly_ids else "pages"])

    def play(name: str, **values: object) -> None:
        sql.run(db, f"match/{name}", **values)
        sql.run(db, "match/decide")

    if pattern := settings.url_pattern:
        try:
            sql.run(db, "match/try_pattern", pattern=pattern)
        except (duckdb.InvalidInputException, duckdb.BinderException) as error:
            raise ConfigError(f"url_pattern {pattern!r} is not in RE2's syntax: {error}") from None
    if not sql.row(db, "match/left")["pages"]:
        return
    play("by_id")
    if pattern:
        play("by_pattern", pattern=pattern)
    if not worth_a_round():
        return
    sql.run(db, "match/urls")
    known = sql.row(db, "match/known")
    for name in ("by_url", "by_path") if known["urls"] else ():
        play(name, hosts=known["hosts"], merge_ids=settings.merge_ids)
        if not worth_a_round():
            return
    if not pattern:
        play("by_part", mostly_ids=mostly_ids)


def _matches(db: DuckDBPyConnection, pages: list[str], settings: ExportSettings) -> list[int]:
    exact = [row["id"] for row in sql.rows(db, "match/exact", pages=pages)]
    sql.run(db, "match/given_pages", pages=pages)
    match_pages(db, settings, mostly_ids=len(exact) * 2 > len(set(pages)))
    return exact + [row["id"] for row in sql.rows(db, "match/matched")]


def count_matches(db: DuckDBPyConnection, pages: list[str], settings: ExportSettings) -> int:
    """How many pages a sample of cells matches. With no items, how many of them are paths."""
    if not has_items(db):
        return sum(page.startswith(("/", "http")) for page in pages)
    return len(
        set(_matches(db, [page.encode(errors="replace").decode() for page in pages], settings))
    )


def match_item(db: DuckDBPyConnection, page: str, settings: ExportSettings) -> str | None:
    """The id that names the one page that an id or URL stands for."""
    define_macros(db)
    try:
        found = _matches(db, [page], settings)
    finally:
        sql.run(db, "read/clean_up")
    return str(sql.row(db, "match/name", id=found[0])["item"]) if found else None
