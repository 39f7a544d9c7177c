"""Checks a feedstock's manifest and the files that it points to. Every module here is private."""

__version__ = "0.1.0"
