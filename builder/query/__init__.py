"""Finds sets in a built database, reading only the parts that a client would."""
