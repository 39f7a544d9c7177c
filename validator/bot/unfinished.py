"""Makes the report that stands in for a check without a result."""

from validator.core.errors import ServiceError
from validator.core.report import PullRequest, Report, failed_report


def unfinished_report(
    manifest: str, number: int, commit: str, failure: ServiceError | None = None
) -> Report:
    """Returns the report of a check that broke down, or has not finished yet."""
    failure = failure or ServiceError(
        "The check stopped before it had a result.",
        "A maintainer can see why in the log of the Bot workflow.",
    )
    about = PullRequest(number=number, commit=commit)
    return failed_report(failure, None, manifest).model_copy(update={"pull_request": about})
