"""The result checks: one list, which is run on the sets of every layout, over all rows.

To add one, write a function with the decorator `result_check` in the module of its subject.
"""

from builder.convert.checks import left_out, names, sizes, species, stacked, statistics
from builder.convert.checks.declaring import Result, run_checks

__all__ = ["Result", "left_out", "names", "run_checks", "sizes", "species", "stacked", "statistics"]
