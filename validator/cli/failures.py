"""Puts any exception into words that say what happened and what to do next."""

from validator.core.errors import Failure, ServiceError
from validator.core.quoting import quote, quote_path
from validator.io.full_disk import NO_ROOM


def as_failure(error: Exception) -> Failure:
    """Returns the failure that explains `error`. One that we did not expect is called a bug."""
    if isinstance(error, Failure):
        return error
    if isinstance(error, MemoryError):
        return ServiceError(
            "This machine ran out of memory.", "Build one species at a time, or use a larger one."
        )
    if isinstance(error, OSError) and error.strerror:
        where = f" at {quote_path(error.filename)}" if error.filename else ""
        if error.errno in NO_ROOM:
            return ServiceError(f"{error.strerror}{where}.", "Free some disk space.")
        # Python words a full disk this way, if it meets it while it looks for a temporary folder.
        if error.strerror.startswith("No usable temporary directory"):
            hint = "Free some disk space, or set TMPDIR to a folder that you may write to."
            return ServiceError("No temporary file can be written.", hint)
        return ServiceError(f"{error.strerror}{where}.", "Check the path and its permissions.")
    return ServiceError(
        f"gesel-feedstock failed unexpectedly, with {type(error).__name__}: {quote(error, 300)}.",
        "This is a bug. Please report it, with what FEEDSTOCK_TRACEBACK=1 prints.",
    )
