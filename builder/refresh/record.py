"""Defines what a refresh found, which the job that downloads hands to the one that writes."""

from pathlib import Path
from typing import Literal

from pydantic import Field, ValidationError

from builder.authoring.change import ChangedFile
from validator.core.difference import Difference
from validator.core.errors import InputError
from validator.core.model import Model
from validator.core.quoting import quote_path
from validator.io.writing import write_file

State = Literal["changed", "current", "failed", "no source"]


class Outcome(Model):
    """What became of one source."""

    key: str
    state: State
    difference: Difference = Difference(collections=[])
    files: list[ChangedFile] = Field([])
    alarms: list[str] = Field([])
    """Losses so large that the source is probably broken."""
    notes: list[str] = Field([])
    """Warnings, or why it was left as it was."""


class Outcomes(Model):
    """A whole run."""

    outcomes: list[Outcome]

    def save(self, path: Path) -> None:
        """Writes the record as JSON."""
        write_file(path, self.model_dump_json().encode() + b"\n")

    @classmethod
    def load(cls, path: Path) -> "Outcomes":
        """Reads what `save` wrote."""
        try:
            return cls.model_validate_json(path.read_bytes())
        except (OSError, ValidationError):
            hint = "Give the file that feedstock refresh --out wrote."
            raise InputError(f"{quote_path(path)} is not the record of a refresh.", hint) from None
