"""Defines the record of how collections differ from an earlier version of them."""

from typing import Any, Literal

from pydantic import Field

from validator.core.model import Model

Cause = Literal["source", "genes", "orthologs", "fields"]


class SetDifference(Model):
    """A set that both versions have, with other genes or another description."""

    name: str = Field(description="The set's name.")
    gained: list[str] = Field(description="The genes that only the new version has.")
    lost: list[str] = Field(description="The genes that only the old version has.")
    has_new_description: bool = Field(False, description="Whether its description differs.")
    occurrence: int = Field(1, description="Which of the old sets of that name it is, from 1.")


class CollectionDifference(Model):
    """A collection that is added, removed or changed."""

    title: str = Field(description="The collection's title.")
    species: str = Field(description="Its NCBI taxonomy ID.")
    change: Literal["added", "removed", "changed"] = Field(description="What happened to it.")
    causes: list[Cause] = Field(
        description="Its file, the gene files, the orthologs, or its entry's fields."
    )
    sets_added: list[str] = Field(description="The sets that only the new version has.")
    sets_removed: list[str] = Field(description="The sets that only the old version has.")
    sets_changed: list[SetDifference] = Field(description="The sets that differ.")
    fields: dict[str, list[str]] = Field(
        {}, description="Each field that differs, such as the title, with its old and new value."
    )
    added_occurrences: list[int] = Field(
        [], description="Which of the new sets of its name each added one is. Empty if all are 1."
    )
    removed_occurrences: list[int] = Field([], description="The same, among the old sets.")


class Difference(Model):
    """All that differs. Unchanged collections are left out."""

    collections: list[CollectionDifference] = Field(description="Those that differ.")

    def as_dict(self) -> dict[str, Any]:
        """Returns the JSON's value, without the optional keys that have nothing to say."""
        return self.model_dump(mode="json", exclude_defaults=True)
