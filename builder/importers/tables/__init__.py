"""Converts tables, workbooks and JSON. `convert.convert` is the way in."""
