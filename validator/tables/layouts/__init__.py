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

SHEETS, JSON = "sheets", "json"
"""These two say what holds the tables, and are spelled like layouts."""

DESCRIPTIONS = {layout.name: layout.description for layout in LAYOUTS} | {
    SHEETS: "a sheet for each set",
    JSON: "its sets as JSON",
}
"""By each value that --layout takes."""
