"""How much a file may ask of the reader. Each limit is far above real use."""

LINE_CHARACTERS = 64 * 2**20
COLUMNS = 20_000
NESTING = 32
ID_CHARACTERS = 4_096

# A compressed file may grow to the allowance plus so many times its own size.
EXPANSION = 250
EXPANSION_ALLOWANCE = 32 * 2**20
ARCHIVE_DEPTH = 3
ARCHIVE_FILES = 10_000

# How much of the top of a file is studied to find its table and shape.
SAMPLE_ROWS = 1_000
SAMPLE_CHARACTERS = 2**20
