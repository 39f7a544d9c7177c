"""Reads a GMT file from cells to gene sets, and tells which layout a table has."""
