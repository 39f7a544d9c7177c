"""Writes the words of a command so that it can be pasted into bash, PowerShell and cmd.exe."""

import os
import re
import shlex
from collections.abc import Iterable

# PowerShell makes a list of a,b and cuts -a.b at the dot.
_BARE = re.compile(r"(--[a-z-]+=?)?([\w+:./][\w+=:./@-]*)?")
_LIVE_IN_DOUBLE_QUOTES = re.compile(r'["$`\u201c-\u201e]|%\w+%|!(?![= ])|\\(\\|$)')


def word(text: str) -> str:
    """Returns a text as one word of a command.

    Double quotes are the only ones that all three shells know. A few characters stay alive in
    them, such as $ and %NAME%. Such a word is written for this system's own shell.
    """
    if text and _BARE.fullmatch(text):
        return text
    if not _LIVE_IN_DOUBLE_QUOTES.search(text):
        return f'"{text}"'
    return _for_windows(text) if os.name == "nt" else shlex.quote(text)


def command(words: Iterable[str]) -> str:
    """Returns a whole command."""
    return " ".join(map(word, words))


def _for_windows(text: str) -> str:
    """Writes for PowerShell what it would expand, and anything else for cmd.exe."""
    if re.search("[$`\u201c-\u201e]", text):
        return "'" + re.sub("['\u2018-\u201b]", r"\g<0>\g<0>", text) + "'"
    doubled = re.sub(r'\\+(?="|$)', r"\g<0>\g<0>", text).replace('"', '""')
    # Quotes inside %NAME% make it the name of no variable, and the program does not see them.
    return '"' + re.sub(r"%(\w)(\w*%)", r'%"\1"\2', doubled) + '"'
