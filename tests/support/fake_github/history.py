"""The history of a file, which comes from real git. An author's account is the name in the commit."""

from support.commands import git
from support.fake_github.routing import route


@route("GET", "/commits", "contents:read")
def _commits(fake, query):
    log = git(fake.repository, "log", "--format=%H %an", query["sha"], "--", query["path"])
    rows = (line.split(" ", 1) for line in log.splitlines())
    return [{"sha": sha, "url": f"{fake.base}/commits/{sha}", "author": {"login": name}} for sha, name in rows]
