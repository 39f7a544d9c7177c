"""Defines the record of a checked submission, which the reading job hands to those that write.

It is one file, with the bytes to commit inside it. So one checksum covers both what is shown and
what is committed, and no path in it is ever opened.
"""

import hashlib
import json
from pathlib import Path
from typing import Any

from pydantic import Field, ValidationError, model_validator

from builder.authoring.change import Change
from builder.convert.questions import Question
from validator.core.errors import Failure, InputError, ServiceError
from validator.core.model import Model
from validator.core.quoting import quote_path
from validator.core.report import Report, SetComparison, failed_report
from validator.io.writing import write_file


class Submission(Model):
    """One version of an issue, checked."""

    issue: int
    body_sha256: str
    """The checksum of the body, together with the replies."""
    report: Report
    change: Change | None = None
    """None unless it passed."""
    question: Question | None = None
    """With a change, it is only an offer."""
    answers: list[str] = Field([])
    """Those in force, in words."""
    lapsed: list[str] = Field([])
    """Those whose question is no longer asked."""
    understood: list[str] = Field([])
    """What the conversion says of itself."""
    edits: list[tuple[str, str, str]] = Field([])
    """Each field that a correction changes, with its old and its new value."""
    comparison: SetComparison | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_an_earlier_release(cls, data: Any) -> Any:
        """Those could only add, and their records list the files by themselves."""
        if isinstance(data, dict) and data.get("files"):
            return data | {"change": {"kind": "add", "files": data["files"]}}
        return data

    def save(self, path: Path) -> None:
        """Writes the record as JSON."""
        write_file(path, self.model_dump_json().encode() + b"\n")


def load_record(path: Path) -> tuple[Submission, str]:
    """Returns a saved record, and the checksum of all that is shown and committed."""
    try:
        text = path.read_bytes().decode().rstrip()
        return Submission.model_validate_json(text), checksum(text)
    except (OSError, UnicodeDecodeError, ValidationError):
        raise InputError(
            f"{quote_path(path)} is missing or is not a checked submission.",
            "Give the file that feedstock submission check wrote.",
        ) from None


def key_of(question: Question) -> str:
    """Returns what tells a question from any other whose options mean something else."""
    return checksum(json.dumps([question.id, [one.arguments for one in question.options]]))[:12]


def checksum(text: str | None) -> str:
    """Returns the SHA-256 of a text. GitHub gives None for an empty body."""
    return hashlib.sha256((text or "").encode(errors="replace")).hexdigest()


def unfinished(issue: int, said_sha256: str, failure: Failure | None = None) -> Submission:
    """Returns the record of a check that broke down, or has not finished yet."""
    ours = ServiceError(
        failure.message if failure else "The check stopped before it had a result.",
        "A maintainer can see why in the log of the Submission workflow.",
    )
    report = failed_report(ours, None, "manifest.json")
    return Submission(issue=issue, body_sha256=said_sha256, report=report)
