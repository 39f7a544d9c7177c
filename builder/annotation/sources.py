"""Defines the record of what a species' gene files were made from."""

import datetime
from typing import Literal

from pydantic import Field

from validator.core.model import Model

Flag = Literal[
    "--orgdb", "--gene-info", "--gene2ensembl", "--ensembl", "--gene-history", "--uniprot"
]


class GeneSource(Model):
    """One file that `feedstock genes` read."""

    flag: Flag
    url: str | None = Field(None, pattern="(?i)^https?://")
    """Its link, unless it was a local file or the link may not be stored."""
    file: str | None = None
    """Its name, if there is no link."""
    sha256: str | None = None
    """None for a pipe, which can be read only once."""


class GeneSources(Model):
    """The contents of `<taxid>_sources.json`."""

    date: datetime.date
    """The day on which the sources were read, in UTC."""
    sources: list[GeneSource] = Field(min_length=1)

    def as_bytes(self) -> bytes:
        """Returns the file's contents."""
        return self.model_dump_json(indent=2, exclude_none=True).encode() + b"\n"


def sources_name(species: str) -> str:
    """Returns the name of the record in the gene folder."""
    return f"{species}_sources.json"
