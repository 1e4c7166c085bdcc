-- PostgreSQL. Removes one merchant's links. Parameter: merchant.
DELETE FROM {links} WHERE merchant = %(merchant)s
