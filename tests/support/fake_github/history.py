"""The history of a file, which comes from real git. An author's account is the name in the commit."""

import re

from support.commands import git
from support.fake_github.routing import REPO, route
from support.fake_github.server import FakeGitHub


@route("GET", "/commits", "contents:read")
def _commits(fake, query):
    log = git(fake.repository, "log", "--format=%H,%P,%an", query["sha"], "--", query["path"])
    return [
        {
            "sha": sha,
            "url": f"{fake.base}/commits/{sha}",
            "parents": [{"sha": parent} for parent in parents.split()],
            "author": {"login": name},
        }
        for sha, parents, name in (line.split(",", 2) for line in log.splitlines())
    ]


@route("GET", r"/commits/(\w+)/pulls", "pull-requests:read")
def _pulls_of_commit(fake, _, sha):
    return [pull for pull in fake.pulls if pull.get("merge_commit_sha") == sha]


def squash(fake, pull):
    """Merges a pull request as one commit by whoever opened it. Returns that commit, and leaves the work tree on it."""
    head, base, login = pull["head"], pull["base"]["ref"], pull["user"]["login"]
    if head["repo"] == {"full_name": REPO}:
        head["sha"] = fake.branches().get(head["ref"], head["sha"])
    tree = git(fake.repository, "merge-tree", "--write-tree", base, head["sha"])
    people = {"GIT_AUTHOR_NAME": login, "GIT_AUTHOR_EMAIL": "opener@example.org"}
    people |= {"GIT_COMMITTER_NAME": "GitHub", "GIT_COMMITTER_EMAIL": "github@example.org"}
    message = f"{pull.get('title', 'Change')} (#{pull['number']})"
    sha = fake._plumbing("commit-tree", tree, "-p", base, "-m", message, **people)
    git(fake.repository, "checkout", "--quiet", base)
    git(fake.repository, "merge", "--quiet", "--ff-only", sha)
    pull |= {"state": "closed", "merged_at": fake.now(), "merge_commit_sha": sha}
    for issue in fake.issues:
        if re.search(rf"Closes #{issue['number']}\b", pull.get("body", "")):
            issue["state"] = "closed"
    return sha


FakeGitHub.squash = squash
