"""Decides how a table holds its gene sets.

    rows -> Profile -> Candidates -> Reading -> Members

`validate` uses this to name the layout of what is no GMT file, and `builder.convert` to read it.
"""
