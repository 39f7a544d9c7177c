"""Converts tables of any format into named sets. `pipeline.convert` is the way in."""
