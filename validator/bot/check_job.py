"""Runs the job that checks a pull request. It may write nothing to GitHub."""

from collections.abc import Callable
from pathlib import Path

from validator.bot.check import check_pull
from validator.bot.merging import with_merge_finding
from validator.bot.target import find_target
from validator.bot.unfinished import unfinished_report
from validator.core.errors import Failure, ServiceError
from validator.core.report import Report
from validator.io.github import GitHub
from validator.io.report_file import save_report
from validator.manifest.feedstock import Feedstock


def check_job(
    repo: str,
    number: int | None,
    manifest_path: Path,
    out: Path,
    *,
    open_checkout: Callable[[Path], Feedstock],
    explain: Callable[[Exception], Failure],
) -> Report:
    """Checks a pull request, saves the report at `out` and returns it, or raises NothingToDo.

    If the check itself breaks down, the report says so, in the words that `explain` finds.
    """
    github = GitHub.from_environment(repo)
    out.unlink(missing_ok=True)
    pull = find_target(github, number).pull
    manifest = manifest_path.as_posix()
    # This stands if the run is killed, so that the comment can say so, and for which commit.
    save_report(unfinished_report(manifest, pull.number, pull.head.sha), out)
    try:
        report = check_pull(github, pull, open_checkout(manifest_path))
        report = with_merge_finding(github, report, pull.number, wait=False)
    except Exception as error:
        failure = explain(error)
        our_failure = ServiceError(failure.message, failure.hint)
        report = unfinished_report(manifest, pull.number, pull.head.sha, our_failure)
    save_report(report, out)
    return report
