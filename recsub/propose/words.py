"""Cuts a page's texts into terms, in any language."""

import html
from dataclasses import dataclass

import polars as pl

# Two words that follow each other in a title count this much.
_PHRASE = 0.5
# As a description is cut when it is read. html.unescape fails at a number of over 4,300 digits.
_CHARACTERS = 4_000

# Scripts that have no spaces between words, or whose words carry their particles. There,
# every two letters in a row are a term.
_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}\p{Hangul}\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}ー"
_HIDDEN = r"(?is)<(?:style|script)\b.*?(?:</(?:style|script)>|$)|<!--.*?(?:-->|$)"
# The last tag may be cut off. WooCommerce writes a line break as \n.
_MARKUP = r"</?[a-zA-Z!][^<>]*(?:>|$)|https?://\S+|\\[nr]"


@dataclass(frozen=True)
class Terms:
    """Which terms are taken from a page."""

    texts: tuple[str, ...] = ("title", "description", "brand", "category", "tags")
    # In a script with spaces: the fewest letters of a word, and how many are kept, less a final s.
    shortest: int = 1
    stem: int | None = None
    phrases: bool = True


def terms(pages: pl.DataFrame, wanted: Terms) -> pl.DataFrame:
    """One row for each `term` of a page's `id`, with its weighted `count`. A term is a hash."""
    found = []
    for name in wanted.texts:
        plain = pl.DataFrame({"id": pages["id"], "text": _plain(pages[name])}).drop_nulls()
        words = _words(plain, wanted)
        found.append(words.with_columns(count=pl.lit(1.0), phrase=False))
        if name == "title" and wanted.phrases:
            phrase = pl.struct("term", after=pl.col("term").shift(-1)).hash()
            phrases = words.with_columns(term=phrase).filter(pl.col("id") == pl.col("id").shift(-1))
            found.append(phrases.with_columns(count=pl.lit(_PHRASE), phrase=True))
    return pl.concat(found).group_by("id", "term").agg(pl.sum("count"), pl.first("phrase"))


def _plain(texts: pl.Series) -> pl.Series:
    """Without HTML, case or accents."""
    texts = texts.str.head(_CHARACTERS)
    # A feed may have escaped its HTML, so this comes first.
    escaped = texts.str.contains("&", literal=True).arg_true()
    if len(escaped):
        unescaped = [html.unescape(html.unescape(text)) for text in texts.gather(escaped)]
        texts = texts.scatter(escaped, unescaped)
    texts = texts.str.replace_all(f"{_HIDDEN}|{_MARKUP}", " ")
    # Most text is ASCII, and these would take longer than all the rest.
    if len(others := (texts.str.len_bytes() != texts.str.len_chars()).arg_true()):
        bare = texts.gather(others).str.normalize("NFKD").str.replace_all(r"[\u0300-\u036f]", "")
        texts = texts.scatter(others, bare.str.normalize("NFC"))
    return texts.str.to_lowercase()


def _words(plain: pl.DataFrame, wanted: Terms) -> pl.DataFrame:
    text, term = pl.col("text"), pl.col("term")
    spaced = plain.select(
        "id", term=text.str.extract_all(rf"[\w--[_{_UNSPACED}]]{{{wanted.shortest},}}")
    )
    runs = (
        plain.filter(text.str.len_bytes() != text.str.len_chars())
        .select("id", text.str.extract_all(rf"[\w&&[{_UNSPACED}]]+"))
        .explode("text")
        .drop_nulls()
        .with_columns(start=pl.int_ranges(0, (text.str.len_chars() - 1).clip(1)))
        .explode("start")
    )
    stem = term.str.strip_suffix("s").str.slice(0, wanted.stem)
    words = [
        spaced.explode("term").drop_nulls().with_columns(stem if wanted.stem else term),
        runs.select("id", term=text.str.slice(pl.col("start"), 2)),
    ]
    return pl.concat(words).with_columns(term.hash())
