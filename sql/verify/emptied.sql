-- One row per page that has links, and that the shop is told to empty.
SELECT item FROM emptied SEMI JOIN links ON item = source
