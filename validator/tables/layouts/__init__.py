"""The layouts that a table can have. Each is one module, which proposes readings and reads."""

from validator.tables.layouts import gmt, long, matrix, one_list, rows, wide

LAYOUTS = [gmt.LAYOUT, matrix.ACROSS, *(one.LAYOUT for one in (matrix, rows, wide, long, one_list))]
"""In the order in which their readings are offered. The order decides nothing else."""
