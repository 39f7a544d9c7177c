"""A JSON parser that remembers where things are, names common slips, and reads on after them.

The standard parser reports neither the position of a value nor more than one fault.
"""

import json
import re
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from validator.core.finding import Finding
from validator.core.general_rules import over_limit
from validator.core.location import Location
from validator.core.quoting import quote
from validator.core.rule import Rule, RuleError, Topic
from validator.core.settings import Limits

JSON_SYNTAX = Rule(
    "json-syntax",
    "error",
    Topic.MANIFEST,
    what="It is not JSON: a trailing or missing comma, a comment, single or curly quotes, a line break in "
    "text, or merge conflict markers",
    remedy='`"id": \'symbol\',}` → `"id": "symbol"}`',
)
DUPLICATE_KEY = Rule(
    "duplicate-key",
    "error",
    Topic.MANIFEST,
    what="An entry has a field twice, so one value would be lost",
    remedy="Delete one, or put `}, {` between two entries",
)
MANIFEST_SHAPE = Rule(
    "manifest-shape",
    "error",
    Topic.MANIFEST,
    what="It is not an array of objects",
    remedy="`{…}` → `[{…}]`",
)
EMPTY_MANIFEST = Rule(
    "empty-manifest",
    "error",
    Topic.MANIFEST,
    what="It has no entry, so there is nothing to build",
    remedy="`feedstock add FILE.gmt`",
)

_SPACE = re.compile(r"[ \t\n]*")
_COMMENT = re.compile(r"(?://|#)[^\n]*|/\*.*?\*/", re.DOTALL)
_ODD_SPACE = re.compile(r"[\s\u200b\ufeff]+")
_STRING = re.compile(r'"((?:[^"\\\n]++|\\.)*+)"')
_WRAPPED_STRING = re.compile(r'"((?:[^"\\]++|\\.)*+)"(?=\s*[,}\]])')
_ODD_STRING = re.compile(
    r"""(?:['‘’]([^\n]{0,5000}?)['‘’]|["“”„]([^\n]{0,5000}?)["“”])(?=\s*[,:}\]])"""
)
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_WORD = re.compile(r"[\w.+-]+")
_CONFLICT = re.compile(r"(?m)^(?:<{7}|={7}|>{7})(?: |$)")
_LITERALS = {"true": True, "false": False, "null": None}
_MOST_SLIPS = 100
_MOST_KEYS = 200


@dataclass
class Item:
    """One element of the top-level array. Positions are offsets into the text."""

    value: Any
    start: int
    end: int
    keys: dict[str, int] = field(default_factory=dict)
    values: dict[str, int] = field(default_factory=dict)


@dataclass
class Document:
    text: str
    items: list[Item] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    complete: bool = False
    """Whether `items` is the whole manifest."""

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text)), len(self.text) + 1]

    def location(self, offset: int) -> Location:
        line = bisect_right(self._line_starts, offset)
        start, end = self._line_starts[line - 1 : line + 1]
        return Location.within(
            self.text[start : min(end - 1, offset + 200)], line, offset - start + 1
        )


def parse(text: str, limits: Limits) -> Document:
    document = Document(text)
    try:
        _Parser(document, limits).manifest()
    except RuleError as problem:
        document.findings.append(problem.finding)
    return document


