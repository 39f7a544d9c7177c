"""The result checks: one list, which is run on the sets of every layout, over all rows.

To add one, write a function with the decorator `result_check` in the module of its subject.
"""

from builder.convert.checks import left_out, names, species, stacked, statistics
from builder.convert.checks.declaring import run_checks

__all__ = ["left_out", "names", "run_checks", "species", "stacked", "statistics"]
