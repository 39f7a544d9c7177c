"""Writes a gesel database, all or nothing."""
