"""The steps of a run, one per module. `recsub.pipeline` puts them in order."""
