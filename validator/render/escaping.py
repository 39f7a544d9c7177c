"""Keeps other people's text harmless in GitHub's Markdown.

GitHub finds mentions, issue numbers and links after it has undone Markdown's escapes. A code span
is the one place where it does not look.
"""

import re
from collections.abc import Callable, Sequence

from validator.core.quoting import QUOTED, printable

_LIVE_WORD = r'[^\s"]*(?:[@#$]|://|www\.|mailto:|xmpp:|GH-\d|:[\w+-]+:|[0-9a-f]{7})[^\s"]*'
_AS_CODE = re.compile(rf'((?:{QUOTED}|(?<![^\s"]){_LIVE_WORD})+)', re.IGNORECASE)
_MARKUP = re.compile(r"[\\`*_\[\]<>&|~]|^[-+=]|(?<=^\d)[.)]")


def code(text: str) -> str:
    """Returns a code span. Backticks are escaped, as GitHub gives up on very long fences."""
    return "`" + (printable(text).replace("`", "\\u0060").strip() or " ") + "`"


def cell(text: str) -> str:
    """Returns a code span for a table, where a bar ends the cell even so."""
    return code(text.replace("|", "¦"))


def prose(message: str) -> str:
    """Escapes one of our messages. What it quotes, or GitHub would act on, becomes code."""
    parts = _AS_CODE.split(printable(message[:3000]).strip())
    escaped = []
    for position, part in enumerate(parts):
        # `split` puts each match between two pieces of other text.
        is_match = position % 2 == 1
        escaped.append(code(part) if is_match else _MARKUP.sub(r"\\\g<0>", part))
    return "".join(escaped)


def size(text: str) -> int:
    """Counts bytes, which are no fewer than any unit that GitHub counts in."""
    return len(text.encode(errors="replace"))


def fitting(lines: Sequence[str], room: int, rest: Callable[[int], str]) -> str:
    """Joins as many lines as fit, and adds a word on the number that did not."""
    for shown, line in enumerate(lines):
        room -= size(line) + 1
        if room < 0:
            return "\n".join([*lines[:shown], "", rest(len(lines) - shown)]).strip()
    return "\n".join(lines)
