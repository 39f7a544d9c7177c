"""Keeps a feedstock's set-up in order: upgrades its files, and checks its settings on GitHub."""
