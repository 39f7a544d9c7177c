"""Commits a checked submission to a branch through GitHub's API, and opens its pull request."""

import base64
import re
from itertools import takewhile
from pathlib import Path, PurePosixPath

from github import GithubException, InputGitAuthor, InputGitTreeElement

from builder.submissions.record import ChangedFile, Submission
from builder.submissions.wording import pull_request_text
from validator.bot.event import EventIssue, User
from validator.core.errors import InputError
from validator.core.quoting import quote_path
from validator.io.commit import commit_files
from validator.io.github import GitHub, Unsettled, comes_from

CHECK_AGAIN = "Comment /recheck, read the new answer, and then comment /accept again."
# A data file in a folder, and no part of its path hidden, such as ".github" or "..".
_NEW_FILE = re.compile(r"(\w[\w .-]*/)+\w[\w.-]*\.(json|gmt|gmt\.(gz|zip|bz2|xz))")


def branch_of(issue: int) -> str:
    """Returns the name of an issue's branch."""
    return f"feedstock-submission-{issue}"


def find_pull(github: GitHub, issue: EventIssue) -> int | None:
    """Returns the number of the pull request that was opened for an issue, even if it is closed."""
    return github.retry("list pull requests", lambda: _listed_pull(github, issue))


def _listed_pull(github: GitHub, issue: EventIssue) -> int | None:
    repo = github.repo
    # Only those since the issue was opened are read: a feedstock can have thousands.
    listed = repo.get_pulls(state="all", sort="created", direction="desc")
    since = takewhile(lambda pull: pull.created_at >= issue.created_at, listed)
    ours = [pull for pull in since if comes_from(pull, repo.full_name, branch_of(issue.number))]
    still_open = [pull for pull in ours if pull.state == "open"]
    return (still_open or ours)[0].number if ours else None


def open_pull(
    github: GitHub, submission: Submission, manifest: Path, issue: EventIssue, maintainer: User
) -> int:
    """Opens the pull request on top of the default branch as it is now, and returns its number."""
    repo, author, branch = github.repo, issue.user, branch_of(issue.number)
    tip = github.retry(
        "read the default branch",
        lambda: repo.get_git_ref(f"heads/{repo.default_branch}").object.sha,
    )
    present = {path: blob.sha for path, blob in commit_files(github, tip).items()}
    for file in submission.files:
        _require_allowed(file, manifest, present)
    # The contributor's own words stay out of it, since GitHub obeys "[skip ci]" and "fixes #1".
    title = f"Add the collection of issue #{issue.number}"
    commit = _commit(github, submission.files, tip, title, author)
    github.retry("create the branch", lambda: _point_branch(github, branch, commit))
    text = pull_request_text(submission, author.login, maintainer.login)
    return github.retry("open the pull request", lambda: _create(github, issue, title, text))


def _require_allowed(file: ChangedFile, manifest: Path, present: dict[str, str]) -> None:
    """Refuses all but the manifest and new data files. The record's job read a stranger's file."""
    path = PurePosixPath(file.path)
    is_new_data = (
        file.replaces is None
        and _NEW_FILE.fullmatch(file.path)
        and path.is_relative_to(manifest.parent.as_posix())
        and not any(str(folder) in present for folder in path.parents)
        and not any(other.startswith(f"{file.path}/") for other in present)
    )
    if file.path != manifest.as_posix() and not is_new_data:
        raise InputError(
            f"The check wants to write {quote_path(file.path)}, which a submission may not.",
            "Add this collection by hand with feedstock add, and please report this.",
        )
    if present.get(file.path) != file.replaces:
        raise InputError(
            f"{quote_path(file.path)} has changed on the default branch since the check.",
            CHECK_AGAIN,
        )


def _commit(github: GitHub, files: list[ChangedFile], tip: str, message: str, author: User) -> str:
    """Makes the commit. Repeating any of these writes leaves only objects that nothing names."""
    repo = github.repo
    parent = github.retry("read a commit", lambda: repo.get_git_commit(tip))
    elements = [_uploaded(github, file) for file in files]
    tree = github.retry("create a tree", lambda: repo.create_git_tree(elements, parent.tree))
    credit = InputGitAuthor(author.login, f"{author.id}+{author.login}@users.noreply.github.com")
    return github.retry(
        "create a commit", lambda: repo.create_git_commit(message, tree, [parent], credit).sha
    )


def _uploaded(github: GitHub, file: ChangedFile) -> InputGitTreeElement:
    content = base64.b64encode(file.data).decode()
    blob = github.retry("upload a file", lambda: github.repo.create_git_blob(content, "base64"))
    return InputGitTreeElement(file.path, "100644", "blob", sha=blob.sha)


def _point_branch(github: GitHub, branch: str, commit: str) -> None:
    """Creates the branch, or moves one that an earlier try left without a pull request."""
    name = f"refs/heads/{branch}"
    for ref in github.repo.get_git_matching_refs(f"heads/{branch}"):
        if ref.ref == name:
            ref.edit(commit, force=True)
            return
    github.repo.create_git_ref(name, commit)


def _create(github: GitHub, issue: EventIssue, title: str, text: str) -> int:
    repo = github.repo
    if number := _listed_pull(github, issue):
        return number
    try:
        return repo.create_pull(
            repo.default_branch, branch_of(issue.number), title=title, body=text
        ).number
    except GithubException as error:
        if error.status == 422 and "already exists" in str(error.data):
            raise Unsettled("it has one that it does not list yet") from None
        if error.status == 403 and "not permitted to create" in str(error.data):
            raise InputError(
                "This repository does not let workflows open pull requests.",
                'Under Settings, Actions, General, turn on "Allow GitHub Actions to create and '
                'approve pull requests". If it is greyed out, turn it on for the organisation '
                "first. Then comment /accept again.",
            ) from None
        raise
