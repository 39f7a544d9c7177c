"""Other people's text in GitHub's Markdown.

GitHub finds mentions, issue numbers and links after it has undone Markdown's escapes. A code span is the
one place where it does not look.
"""

import re
from collections.abc import Callable, Sequence

from validator.core.quoting import QUOTED, printable

_LIVE_WORD = r'[^\s"]*(?:[@#$]|://|www\.|mailto:|xmpp:|GH-\d|:[\w+-]+:|[0-9a-f]{7})[^\s"]*'
_AS_CODE = re.compile(rf'((?:{QUOTED}|(?<![^\s"]){_LIVE_WORD})+)', re.IGNORECASE)
_MARKUP = re.compile(r"[\\`*_\[\]<>&|~]|^[-+=]|(?<=^\d)[.)]")


def code(text: str) -> str:
    """A code span. A longer fence would not do for backticks: GitHub gives up on very long ones."""
    return "`" + (printable(text).replace("`", "\\u0060").strip() or " ") + "`"


def cell(text: str) -> str:
    """A code span in a table, where a bar ends the cell even so."""
    return code(text.replace("|", "¦"))


def prose(message: str) -> str:
    """One of our messages, with what it quotes, and anything that GitHub would act on, as code."""
    parts = _AS_CODE.split(printable(message[:3000]).strip())
    return "".join(
        code(part) if at % 2 else _MARKUP.sub(r"\\\g<0>", part) for at, part in enumerate(parts)
    )


def size(text: str) -> int:
    """In bytes, which is no less than the length in any unit that GitHub counts in."""
    return len(text.encode(errors="replace"))


def fitting(lines: Sequence[str], room: int, rest: Callable[[int], str]) -> str:
    """As many lines as fit, and then a word on the number that did not."""
    for shown, line in enumerate(lines):
        room -= size(line) + 1
        if room < 0:
            return "\n".join([*lines[:shown], "", rest(len(lines) - shown)]).strip()
    return "\n".join(lines)
