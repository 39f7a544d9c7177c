"""Reaches one repository through PyGithub, with our own retries.

PyGithub's default is to repeat any failed request, and a POST that failed may well have taken
effect. So its retries are off. What is repeated here is a whole step, which first looks at what is
there.
"""

import logging
import math
import os
import re
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from json import JSONDecodeError
from time import monotonic, sleep, time
from typing import TypeVar
from urllib.parse import urlsplit

import requests
from github import Auth, Github, GithubException
from github.GitRelease import GitRelease
from github.GitReleaseAsset import GitReleaseAsset
from github.Issue import Issue
from github.IssueComment import IssueComment
from github.PullRequest import PullRequest
from github.Repository import Repository

from validator.core.errors import InputError, ServiceError
from validator.core.quoting import quote
from validator.io.http_failures import seconds_to_wait

TIMEOUT_SECONDS = 120
_TRIES = 6
_LONGEST_WAIT_SECONDS = 3700
# GitHub allows 80 and 500. The bot's writes count towards them too.
_WRITES_A_MINUTE = 75
_WRITES_AN_HOUR = 450
# A limit that names no end is waited out for 1, 2, 4 ... 32 minutes, which outlasts an hourly one.
_FIRST_LIMIT_WAIT_SECONDS = 60
_LIMIT_WAITS = 6

_Result = TypeVar("_Result")
_log = logging.getLogger(__name__)


class Refused(ServiceError):
    """GitHub understood, and said no."""

    def __init__(self, doing: str, error: GithubException) -> None:
        hints = {
            401: "Set GITHUB_TOKEN to a valid token.",
            403: "Give the token, or the job's permissions block, the right to do this.",
            404: "Check --repo and any number given, and that the token has the right to do this.",
        }
        super().__init__(
            f"GitHub refused to {doing}, with status {error.status}: {_reason(error)}.",
            hints.get(
                error.status, "Run the command again. If it is refused again, please report it."
            ),
        )
        self.http_status = error.status


class RateLimited(ServiceError):
    """GitHub's rate limit is reached, and the command does not wait for its end."""

    def __init__(self, seconds: float, has_token: bool) -> None:
        hint = f"Run the command again in {max(1, math.ceil(seconds / 60))} min."
        if not has_token:
            hint += " Or set GITHUB_TOKEN to what gh auth token prints, which raises the limit."
        super().__init__("GitHub's rate limit is reached.", hint)


class Unsettled(Exception):
    """A step found something else than it had just written, and wants to be run again."""


