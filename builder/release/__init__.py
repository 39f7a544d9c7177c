"""Turns a verified database folder into a GitHub release, and watches its sources."""
