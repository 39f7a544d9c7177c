"""Decides how a table holds its gene sets, and reads them.

    rows -> Profile -> Candidates -> Reading -> Members -> result checks

`validate` uses the first steps to refuse a table, and `add` uses all of them to convert it.
"""
