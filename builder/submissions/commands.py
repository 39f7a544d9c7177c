"""Defines the commands that a comment can give, and finds them in its text."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from builder.submissions.values import name_of, unquoted, value_of
from validator.core.errors import InputError
from validator.core.quoting import closest, quote

# What a mail program puts above the old text, or above a signature.
_END_OF_A_MAIL = re.compile(
    r"(?m)^(?:On .*\n?.*wrote:|-{2,} ?Original Message|_{10,}|\*{0,2}From:\*{0,2} .*[@<]|-- ?$)"
)
_ESCAPES = {"&lt;": "<", "&gt;": ">", "&quot;": '"', "&amp;": "&"}


@dataclass(frozen=True)
class Command:
    """One line of a comment, understood."""

    word: str
    name: str = ""
    value: Any = None


def _answer(text: str) -> Command:
    if not (number := re.fullmatch(r"[#(<]?([1-9]\d?)[.)>]?(?:[,.!]? +[^\d]*)?", unquoted(text))):
        raise InputError("An answer is one number.", 'Write it as in "/answer 1".')
    return Command("answer", value=int(number[1]))


def _set(text: str) -> Command:
    if not (found := re.fullmatch(r"([^\s=:]+)(?:\s*[=:]\s*|\s+|$)(.*)", text)):
        raise InputError("It does not say what to set.", 'Write it as in "/set keep padj<0.05".')
    if found[1].lstrip("-") == "no-descriptions":
        return Command("set", "has_descriptions", False)
    return Command("set", name := name_of(found[1]), value_of(name, found[2]))


def _unset(text: str) -> Command:
    if len(text.split()) != 1:
        raise InputError("It takes one name, and no value.", 'Write it as in "/unset keep".')
    return Command("unset", name_of(text))


COMMANDS: dict[str, Callable[[str], Command]] = {
    "answer": _answer,
    "set": _set,
    "unset": _unset,
    "recheck": lambda _: Command("recheck"),
    "accept": lambda _: Command("accept"),
}
"""What reads the rest of each command's line. All but /accept are for the issue's author too."""


def own_words(comment: str) -> str:
    """Returns a comment without the text that it quotes."""
    text = re.sub("|".join(_ESCAPES), lambda found: _ESCAPES[found[0]], comment)
    text = _END_OF_A_MAIL.split(text.replace("\r\n", "\n"), maxsplit=1)[0]
    return "\n".join(line for line in text.split("\n") if not line.lstrip().startswith(">"))


def command_lines(comment: str) -> Iterator[tuple[str, str]]:
    """Yields the word and the rest of each line that is a command of ours, or nearly one."""
    for line in own_words(comment).split("\n"):
        found = re.fullmatch(r"/ ?([A-Za-z]+)(?::?\s+|(?=\d)|[.!]?$)(.*)", unquoted(line.strip()))
        if found and closest(found[1], COMMANDS, 0.7):
            yield found[1].lower(), found[2].strip()


def read_command(word: str, rest: str) -> Command:
    """Returns what a line says, or raises an InputError that helps."""
    if word not in COMMANDS:
        meant = quote(f"/{closest(word, COMMANDS, 0.7)}")
        raise InputError(f"There is no command {quote('/' + word)}.", f"Did you mean {meant}?")
    return COMMANDS[word](rest)
