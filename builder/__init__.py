"""Builds, verifies and releases gesel databases.

The names in `__all__` are public, as docs/python.md describes them. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["BuildRefusedError", "BuiltDatabase", "build", "read_sets"]

if TYPE_CHECKING:
    from builder.api import BuildRefusedError, BuiltDatabase, build
    from builder.database.export import read_sets
else:
    # The names are imported when one is first used, since NumPy and Arrow are slow to load.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = "builder.database.export" if name == "read_sets" else "builder.api"
        return getattr(import_module(module), name)

    def __dir__() -> list[str]:
        return list(__all__)
