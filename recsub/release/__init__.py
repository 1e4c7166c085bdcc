"""The files of a release: its summary, and opening, moving and comparing them."""
