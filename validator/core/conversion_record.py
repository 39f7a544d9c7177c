"""Defines an entry's records of how its GMT file was made, and from what."""

from typing import Annotated, Literal

from pydantic import ConfigDict, Field

from validator.core.model import Model

_Texts = Annotated[tuple[str, ...], Field(strict=False)]
# Never a path: whoever wrote the entry must not choose a local file for refresh to read.
_Link = Annotated[str, Field(pattern=r"^[hH][tT][tT][pP][sS]?://")]


class ConversionRecord(Model):
    """How `feedstock add` made the GMT file from a table. `feedstock update` repeats that."""

    model_config = ConfigDict(extra="forbid", strict=True)

    table: str = Field(description="The name of the table's file.")
    sha256: str = Field(pattern="^[0-9a-fA-F]{64}$", description="The table's SHA-256 checksum.")
    link: _Link | None = Field(None, description="Where feedstock refresh fetches the table.")
    flags: _Texts = Field((), description="The flags that it was converted with.")
    headings: _Texts = Field((), description="The table's first 100 headings, for the next update.")
    gmt_sha256: str | None = Field(
        None, pattern="^[0-9a-f]{64}$", description="The checksum of the GMT file that was made."
    )
    warnings: _Texts = Field((), description="What the conversion warned of.")
    rows_left_out: int = Field(0, ge=0, description="Rows of data that gave no gene to any set.")
    identifiers_left_out: int = Field(0, ge=0, description="Unknown identifiers that were dropped.")
    dropped: _Texts = Field((), description="The first 200 of those identifiers.")


class SourceFile(Model):
    """A file that was read."""

    model_config = ConfigDict(extra="forbid", strict=True)

    role: Literal["gmt", "zip", "obo", "godb", "gene2go", "gaf", "orgdb"] = Field(
        description="What it is to the command."
    )
    name: str = Field(description="The file's name.")
    sha256: str = Field(pattern="^[0-9a-f]{64}$", description="Its SHA-256 checksum.")
    link: _Link | None = Field(None, description="Where feedstock refresh fetches it.")


class Origin(Model):
    """What a GMT file was imported or copied from. `feedstock refresh` repeats that."""

    model_config = ConfigDict(extra="forbid", strict=True)

    kind: Literal["go", "msigdb", "copy"] = Field(description="The importer, or a plain copy.")
    files: Annotated[tuple[SourceFile, ...], Field(strict=False, min_length=1)] = Field(
        description="The files that were read."
    )
    flags: _Texts = Field((), description="The flags that chose among the sets.")
    gmt_sha256: str | None = Field(
        None, pattern="^[0-9a-f]{64}$", description="The checksum of the GMT file that was made."
    )
