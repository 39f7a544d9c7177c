"""Converts tables, workbooks and JSON. `pipeline.convert` is the way in."""