@dataclass
class GitHub:
    """One repository, and the token to reach it with."""

    name: str
    url: str
    token: str | None
    waits_out_limits: bool = True
    _writes: deque[float] = field(default_factory=lambda: deque(maxlen=_WRITES_AN_HOUR))

    @classmethod
    def from_environment(
        cls, name: str, need_token: bool = True, waits_out_limits: bool = True
    ) -> "GitHub":
        """Takes the API's address from GITHUB_API_URL, and the token from GITHUB_TOKEN."""
        url = os.environ.get("GITHUB_API_URL", "").strip() or "https://api.github.com"
        token = os.environ.get("GITHUB_TOKEN", "").strip() or None
        if not re.match(r"https?://[^/]", url):
            raise InputError(
                f"GITHUB_API_URL is {quote(url)}, which is no http(s) link.", "Correct or unset it."
            )
        if (need_token and not token) or (token and not re.fullmatch("[!-~]+", token)):
            hint = (
                "In a workflow, set it to ${{ github.token }}. "
                "By hand, set that environment variable to what gh auth token prints."
            )
            raise InputError("GITHUB_TOKEN is not set to a token.", hint)
        return cls(name, url.rstrip("/"), token, waits_out_limits)

    def _client(self, url: str) -> Github:
        return Github(
            auth=Auth.Token(self.token) if self.token else None,
            base_url=url,
            timeout=TIMEOUT_SECONDS,
            per_page=100,
            retry=None,
            seconds_between_requests=None,
            seconds_between_writes=None,
        )

    @cached_property
    def repo(self) -> Repository:
        """The repository, fetched on first use."""
        return self.retry(
            f"read the repository {self.name}", lambda: self._client(self.url).get_repo(self.name)
        )

    def for_uploads(self, release: GitRelease) -> GitRelease:
        """Returns the release with a client for the host that takes uploads.

        PyGithub sets its timeout only for a client's own host.
        """
        host = urlsplit(release.upload_url)
        client = self._client(f"{host.scheme}://{host.netloc}")
        return client.create_from_raw_data(
            GitRelease, {"upload_url": release.upload_url, "url": release.url}
        )

    def pace(self) -> None:
        """Waits until another write is within both the minute's and the hour's allowance."""
        pause = 0.0
        for most, seconds in ((_WRITES_A_MINUTE, 60), (_WRITES_AN_HOUR, 3600)):
            if len(self._writes) >= most:
                pause = max(pause, self._writes[-most] + seconds - monotonic())
        if pause > 60:
            _log.info("Waiting %.0f s, to stay within GitHub's writes for an hour.", pause)
        if pause:
            sleep(pause)
        self._writes.append(monotonic())

    def download(self, asset: GitReleaseAsset) -> bytes:
        """Returns a release's file by way of the API, which serves a private repository's too."""

        def sign(request: requests.PreparedRequest) -> requests.PreparedRequest:
            if self.token:
                request.headers["Authorization"] = f"Bearer {self.token}"
            return request

        def step() -> bytes:
            # GitHub redirects to another host, to which requests does not pass the token on.
            reply = requests.get(
                f"{self.url}/repos/{self.name}/releases/assets/{asset.id}",
                headers={"Accept": "application/octet-stream"},
                auth=sign,
                timeout=TIMEOUT_SECONDS,
            )
            if reply.status_code != 200:
                headers = {name.lower(): value for name, value in reply.headers.items()}
                raise GithubException(reply.status_code, {"message": reply.text}, headers)
            if len(reply.content) != asset.size:
                raise Unsettled("what arrived is not the whole file")
            return reply.content

        return self.retry(f"send {quote(asset.name)}", step)

    def retry(self, doing: str, step: Callable[[], _Result]) -> _Result:
        """Runs `step` until it gets through.

        It must be safe to repeat after failing at any point.
        """
        failures = blind_waits = 0
        while True:
            pause, is_blind = 2.0**failures, False
            try:
                return step()
            except GithubException as error:
                limited = rate_limit_seconds(error)
                if limited is None and error.status < 500:
                    raise Refused(doing, error) from None
                if limited is not None and not self.waits_out_limits:
                    raise RateLimited(limited, bool(self.token)) from None
                pause = max(pause, limited or 0)
                is_blind = limited is not None and _stated_wait(error) is None
                trouble = (
                    f"status {error.status}" if limited is None else "its rate limit is reached"
                )
            except (requests.RequestException, JSONDecodeError) as error:
                trouble = (
                    "no answer in time"
                    if isinstance(error, requests.Timeout)
                    else "the connection failed"
                )
            except Unsettled as error:
                trouble = str(error)
            if is_blind:
                pause = _FIRST_LIMIT_WAIT_SECONDS * 2**blind_waits
                blind_waits += 1
            else:
                failures += 1
            if failures == _TRIES or blind_waits > _LIMIT_WAITS or pause > _LONGEST_WAIT_SECONDS:
                break
            _log.info("GitHub failed to %s (%s). Trying again in %.0f s.", doing, trouble, pause)
            sleep(pause)
        raise ServiceError(
            f"GitHub failed to {doing}: {trouble}.",
            "Run the command again later. It goes on where it stopped.",
        )


def _reason(error: GithubException) -> str:
    data = error.data if isinstance(error.data, dict) else {}
    return quote(" ".join(str(data[key]) for key in ("message", "errors") if data.get(key)), 300)


def rate_limit_seconds(error: GithubException) -> float | None:
    """Returns how long to wait, or None if this is no rate limit."""
    if error.status not in (403, 429):
        return None
    if (stated := _stated_wait(error)) is not None:
        return stated
    is_limit = error.status == 429 or "rate limit" in _reason(error).lower()
    return _FIRST_LIMIT_WAIT_SECONDS if is_limit else None


def _stated_wait(error: GithubException) -> float | None:
    """Returns the wait that GitHub's headers ask for, if they do."""
    headers = error.headers or {}
    if "retry-after" in headers:
        return seconds_to_wait(headers["retry-after"])
    reset = headers.get("x-ratelimit-reset", "")
    if headers.get("x-ratelimit-remaining") == "0" and reset.isdecimal():
        return int(reset) - time() + 1
    return None


def comes_from(pull: PullRequest, repository: str, branch: str) -> bool:
    """Tells whether a pull request is from that branch of the repository OWNER/NAME.

    GitHub's own filter, `head=OWNER:BRANCH`, can miss a fork that has its parent's owner or
    another name.
    """
    head = pull.head
    return bool(head.repo) and (head.repo.full_name, head.ref) == (repository, branch)


def is_ours(post: Issue | IssueComment, login: str, marker: str) -> bool:
    """Tells whether we wrote a post, by both its author and its marker.

    Anyone can type the marker, and other workflows post as the same user.
    """
    return (
        bool(post.user)
        and post.user.login.lower() == login.lower()
        and (post.body or "").startswith(marker)
    )
