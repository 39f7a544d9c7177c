"""Defines the record of a change: the files to write and to delete, who asked for it, and why."""

import hashlib
from collections.abc import Iterable
from typing import Literal

from pydantic import ConfigDict

from validator.core.model import Model
from validator.manifest.manifest import Manifest
from validator.manifest.transaction import Step

Kind = Literal["add", "correct", "withdraw", "refresh", "genes"]


class ChangedFile(Model):
    """A file that is added, replaced or deleted."""

    model_config = ConfigDict(ser_json_bytes="base64", val_json_bytes="base64")

    path: str
    """From the top of the repository."""
    data: bytes | None
    """None deletes it."""
    replaces: str | None = None
    """Git's name for the contents that it had before, or None for a new file."""


class Change(Model):
    """All that a pull request is to hold. Its kind says which files it may touch."""

    kind: Kind
    files: list[ChangedFile]
    title: str = ""
    """Of the collection as it was before, or of the new one."""
    species: str = ""
    asked_by: str = ""
    why: str = ""


def changed_files(manifest: Manifest, steps: Iterable[Step]) -> list[ChangedFile]:
    """Returns the steps of a transaction as a record has them."""
    return [
        ChangedFile(
            path=manifest.path_of(step.name),
            data=step.new,
            replaces=None if step.old is None else git_hash(step.old),
        )
        for step in steps
    ]


def git_hash(data: bytes) -> str:
    """Returns git's name for a file's contents."""
    return hashlib.sha1(b"blob %d\0" % len(data) + data, usedforsecurity=False).hexdigest()
