-- PostgreSQL. One row: the merchant's release. Parameters: merchant, release, date, checksum.
INSERT INTO {releases} (merchant, release, date, checksum)
VALUES (%(merchant)s, %(release)s, %(date)s, %(checksum)s)
ON CONFLICT (merchant) DO UPDATE
SET release = excluded.release, date = excluded.date, checksum = excluded.checksum
