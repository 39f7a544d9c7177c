"""Builds, verifies and releases gesel databases. Every module here is private."""
