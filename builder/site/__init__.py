"""Makes a database's search page, and serves a database."""
