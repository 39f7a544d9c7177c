"""Posts the verdict as a commit status, which is what a rule for merging should require.

A check run made with the Actions token joins an arbitrary suite, and can stay at "Expected".
"""

from github.CommitStatus import CommitStatus
from github.Repository import Repository

from validator.core.quoting import shortened
from validator.core.report import PullRequest, Report
from validator.io.github import GitHub, Refused
from validator.render.verdict import Verdict, totals

STATUS_NAME = "Feedstock verdict"
"""It differs from the check run's name, since a check and a status of one name must both pass."""
_MOST_CHARACTERS = 140
_STATES = {
    Verdict.PASSED: "success",
    Verdict.WARNINGS: "success",
    Verdict.NEEDS_CHANGES: "failure",
    Verdict.OUR_FAILURE: "error",
}


def post_status(repo: Repository, report: Report, about: PullRequest, *, again: bool) -> None:
    """Posts the report's verdict. Without `again`, one that stands already is not repeated."""
    verdict = Verdict.of(report)
    state = _STATES[verdict]
    url = f"{repo.html_url}/pull/{about.number}"
    description = shortened(f"{verdict.value}: {totals(report)}", _MOST_CHARACTERS)
    last = None if again else _newest(repo, about.commit)
    if last and (last.state, last.target_url, last.description) == (state, url, description):
        return
    repo.get_commit(about.commit).create_status(state, url, description, STATUS_NAME)


def repeat_status(github: GitHub, commit: str) -> None:
    """Posts a commit's status once more as it is, if it has one and the token may."""
    repo = github.repo

    def repeat() -> None:
        if last := _newest(repo, commit):
            repo.get_commit(commit).create_status(
                last.state, last.target_url or repo.html_url, last.description or "", STATUS_NAME
            )

    try:
        github.retry("post the commit status", repeat)
    except Refused as refusal:
        if refusal.http_status not in (403, 404):
            raise


def _newest(repo: Repository, commit: str) -> CommitStatus | None:
    # GitHub lists the newest first.
    statuses = repo.get_commit(commit).get_statuses()
    return next((status for status in statuses if status.context == STATUS_NAME), None)
