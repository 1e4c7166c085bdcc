"""Chooses related-product links so that a shop's long tail can be reached."""
