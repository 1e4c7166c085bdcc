"""The files of a release: writing, opening, comparing and verifying them."""
