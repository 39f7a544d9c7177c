"""Commits a change to a branch through GitHub's API, and opens its pull request."""

import base64
from collections.abc import Callable

from github import GithubException, InputGitAuthor, InputGitTreeElement

from builder.authoring.change import Change, ChangedFile
from builder.proposals.boundary import require_allowed
from validator.bot.event import User
from validator.core.errors import InputError
from validator.io.commit import commit_files
from validator.io.github import GitHub, Unsettled
from validator.manifest.feedstock import Feedstock

TREE = "{tree}"
"""In a commit's message, this stands for the name of the commit's files."""


def commit_change(
    github: GitHub, feedstock: Feedstock, change: Change, message: str, author: User | None = None
) -> str:
    """Makes a commit on top of the default branch as it is now, if the change is allowed.

    Repeating any of these writes leaves only objects that nothing names.
    """
    repo = github.repo
    tip = github.retry(
        "read the default branch",
        lambda: repo.get_git_ref(f"heads/{repo.default_branch}").object.sha,
    )
    present = {path: blob.sha for path, blob in commit_files(github, tip).items()}
    require_allowed(change, feedstock, present)
    parent = github.retry("read a commit", lambda: repo.get_git_commit(tip))
    elements = [_uploaded(github, file) for file in change.files]
    tree = github.retry("create a tree", lambda: repo.create_git_tree(elements, parent.tree))
    message = message.replace(TREE, tree.sha)
    credit = []
    if author:
        email = f"{author.id}+{author.login}@users.noreply.github.com"
        credit.append(InputGitAuthor(author.login, email))
    return github.retry(
        "create a commit", lambda: repo.create_git_commit(message, tree, [parent], *credit).sha
    )


def _uploaded(github: GitHub, file: ChangedFile) -> InputGitTreeElement:
    if file.data is None:
        return InputGitTreeElement(file.path, "100644", "blob", sha=None)
    content = base64.b64encode(file.data).decode()
    blob = github.retry("upload a file", lambda: github.repo.create_git_blob(content, "base64"))
    return InputGitTreeElement(file.path, "100644", "blob", sha=blob.sha)


def point_branch(github: GitHub, branch: str, commit: str) -> None:
    """Creates the branch, or moves it."""

    def step() -> None:
        name = f"refs/heads/{branch}"
        for ref in github.repo.get_git_matching_refs(f"heads/{branch}"):
            if ref.ref == name:
                ref.edit(commit, force=True)
                return
        github.repo.create_git_ref(name, commit)

    github.retry("create the branch", step)


def open_pull(
    github: GitHub, branch: str, title: str, text: str, find: Callable[[], int | None]
) -> int:
    """Opens a branch's pull request, unless `find` gives its number. Returns that number."""

    def step() -> int:
        repo = github.repo
        try:
            return (
                find()
                or repo.create_pull(repo.default_branch, branch, title=title, body=text).number
            )
        except GithubException as error:
            if error.status == 422 and "already exists" in str(error.data):
                raise Unsettled("it has one that it does not list yet") from None
            if error.status == 403 and "not permitted to create" in str(error.data):
                raise InputError(
                    "This repository does not let workflows open pull requests.",
                    'Under Settings, Actions, General, turn on "Allow GitHub Actions to create and '
                    'approve pull requests". If it is greyed out, turn it on for the organisation '
                    "first. Then try again.",
                ) from None
            raise

    return github.retry("open the pull request", step)
