"""Opens containers: from a location to files, and from a file to the tables in it."""

import re
from importlib import import_module

from duckdb import DuckDBPyConnection

from recsub.errors import InputError
from recsub.read.files import parquet
from recsub.read.files.text import Text
from recsub.read.files.unpack import Part
from recsub.read.tables.table import Options, Table

# A text format's module, by how the text starts. A file's name is not trusted.
_TEXT_FORMATS = {
    "xml_feed": r"\s*<(\?xml|!|[\w:]+(\s+[\w:-]+=|\s*>\s*(<|$)))",
    "json_file": r'(\s*(//|#|```).*\n)*\s*(\{\s*("|\}|$)|\[\s*([\[{"\]]|-?\d+\s*,|$))',
    "delimited": "",
}
_UNSUPPORTED = {
    rb"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password",
    rb"%PDF": "a PDF",
    rb"ARROW1": "an Arrow file",
    rb"Obj\x01": "an Avro file",
    rb"ORC[\x00-\x1f]": "an ORC file",
    rb"\x93NUMPY|\x80[\x02-\x05]": "a NumPy or pickle file",
    rb"SQLite format|.{8}DUCK": "a database",
    rb"7z\xbc\xaf|Rar!|.{257}ustar": "a 7z, RAR or tar archive",
}


def tables_in(db: DuckDBPyConnection, part: Part, options: Options) -> list[Table]:
    """The tables in a file that is no longer packed."""
    start = part.start(512)
    if start.startswith(b"PAR1"):
        return parquet.read(db, part)
    if start.startswith(b"PK\x03\x04"):
        from recsub.read.files import workbook

        return workbook.read(part, options)
    for magic, what in _UNSUPPORTED.items():
        if re.match(magic, start, re.DOTALL):
            raise InputError(f"{part.name} is {what}. Export it as CSV, Parquet, JSON or XLSX.")
    text = Text(part, options)
    module = next(name for name, form in _TEXT_FORMATS.items() if re.match(form, text.start[:2000]))
    return list(import_module(f"{__name__}.{module}").read(text, options))
