"""Checks a feedstock's manifest and the files that it points to.

The names in `__all__` are public, as docs/python.md describes them. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = ["Finding", "InputError", "Report", "ServiceError", "validate"]

if TYPE_CHECKING:
    from validator.api import validate
    from validator.core.errors import InputError, ServiceError
    from validator.core.finding import Finding
    from validator.core.report import Report
else:
    # Each name is imported when it is first used, since NumPy and Arrow are slow to load.
    _MODULES = {
        "validate": "validator.api",
        "InputError": "validator.core.errors",
        "ServiceError": "validator.core.errors",
        "Finding": "validator.core.finding",
        "Report": "validator.core.report",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_MODULES[name]), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
