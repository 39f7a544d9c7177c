"""Reads feedstock.toml, and explains what is wrong with it."""

import re
import tomllib
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from validator.core.finding import Finding
from validator.core.general_rules import INVALID_SETTINGS
from validator.core.location import NOWHERE, Location
from validator.core.quoting import closest, listing, quote
from validator.core.rule import RuleError
from validator.core.settings import Limits, Settings
from validator.io.document import decode_document, read_document

_MOST_BYTES = 1 << 20
_EXAMPLES = {
    "genes": 'genes = "data/genes"',
    "entries": 'entries = "collections"',
    "orthologs": 'orthologs = { "10090" = ["9606"] }',
    "limits": "[limits] on a line of its own",
}


def load_settings(path: Path) -> tuple[Settings, list[Finding]]:
    """Returns the settings and their findings.

    A missing or invalid file gives the defaults, but for a sound value of `entries`.
    """
    if not path.exists():
        # The defaults need no checking, and building the checks takes time.
        return Settings.model_construct(limits=Limits.model_construct()), []
    try:
        text = decode_document(read_document(path, _MOST_BYTES, INVALID_SETTINGS), INVALID_SETTINGS)
        return Settings.model_validate(tomllib.loads(text)), []
    except RuleError as error:
        return Settings(), [error.finding]
    except ValidationError as invalid:
        errors = invalid.errors()
        # Without it, a slip in another setting would look like the loss of every entry file.
        is_sound = all(error["loc"] != ("entries",) for error in errors)
        entries = tomllib.loads(text).get("entries") if is_sound else None
        return Settings(entries=entries), [_explain(text, error) for error in errors]
    except (ValueError, RecursionError) as error:
        position = re.search(r"at line (\d+), column (\d+)", str(error))
        line, column = map(int, position.groups()) if position else (text.count("\n") + 1, 1)
        return Settings(), [
            INVALID_SETTINGS.finding(
                f"This is not valid TOML: {quote(error, 200)}.",
                "Write one setting a line, with text in straight double quotes: "
                'genes = "data/genes".',
                Location.within(text.split("\n")[line - 1], line, column),
            )
        ]


def _explain(text: str, error: Any) -> Finding:
    key = str(error["loc"][-1])
    found = re.search(rf"(?m)^[ \t\[\"']*(?:limits\.)?({re.escape(key)})\b", text)
    location = Location.at_offset(text, found.start(1)) if found else NOWHERE
    if error["type"] != "extra_forbidden":
        default = (Limits.model_fields | Settings.model_fields)[key].default
        example = _EXAMPLES.get(
            key, f"{key} = {quote(default) if isinstance(default, str) else default}"
        )
        reason = error["msg"].removeprefix("Value error, ")
        message = f"{key} cannot be {quote(error['input'])}: {reason}."
        return INVALID_SETTINGS.finding(message, f"For example, write {example}.", location)
    in_limits = len(error["loc"]) > 1
    here, elsewhere = (Limits, Settings) if in_limits else (Settings, Limits)
    if key in elsewhere.model_fields:
        hint = f"Write {key} {'above' if in_limits else 'below'} the line [limits]."
    elif near := closest(key, here.model_fields):
        hint = f"Did you mean {near}?"
    elif near := closest(key, elsewhere.model_fields):
        hint = f"Write {near} {'above' if in_limits else 'below'} the line [limits]."
    else:
        hint = f"Remove it. The settings here are {listing(here.model_fields, 30)}."
    return INVALID_SETTINGS.finding(f"There is no setting {quote(key)}.", hint, location)
