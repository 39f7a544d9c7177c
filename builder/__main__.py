"""Runs `feedstock` as `python -m builder`."""

from builder.cli.main import feedstock

feedstock()
