"""The layouts that a table can have. Each is one module, which proposes readings and reads."""

from validator.tables.layouts import gmt, long, matrix, matrix_across, one_list, rows, wide

LAYOUTS = [
    gmt.LAYOUT,
    matrix_across.LAYOUT,
    matrix.LAYOUT,
    rows.LAYOUT,
    wide.LAYOUT,
    long.LAYOUT,
    one_list.LAYOUT,
]
"""In the order in which their readings are offered. The order decides nothing else."""
