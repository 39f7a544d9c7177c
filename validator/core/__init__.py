"""Defines what all parts share: rules, findings, fixes, locations, settings and quoting."""
