"""Defines the record of a checked submission, which the reading job hands to those that write.

It is one file, with the bytes to commit inside it. So one checksum covers both what is shown and
what is committed, and no path in it is ever opened.
"""

import hashlib
from pathlib import Path

from pydantic import ConfigDict, Field, ValidationError

from validator.core.errors import Failure, InputError, ServiceError
from validator.core.model import Model
from validator.core.quoting import quote_path
from validator.core.report import Report, failed_report


class ChangedFile(Model):
    """A file that the pull request is to add or replace."""

    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    path: str
    data: bytes
    replaces: str | None = None
    """Git's name for the contents that it had at the check, or None for a new file."""


class Submission(Model):
    """One version of an issue, checked."""

    issue: int
    body_sha256: str
    report: Report
    fields: dict[str, str] = Field({})
    """What the form was read as, by label."""
    understood: list[str] = Field([])
    """What the conversion says of itself."""
    files: list[ChangedFile] = Field([])
    """Empty unless it passed."""

    def save(self, path: Path) -> None:
        """Writes the record as JSON."""
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(self.model_dump_json() + "\n", encoding="utf-8")

    @classmethod
    def load(cls, path: Path) -> "Submission":
        """Reads what `save` wrote."""
        try:
            return cls.model_validate_json(path.read_bytes())
        except (OSError, ValidationError):
            raise InputError(
                f"{quote_path(path)} is missing or is not a checked submission.",
                "Give the file that feedstock submission check wrote.",
            ) from None

    @property
    def sha256(self) -> str:
        """The checksum of all that is shown and committed."""
        return checksum(self.model_dump_json())


def checksum(text: str | None) -> str:
    """Returns the SHA-256 of a text. GitHub gives None for an empty body."""
    return hashlib.sha256((text or "").encode(errors="replace")).hexdigest()


def unfinished(issue: int, body: str | None, failure: Failure | None = None) -> Submission:
    """Returns the record of a check that broke down, or has not finished yet."""
    ours = ServiceError(
        failure.message if failure else "The check stopped before it had a result.",
        "A maintainer can see why in the log of the Submission workflow.",
    )
    report = failed_report(ours, None, "manifest.json")
    return Submission(issue=issue, body_sha256=checksum(body), report=report)
