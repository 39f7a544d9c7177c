"""Serves a database."""