class _Parser:
    def __init__(self, document: Document, limits: Limits) -> None:
        self.document = document
        self.text = document.text
        self.limits = limits
        self.at = 0
        self.values_left = limits.manifest_entries * 20 + _MOST_KEYS

    def fault(
        self, message: str, hint: str, at: int | None = None, rule: Rule = JSON_SYNTAX
    ) -> RuleError:
        return rule.error(message, hint, self.document.location(self.at if at is None else at))

    def slip(
        self, message: str, hint: str, at: int | None = None, rule: Rule = JSON_SYNTAX
    ) -> None:
        """A fault whose meaning is clear enough to read on."""
        if len(self.document.findings) >= _MOST_SLIPS:
            raise self.fault(
                f"Reading stopped after {_MOST_SLIPS} faults.", "Fix those and check again."
            )
        self.document.findings.append(self.fault(message, hint, at, rule).finding)

    def peek(self) -> str:
        """The next character that matters, or '' at the end."""
        while True:
            self.at = _SPACE.match(self.text, self.at).end()  # type: ignore[union-attr]
            char = self.text[self.at : self.at + 1]
            if char in '"{}[]:,':
                return char
            if skipped := _COMMENT.match(self.text, self.at):
                self.slip(
                    "JSON does not allow comments.",
                    'Delete the comment, or move it into "description".',
                )
            elif skipped := _ODD_SPACE.match(self.text, self.at):
                self.slip(
                    f"The invisible character U+{ord(char):04X} stands where JSON needs an ordinary space.",
                    "It usually comes with pasted text. Delete it and type a space.",
                )
            else:
                return char
            self.at = skipped.end()

    def manifest(self) -> None:
        if marker := _CONFLICT.search(self.text):
            raise self.fault(
                "The file still holds the markers of a git merge conflict.",
                "Keep the entries from both sides, and delete the <<<<<<<, ======= and >>>>>>> lines.",
                marker.start(),
            )
        first, start = self.peek(), self.at
        if not first:
            raise self.fault(
                "The file is empty.", "Write your entry between [ and ].", 0, EMPTY_MANIFEST
            )
        if first != "[":
            self.value(0)
            raise self.fault(
                f"The manifest must be a JSON array, but it is {'an object' if first == '{' else 'one value'}.",
                'Start the file with [ and end it with ], with the entries between: [{"title": ...}].',
                start,
                MANIFEST_SHAPE,
            )
        self.at += 1
        while self.more("]", start, bool(self.document.items)):
            if len(self.document.items) == self.limits.manifest_entries:
                raise self.too_many("The manifest has too many entries")
            item = Item(None, self.at, self.at)
            item.value = self.value(1, item)
            item.end = self.at
            self.document.items.append(item)
        if self.peek():
            raise self.fault(
                "Text follows the ] that ends the manifest.", "Move every entry above that ]."
            )
        self.document.complete = True

    def over(self, what: str, setting: str) -> RuleError:
        return over_limit(
            what, setting, getattr(self.limits, setting), self.document.location(self.at)
        )

    def too_many(self, what: str) -> RuleError:
        """Drops the entries read so far, since checking them is the very cost that the limit is there to spare."""
        self.document.items.clear()
        return self.over(what, "manifest_entries")

    def more(self, closer: str, opened: int, after_value: bool) -> bool:
        """Steps over a comma or the closing bracket, and says whether a member follows."""
        previous_end = self.at
        char = self.peek()
        if after_value and char == ",":
            comma = self.at
            self.at += 1
            char = self.peek()
            if char == closer:
                self.slip(
                    f"JSON does not allow a trailing comma before {closer}.",
                    "Delete this comma.",
                    comma,
                )
        elif after_value and char and char in "\"{'“" and self.at > previous_end:
            self.slip("A comma is missing here.", "Add a comma after this value.", previous_end)
        elif after_value and char and char not in "]}":
            raise self.fault(
                f"A comma or {closer} must come here, not {quote(char)}.",
                'Add what is missing. A double quote inside text is written \\".',
            )
        if char == closer:
            self.at += 1
            return False
        if char in ("", "]", "}") or (closer, char) == ("}", "{"):
            message = f"The {self.text[opened]} on line {self.document.location(opened).line} is never closed."
            raise self.fault(message, f"Add {closer} here.", previous_end)
        return True

    def value(self, depth: int, item: Item | None = None) -> Any:
        char, start = self.peek(), self.at
        self.values_left -= 1
        if self.values_left < 0:
            raise self.too_many("The manifest holds more values than its entries can have")
        if char not in ("{", "["):
            return self.string() if char and char in "\"'‘’“”„" else self.word()
        if depth >= self.limits.manifest_depth:
            raise self.over("The manifest is nested too deeply", "manifest_depth")
        self.at += 1
        if char == "{":
            return self.members(start, depth, item or Item(None, start, start))
        elements: list[Any] = []
        while self.more("]", start, bool(elements)):
            elements.append(self.value(depth + 1))
        return elements

    def members(self, start: int, depth: int, item: Item) -> dict[str, Any]:
        members: dict[str, Any] = {}
        while self.more("}", start, bool(members)):
            if len(members) == _MOST_KEYS:
                raise self.fault(
                    "This object has hundreds of fields.", "Check that this is the right file."
                )
            key_at = self.at
            key = self.key()
            if self.peek() != ":":
                raise self.fault(
                    f"A colon must follow {quote(key)}.", f'Write {quote(key)}: "...".'
                )
            self.at += 1
            self.peek()
            value_at = self.at
            value = self.value(depth + 1)
            if key in members:
                first = self.document.location(item.keys[key]).line
                message = f"The key {quote(key)} is given twice, here and on line {first}."
                self.slip(
                    message, "Delete one, or put }, { between two entries.", key_at, DUPLICATE_KEY
                )
            else:
                members[key], item.keys[key], item.values[key] = value, key_at, value_at
        return members

    def key(self) -> str:
        if word := _WORD.match(self.text, self.at):
            self.slip("A field's name needs double quotes.", f"Write {quote(word[0])}.")
            self.at = word.end()
            return word[0]
        return self.string()

    def string(self) -> str:
        start = self.at
        match = _STRING.match(self.text, start)
        # A curly closing quote makes the string run on to the next straight one, which then opens a string.
        if not match or self.text[match.end() : match.end() + 1].isalnum():
            odd = _ODD_STRING.match(self.text, start)
            if odd and not odd[0][0] == odd[0][-1] == '"':
                text = odd[1] or odd[2] or ""
                kind = "single" if odd[0][0] == "'" else "curly"
                self.slip(
                    f"JSON needs straight double quotes, not {kind} quotes.",
                    f"Write {quote(text)}.",
                )
                self.at = odd.end()
                return text
        if not match:
            match = _WRAPPED_STRING.match(self.text, start)
            if not match:
                if self.text[start] != '"':
                    raise self.unexpected()
                raise self.fault(
                    "This text has no closing quote before the line break.",
                    "End it with a straight double quote.",
                )
            self.slip("This text runs over a line break (a raw newline).", "Join it into one line.")
        self.at = match.end()
        if "\\" not in match[1]:
            return match[1].replace("\n", " ")
        try:
            return str(json.loads(match[0].replace("\n", " "), strict=False))
        except json.JSONDecodeError as error:
            raise self.fault(
                "A backslash starts an escape that JSON does not know.",
                "Use / in paths. For a backslash in text, type it twice.",
                start + error.pos,
            ) from None

    def word(self) -> Any:
        match = _WORD.match(self.text, self.at)
        if not match:
            raise self.unexpected()
        word = match[0]
        value: Any = _LITERALS.get(word.lower(), word)
        if _NUMBER.fullmatch(word):
            value = json.loads(word) if len(word) < 100 else float(word)
        elif word.lower() in _LITERALS and word not in _LITERALS:
            self.slip(f"JSON spells {quote(word)} in lower case.", f"Write {word.lower()}.")
        elif word not in _LITERALS:
            raise self.fault(
                f"The value that starts with {quote(word)} has no quotes.",
                "Put it in double quotes.",
            )
        self.at = match.end()
        return value

    def unexpected(self) -> RuleError:
        found = quote(self.text[self.at]) if self.at < len(self.text) else "the end of the file"
        return self.fault(
            f"JSON does not allow {found} here.",
            'Each line of an entry looks like this: "title": "My sets",',
        )
