"""What the parts of the fake share: routes, tokens and refusals."""

import re
import zlib

REPO, BOT = "lab/feedstock", "github-actions[bot]"
READ_TOKEN, WRITE_TOKEN = "read-token", "write-token"
JOB_TOKEN = "job-token"
"""Stands for the fake's `job_token`, which a test changes from job to job."""
FAULTS = ("502 before", "502 after", "rate limit", "dropped before", "dropped after")
RETRY_AFTER = 47
ROUTES = []


class Refusal(Exception):
    def __init__(self, status, message, headers=None, **more):
        self.status, self.body, self.headers = status, {"message": message, **more}, headers or {}


def token_for(permissions):
    """The Actions token of a job with this permissions block."""
    return "job." + ".".join(f"{scope}_{level}" for scope, level in permissions.items())


def allows(token, needs):
    """`needs` is like "issues:write", or several such of which one is enough. Without a token, all can be read."""
    if token == WRITE_TOKEN or not needs:
        return True
    wanted = [need.split(":") for need in needs.split()]
    if not token.startswith("job."):
        return any(level == "read" for _, level in wanted)
    granted = dict(grant.split("_") for grant in token.split(".")[1:] if grant)
    return any(granted.get(scope) in (level, "write") for scope, level in wanted)


def route(method, pattern, needs, status=None):
    """Makes a method of the fake the answer to a request. `needs` names the permission that GitHub asks for.

    `status` is that of success, where it is not the method's usual one.
    """

    def register(function):
        function.status = status or {"POST": 201, "DELETE": 204}.get(method, 200)
        ROUTES.append((method, re.compile(f"/repos/{REPO}{pattern}"), needs, function))
        return function

    return register


def user(login):
    return {"login": login, "id": zlib.crc32(login.encode())}


def one(items, key, value):
    for item in items:
        if str(item[key]) == value:
            return item
    raise Refusal(404, "Not Found")


def within(text, most):
    if len(text) > most:
        raise Refusal(422, "Validation Failed", errors=[{"message": f"too long (maximum is {most} characters)"}])
    return text
