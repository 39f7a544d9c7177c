"""Defines the failure of work that a check did not allow."""

from typing import Any

from validator.core.errors import Failure, InputError
from validator.core.report import Report


class RefusedError(Failure):
    """Nothing was done, for the reasons in `report`."""

    def __init__(self, message: str, hint: str, report: Report) -> None:
        super().__init__(message, hint)
        self.report = report
        self.status = InputError.status if report.ok else report.exit_status

    def __reduce__(self) -> tuple[Any, ...]:
        """Lets the error come back from a pool of processes, which pickles it."""
        return type(self), (self.message, self.hint, self.report)
