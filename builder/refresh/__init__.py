"""Fetches every source again, and writes or proposes what has changed."""
