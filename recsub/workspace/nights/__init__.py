"""One merchant's run for one date, and the earlier nights that it is judged against."""
