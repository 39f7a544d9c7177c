"""A strict GitHub on loopback, with faults on demand. Commits come from a real git repository.

It keeps to what GitHub documents: permissions, page sizes, size limits, drafts that share a tag, asset names
that clash, and a second host for uploads.
What a careful client never does is listed in `complaints`, and so is every request and reply that does not fit
GitHub's OpenAPI description.
"""

from support.fake_github.routing import (
    BOT,
    FAULTS,
    JOB_TOKEN,
    READ_TOKEN,
    REPO,
    RETRY_AFTER,
    WRITE_TOKEN,
    Refusal,
    token_for,
)
from support.fake_github.server import FakeGitHub

__all__ = [
    "BOT",
    "FAULTS",
    "JOB_TOKEN",
    "READ_TOKEN",
    "REPO",
    "RETRY_AFTER",
    "WRITE_TOKEN",
    "FakeGitHub",
    "Refusal",
    "token_for",
]
