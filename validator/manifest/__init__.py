"""Reads, compares and edits manifests."""
