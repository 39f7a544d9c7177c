"""Colours text for a terminal. `click.echo` takes the colours out if it prints elsewhere."""

from typing import Any

import click

_STYLES: dict[str, dict[str, Any]] = {
    "error": {"fg": "red", "bold": True},
    "warning": {"fg": "yellow", "bold": True},
    "note": {"fg": "cyan", "bold": True},
    "passed": {"fg": "green", "bold": True},
    "hint": {"fg": "green"},
    "location": {"bold": True},
    "margin": {"dim": True},
}


def coloured(text: str, role: str) -> str:
    """Returns `text` in the colour of its role, which is one of `validator.render.text.Role`."""
    return click.style(text, **_STYLES[role])
