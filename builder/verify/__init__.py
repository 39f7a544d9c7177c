"""Checks any gesel database against the format.

This package imports nothing else from the project, so a mistake in the writer cannot hide by being
made here too.
"""
