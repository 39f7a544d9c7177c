"""Files that live at the top of the repository and are copied into the wheel."""

from pathlib import Path


def shipped(relative: str) -> Path:
    """Finds such a file, by its path from the top of the repository."""
    package = Path(__file__).parents[1]
    in_wheel = package / "_shipped" / relative
    return in_wheel if in_wheel.exists() else package.parent / relative
