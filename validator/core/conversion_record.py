"""Defines an entry's record of how its table was converted."""

from typing import Annotated

from pydantic import ConfigDict, Field

from validator.core.model import Model

_Texts = Annotated[tuple[str, ...], Field(strict=False)]


class ConversionRecord(Model):
    """How `feedstock add` made the GMT file from a table. `feedstock update` repeats that."""

    model_config = ConfigDict(extra="forbid", strict=True)

    table: str = Field(description="The name of the table's file.")
    sha256: str = Field(pattern="^[0-9a-fA-F]{64}$", description="The table's SHA-256 checksum.")
    flags: _Texts = Field((), description="The flags that it was converted with.")
    headings: _Texts = Field((), description="The table's first 100 headings, for the next update.")
    gmt_sha256: str | None = Field(
        None, pattern="^[0-9a-f]{64}$", description="The checksum of the GMT file that was made."
    )
    warnings: _Texts = Field((), description="What the conversion warned of.")
    rows_left_out: int = Field(0, ge=0, description="Rows of data that gave no gene to any set.")
    identifiers_left_out: int = Field(0, ge=0, description="Unknown identifiers that were dropped.")
    dropped: _Texts = Field((), description="The first 200 of those identifiers.")
