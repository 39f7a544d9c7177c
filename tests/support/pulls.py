"""Pull requests as commits of a real repository, and the events that GitHub sends about them."""

import json

from support.commands import git
from support.fake_github.routing import user


def commit(folder):
    git(folder, "add", "--all")
    git(folder, "commit", "--quiet", "--allow-empty", "--message", "Change")
    return git(folder, "rev-parse", "HEAD")


def start_repository(folder):
    git(folder, "init", "--quiet", "--initial-branch", "main")
    return commit(folder)


def run_event(pull):
    """For a fork, the list of pull requests is empty."""
    head = pull["head"]
    run = {"event": "pull_request", "head_sha": head["sha"], "head_branch": head["ref"]}
    return json.dumps({"workflow_run": run | {"head_repository": head["repo"], "pull_requests": []}})


def comment_event(pull, login, body="/recheck", association="NONE", github=None):
    """With `github`, the comment is also put on the pull request."""
    issue = {key: pull[key] for key in ("number", "state", "user", "created_at")} | {
        "pull_request": {"url": pull["url"]}
    }
    comment = {"body": body, "user": user(login), "created_at": pull["created_at"], "author_association": association}
    if github:
        comment["id"] = github.add_comment(pull["number"], body, login)["id"]
    return json.dumps({"action": "created", "issue": issue, "comment": comment})
