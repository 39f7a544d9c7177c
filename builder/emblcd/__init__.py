"""Writes EMBOSS's EMBLCD: a flat file with sorted indexes that are searched where they lie."""
