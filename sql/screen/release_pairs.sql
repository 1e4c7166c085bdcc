-- offers: the same rows, no longer read from `pairs`.
CREATE OR REPLACE VIEW offers AS SELECT source, target, score FROM candidates
