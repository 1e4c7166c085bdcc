"""Works out which ids and URLs, across a merchant's files, are the same item."""
