"""Tells which files hold a species' genes, in either of gesel's layouts.

Everything but the verifier finds them through this. The check then splits them with Arrow, within
limits, and a query line by line, since loading Arrow would take longer than the query.
"""

from collections.abc import Callable

from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.core.terms import ID_TYPES


class LayoutError(InputError):
    """The file called `name` does not say which gene files there are."""

    def __init__(self, name: str, message: str, hint: str) -> None:
        super().__init__(message, hint)
        self.name = name


def files_by_type(species: str, read: Callable[[str], list[str] | None]) -> dict[str, str]:
    """Returns each type's file name. `read` gives a file's words, or None if it is absent."""
    version_name, types_name = f"{species}_gene-version.tsv", f"{species}_gene-types.tsv"
    stated = read(version_name)
    version = " ".join(stated[:3]) if stated is not None else "0.1.0"
    if version == "0.1.0":
        return {id_type: f"{species}_{id_type}.tsv.gz" for id_type in ID_TYPES}
    if version != "0.2.0":
        message = (
            f"{quote(version_name)} names the layout {quote(version)}, "
            "but only 0.1.0 and 0.2.0 are known."
        )
        raise LayoutError(version_name, message, "Correct it, or update gesel-feedstock.")
    listed = read(types_name)
    types = [id_type for id_type in ID_TYPES if listed and id_type in listed]
    if not types:
        message = f"{quote(types_name)} is missing, or lists none of entrez, ensembl and symbol."
        raise LayoutError(
            types_name, message, "Write the types that have a gene file in it, one a line."
        )
    return {id_type: f"{species}_gene-type-{id_type}.tsv.gz" for id_type in types}
