"""Builds, verifies and releases gesel databases.

The names in `__all__` are public, as docs/python.md describes them. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["BuildRefusedError", "BuiltDatabase", "build"]

if TYPE_CHECKING:
    from builder.api import BuildRefusedError, BuiltDatabase, build
else:
    # The names are imported when one is first used, since NumPy and Arrow are slow to load.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module("builder.api"), name)

    def __dir__() -> list[str]:
        return list(__all__)
