"""Putting other people's text into messages so that it stays text."""

import difflib
import re
from collections.abc import Iterable

# Control characters, line separators, lone surrogates, and the marks that reorder text on screen.
CONTROL = r"\u0000-\u001f\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069"
_UNPRINTABLE = re.compile(rf"[{CONTROL}\ud800-\udfff\u200b\ufeff]|(?<=##)\[|(?<=<)!(?=--)")
_SHORT_ESCAPES = {"\t": r"\t", "\n": r"\n", "\r": r"\r"}
_WORKFLOW_COMMAND = re.compile(r"^(\s*):(?=:)")

QUOTED = r'"(?:[^"\\]|\\.)*"'
"""Matches what `quote` writes, so that a renderer can tell quoted text from ours."""

MOST_SUGGESTIONS = 10
"""How many findings of a kind get a "Did you mean", where each takes a search of a long list."""


def printable(text: str) -> str:
    """Makes a text into one line that a terminal or a runner shows, and does not obey."""
    text = _UNPRINTABLE.sub(lambda m: _SHORT_ESCAPES.get(m[0], f"\\u{ord(m[0]):04x}"), text)
    return _WORKFLOW_COMMAND.sub(r"\1\\u003a", text)


def shortened(text: str, most: int) -> str:
    """Cuts a text to `most` characters, and marks the cut with an ellipsis."""
    return text if len(text) <= most else text[: most - 1] + "…"


def quote(value: object, most: int = 80) -> str:
    """Writes `value` as a JSON string, which is also how one types it in a manifest."""
    text = shortened(str(value), most)
    return printable('"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"')


def quote_path(path_or_url: object) -> str:
    """Quotes a path or a link, which may be longer than other text.

    Backslashes stay single, as Windows writes them, except where they would hide a quote mark.
    """
    text = re.sub(r'\\+(?="|\Z)', r"\g<0>\g<0>", shortened(str(path_or_url), 400))
    return printable('"' + text.replace('"', '\\"') + '"')


def listing(items: Iterable[str], most: int = 5, last: str = "and") -> str:
    """Joins items as 'a, b and c', or as 'a, b and 7 more'."""
    shown = list(items)
    if len(shown) > most:
        shown[most:] = [f"{len(shown) - most:,} more"]
    return f" {last} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def count(number: int, noun: str) -> str:
    """Writes a number with its noun: '1 set', '2,000 entries'."""
    plural = noun[:-1] + "ies" if noun.endswith("ry") else noun + "s"
    return f"{number:,} {noun if number == 1 else plural}"


def percent(part: int, whole: int) -> str:
    """Writes a share to a tenth of a percent.

    It is never rounded up to 95% or 100%, which would contradict the verdict beside it.
    """
    tenths = round(part * 1000 / whole) if whole else 0
    if tenths in (950, 1000) and part * 1000 < tenths * whole:
        tenths -= 1
    return f"{tenths / 10:g}%"


def closest(word: str, choices: Iterable[str], cutoff: float = 0.75) -> str | None:
    """Returns the choice that `word` is likely a misspelling of."""
    by_lower = {choice.lower(): choice for choice in choices}
    near = difflib.get_close_matches(word[:100].strip().lower(), by_lower, 1, cutoff)
    return by_lower[near[0]] if near else None
