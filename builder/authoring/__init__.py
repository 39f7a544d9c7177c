"""Starts a feedstock, and changes its collections."""
