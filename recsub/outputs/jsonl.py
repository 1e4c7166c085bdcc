"""One line of JSON per page, with its links in order. It carries every id as it is."""

from recsub.outputs.format import Format

JSONL = Format(file="links.jsonl", query="outputs/jsonl")
