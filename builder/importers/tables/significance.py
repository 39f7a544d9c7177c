"""Warns where a table's own p-values say that some genes of a set do not belong in it."""

import re
import shlex
from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc

from builder.importers.tables.body import Account, Body
from builder.importers.tables.keep import Condition, as_number
from validator.core.quoting import count
from validator.io.cells import Texts, matching

_ADJUSTED = re.compile(
    r"(?i)fdr|q[\W_]?val(ue)?|p[\W_]?(val(ue)?s?[\W_]?)?adj(ust(ed)?)?"
    r"|adj(usted)?[\W_]*p([\W_]?val(ue)?)?"
)
_PLAIN = re.compile(r"(?i)p([\W_]?val(ue)?s?)?")
_USUAL_LIMIT = 0.05


def warn_of_insignificant_rows(
    body: Body, positions: Sequence[int], conditions: Sequence[str], account: Account
) -> None:
    """Looks for p-values in these columns. A user who selects by one has chosen a limit."""
    tests = [at for kind in (_ADJUSTED, _PLAIN) for at in positions if _is_headed(body, at, kind)]
    if not tests or any(body.position_of(Condition.parse(c).column) in tests for c in conditions):
        return
    if rows := _count_above_limit(body.column(tests[0])):
        flag = shlex.quote(f"{body.flag_value(tests[0])}<{_USUAL_LIMIT}")
        account.warnings.append(
            f"The sets include {count(rows, 'row')} above {_USUAL_LIMIT} in "
            f"{body.label(tests[0])}. To leave such genes out, add --keep {flag}."
        )


def _is_headed(body: Body, position: int, kind: re.Pattern[str]) -> bool:
    return bool(kind.fullmatch(body.heading(position)))


def _count_above_limit(cells: Texts) -> int:
    cells = cells.filter(matching(cells, "^[0-9.]"))
    try:
        return int(pc.sum(pc.greater(cells.cast(pa.float64()), _USUAL_LIMIT)).as_py() or 0)
    except pa.ArrowInvalid:
        # Arrow is quick, but reads no decimal comma.
        return sum((as_number(cell) or 0) > _USUAL_LIMIT for cell in cells.to_pylist())
