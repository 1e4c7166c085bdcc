-- PostgreSQL. One row: whether the table holds this release.
-- Parameters: merchant, release, checksum, links.
SELECT
    EXISTS (
        SELECT FROM {releases}
        WHERE merchant = %(merchant)s AND release = %(release)s AND checksum = %(checksum)s
    )
    AND (SELECT count(*) FROM {links} WHERE merchant = %(merchant)s) = %(links)s
