"""Judges entries and their files. Each module holds the rules on one subject."""
