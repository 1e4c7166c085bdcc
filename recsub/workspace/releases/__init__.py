"""The runs and releases of a merchant: recording, revising, publishing and pruning them."""
