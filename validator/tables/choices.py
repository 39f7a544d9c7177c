"""Names the layouts, and holds what is known about a table before it is looked at."""

from dataclasses import dataclass

SHEETS, JSON = "sheets", "json"
"""These two say what holds the tables, and are spelled like layouts."""

DESCRIPTIONS = {
    "gmt": "a line for each set, with a gene in each cell",
    "matrix": "a matrix of genes and sets, with 1 where a gene belongs",
    "rows": "a line for each set, with its genes joined in one cell",
    "wide": "a column for each set",
    "long": "a line for each gene of a set",
    "list": "one list of genes",
    SHEETS: "a sheet for each set",
    JSON: "its sets as JSON",
}
"""What follows the words "The file has", for each layout."""

Flag = tuple[str, str | int | bool]
"""The name of an option, and one value for it."""


@dataclass(frozen=True)
class Choices:
    """The options that bear on how a table is read. `validate` gives none."""

    layout: str | None = None
    header_row: int | None = None
    set_column: tuple[str, ...] = ()
    gene_column: str | None = None
    description_column: str | None = None
    has_descriptions: bool | None = None
    keep: bool = False
    """Whether rows are kept by a condition, which not every layout allows."""
    selects: bool = False

    @property
    def named_columns(self) -> list[str]:
        """The columns that are given a role."""
        return list(filter(None, [*self.set_column, self.gene_column, self.description_column]))
