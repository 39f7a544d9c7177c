"""Adds an entry to a manifest."""
