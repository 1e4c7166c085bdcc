-- Macros for a catalog's cells. No parameters.

-- A cell without the spaces around it, or NULL if it is empty.
CREATE OR REPLACE TEMP MACRO filled(cell) AS nullif(CASE
    WHEN cell >= '!' AND cell < '~' AND NOT suffix(cell, ' ') AND NOT suffix(cell, chr(160))
        THEN cell
    ELSE trim(cell)
END, '');

-- The entries of a list in a cell. A separator after a backslash is text.
CREATE OR REPLACE TEMP MACRO listed_in(cell, separator) AS list_filter(
    list_transform(string_split(replace(cell, '\' || separator, chr(31)), separator),
        lambda entry: replace(trim(entry), chr(31), separator)),
    lambda entry: entry <> '');

-- A feed's link without what would book a click inside the shop to a campaign.
CREATE OR REPLACE TEMP MACRO untracked(url) AS if(contains(url, '?'), regexp_replace(
    regexp_replace(
        url, '(?i)([?&])(?:(?:utm_\w+|gclid|srsltid|fbclid|msclkid)=[^&#]*&?)+', '\1', 'g'),
    '[?&](#|$)', '\1'), url);

-- What a shop makes of a lowercase name for its URL. Only Latin letters lose their accents.
CREATE OR REPLACE TEMP MACRO slug_of(name) AS nullif(trim(regexp_replace(
    regexp_replace(
        if(regexp_matches(name, '[^\P{L}\p{Latin}]'), name, strip_accents(translate(
            replace(replace(replace(name, 'ß', 'ss'), 'æ', 'ae'), 'œ', 'oe'), 'øłđı×', 'oldix'))),
        '<[^>]*>|&#?\w+;|[^\pL\pM\pN_\s\x{a0}./–—-]', '', 'g'),
    '[\s\x{a0}./–—-]+', '-', 'g'), '-'), '')
