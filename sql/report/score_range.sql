-- One row: the scores between which all but the outermost links lie.
SELECT ends[1] AS low, ends[2] AS high
FROM (SELECT quantile_disc(score, [0.01, 0.99]) AS ends FROM release_links)
