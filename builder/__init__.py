"""Builds, verifies and releases gesel databases.

The names in `__all__` are public, as docs/python.md describes them. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

_MODULES = {
    "builder.analysis.api": ("Enrichment", "FoundSets", "enrich", "search"),
    "builder.api": ("BuildRefusedError", "BuiltDatabase", "build"),
    "builder.authoring.api": ("AddRefusedError", "AddedCollection", "add"),
    "builder.convert.questions": ("QuestionsError",),
    "builder.database.export": ("read_sets",),
    "builder.difference.api": ("diff",),
}
__all__ = [
    "AddRefusedError",
    "AddedCollection",
    "BuildRefusedError",
    "BuiltDatabase",
    "Enrichment",
    "FoundSets",
    "QuestionsError",
    "add",
    "build",
    "diff",
    "enrich",
    "read_sets",
    "search",
]

if TYPE_CHECKING:
    from builder.analysis.api import Enrichment, FoundSets, enrich, search
    from builder.api import BuildRefusedError, BuiltDatabase, build
    from builder.authoring.api import AddedCollection, AddRefusedError, add
    from builder.convert.questions import QuestionsError
    from builder.database.export import read_sets
    from builder.difference.api import diff
else:
    # The names are imported when one is first used, since NumPy and Arrow are slow to load.
    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(module), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
