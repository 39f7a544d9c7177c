"""Parses JSON, remembers where things are, names common mistakes, and reads on after them.

The standard parser reports neither the position of a value nor more than one mistake.
"""

import json
import re
from collections.abc import Callable
from typing import Any

from validator.core.fix import Fix
from validator.core.general_rules import over_limit
from validator.core.quoting import quote
from validator.core.rule import Rule, RuleError, Topic
from validator.core.settings import Limits
from validator.manifest.document import Document, Item, Span
from validator.manifest.entry import on_one_line
from validator.manifest.fixes import replace_text

MANIFEST_ENCODING = Rule(
    "manifest-encoding",
    "error",
    Topic.MANIFEST,
    what="It is neither UTF-8 nor UTF-16",
    remedy="Save it as UTF-8",
)
JSON_SYNTAX = Rule(
    "json-syntax",
    "error",
    Topic.MANIFEST,
    what="It is not JSON: a trailing or missing comma, a comment, single or curly quotes, a line "
    "break in text, or merge conflict markers",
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
    what="It is not an array of objects, or an entry file is not one object",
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
_KEY = re.compile(r"""["“”„'‘]\w{1,100}["“”'’]\s*:""")
_VALUE_END = rf"(?=\s*(?:[,}}\]]|{_KEY.pattern}))"
_WRAPPED_STRING = re.compile(r'"((?:[^"\\]++|\\.)*+)"' + _VALUE_END)
_ODD_STRING = re.compile(
    r"""(?:['‘’]([^\n]{0,5000}?)['‘’]|["“”„]([^\n]{0,5000}?)["“”])"""
    rf"(?=\s*(?:[,:}}\]]|{_KEY.pattern}))"
)
_WRAPPED_CURLY_STRING = re.compile(r'“([^"“”]{0,5000}+)”' + _VALUE_END)
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")
_WORD = re.compile(r"[\w.+-]+")
_LITERALS = {"true": True, "false": False, "null": None}
_MOST_FINDINGS = 100
_MOST_KEYS = 200


def parse(text: str, limits: Limits) -> Document:
    """Returns the entries and findings of a manifest's text, which has LF line ends."""
    return _parsed(text, limits, _Parser.manifest)


def parse_entry(text: str, limits: Limits) -> Document:
    """Returns the entry and findings of an entry file's text, which has LF line ends."""
    return _parsed(text, limits, _Parser.entry_file)


def _parsed(text: str, limits: Limits, read: Callable[["_Parser"], None]) -> Document:
    document = Document(text)
    parser = _Parser(document, limits)
    try:
        read(parser)
    except RuleError as error:
        # What was taken for a small mistake in the unfinished entry may be part of a larger one.
        doubtful = document.findings[parser.settled_findings :]
        document.findings[parser.settled_findings :] = [f.with_fix(None) for f in doubtful]
        document.findings.append(error.finding)
    return document


def _unescaped(content: str) -> str | None:
    """Returns what `content` means between double quotes, or None if it may not stand there."""
    try:
        return str(json.loads(f'"{content}"', strict=False))
    except json.JSONDecodeError:
        return None


class _Parser:
    def __init__(self, document: Document, limits: Limits) -> None:
        self.document = document
        self.text = document.text
        self.limits = limits
        self.at = 0
        self.values_left = limits.manifest_entries * 20 + _MOST_KEYS
        self.field = ""
        """The name of the field whose value is being read."""
        self.settled_findings = 0
        """How many findings there were at the end of the last whole entry."""
        self.how_to_part_entries = "put }, { between two entries"

    def error(
        self, message: str, hint: str, at: int | None = None, rule: Rule = JSON_SYNTAX
    ) -> RuleError:
        """Returns the exception for a mistake after which the text cannot be understood."""
        return rule.error(message, hint, self.document.location(self.at if at is None else at))

    def report(
        self,
        message: str,
        hint: str,
        at: int | None = None,
        rule: Rule = JSON_SYNTAX,
        fix: Fix | None = None,
    ) -> None:
        """Records a finding whose meaning is clear enough to read on."""
        if len(self.document.findings) >= _MOST_FINDINGS:
            raise self.error(
                f"Reading stopped after {_MOST_FINDINGS} faults.", "Fix those and check again."
            )
        self.document.findings.append(self.error(message, hint, at, rule).finding.with_fix(fix))

    def report_fixable(self, message: str, hint: str, span: tuple[int, int], text: str) -> None:
        """Records a finding that is mended by putting `text` in place of `span`."""
        start, end = span
        fix = replace_text(hint, self.document.edit(start, end, text))
        self.report(message, hint, start, fix=fix)

    def peek(self) -> str:
        """Returns the next character that matters, or '' at the end."""
        while True:
            self.at = _SPACE.match(self.text, self.at).end()  # type: ignore[union-attr]
            char = self.text[self.at : self.at + 1]
            if char in '"{}[]:,':
                return char
            if skipped := _COMMENT.match(self.text, self.at):
                self.report(
                    "JSON does not allow comments.",
                    'Delete the comment, or move it into "description".',
                )
            elif skipped := _ODD_SPACE.match(self.text, self.at):
                self.report_fixable(
                    f"The invisible character U+{ord(char):04X} stands where JSON needs an "
                    "ordinary space.",
                    "It usually comes with pasted text. Delete it and type a space.",
                    skipped.span(),
                    re.sub(r"[^ \t\n]", " ", skipped[0]),
                )
            else:
                return char
            self.at = skipped.end()

    def manifest(self) -> None:
        """Reads the whole text into the document."""
        first, start = self.peek(), self.at
        if not first:
            raise self.error(
                "The file is empty.", "Write your entry between [ and ].", 0, EMPTY_MANIFEST
            )
        if first != "[":
            self.value(0)
            found = "an object" if first == "{" else "one value"
            raise self.error(
                f"The manifest must be a JSON array, but it is {found}.",
                "Start the file with [ and end it with ], with the entries between: "
                '[{"title": ...}].',
                start,
                MANIFEST_SHAPE,
            )
        self.at += 1
        while self.has_next("]", start, bool(self.document.items)):
            if len(self.document.items) == self.limits.manifest_entries:
                raise self.too_many("The manifest has too many entries")
            item = Item(None, self.at, self.at)
            item.value = self.value(1, item)
            item.end = self.at
            self.document.items.append(item)
            self.settled_findings = len(self.document.findings)
        if self.peek():
            raise self.error(
                "Text follows the ] that ends the manifest.", "Move every entry above that ]."
            )
        self.document.complete = True

    def entry_file(self) -> None:
        """Reads the whole text as one entry."""
        self.how_to_part_entries = "give each entry a file of its own"
        if self.peek() != "{":
            raise self.error(
                "An entry file must hold one JSON object." if self.peek() else "The file is empty.",
                'Write one entry in braces, with no [ ] around it: {"title": "...", ...}.',
                rule=MANIFEST_SHAPE,
            )
        item = Item(None, self.at, self.at)
        # Its depth is that of an entry in the manifest, so that moving it changes nothing.
        item.value = self.value(1, item)
        item.end = self.at
        self.settled_findings = len(self.document.findings)
        if self.peek() == ",":
            comma = Span(self.at, self.at + 1)
            self.at = comma.end
            if not self.peek():
                message = "JSON does not allow a comma after the } that ends the entry."
                self.report_fixable(message, "Delete this comma.", comma, "")
        if self.peek():
            raise self.error(
                "Text follows the } that ends the entry.",
                f"Delete it, or {self.how_to_part_entries}.",
            )
        self.document.items.append(item)
        self.document.complete = True

    def over_limit(self, what: str, setting: str) -> RuleError:
        """Returns the exception for a limit that is passed here."""
        return over_limit(
            what, setting, getattr(self.limits, setting), self.document.location(self.at)
        )

    def too_many(self, what: str) -> RuleError:
        """Returns the exception for too many entries, and drops those read so far.

        Checking them is the very cost that the limit is there to spare.
        """
        self.document.items.clear()
        return self.over_limit(what, "manifest_entries")

    def has_next(self, closer: str, opened: int, after_value: bool) -> bool:
        """Steps over a comma or the closing bracket, and says whether a member follows."""
        previous_end = self.at
        char = self.step_over_comma(closer) if after_value else self.peek()
        if char == closer:
            self.at += 1
            return False
        if char in ("", "]", "}") or (closer, char) == ("}", "{"):
            line = self.document.location(opened).line
            message = f"The {self.text[opened]} on line {line} is never closed."
            raise self.error(message, f"Add {closer} here.", previous_end)
        return True

    def step_over_comma(self, closer: str) -> str:
        """Steps over the comma that may follow a value, and returns the next character."""
        value_end = self.at
        char = self.peek()
        if char in ("", "]", "}"):
            return char
        if char == ",":
            comma = Span(self.at, self.at + 1)
            self.at = comma.end
            if self.peek() == closer:
                message = f"JSON does not allow a trailing comma before {closer}."
                self.report_fixable(message, "Delete this comma.", comma, "")
            return self.peek()
        starts_text = char in "\"'“" and self.at > value_end
        if not (starts_text or char == "{" or _KEY.match(self.text, self.at)):
            raise self.error(
                f"A comma or {closer} must come here, not {quote(char)}.",
                'Add what is missing. A double quote inside text is written \\".',
            )
        hint = "Add a comma after this value."
        self.report_fixable("A comma is missing here.", hint, (value_end, value_end), ",")
        return char

    def value(self, depth: int, item: Item | None = None) -> Any:
        """Reads any value. The places of an object's fields are noted in `item`."""
        char, start = self.peek(), self.at
        self.values_left -= 1
        if self.values_left < 0:
            raise self.too_many("The manifest holds more values than its entries can have")
        if char not in ("{", "["):
            return self.string() if char and char in "\"'‘’“”„" else self.word()
        if depth >= self.limits.manifest_depth:
            raise self.over_limit("The manifest is nested too deeply", "manifest_depth")
        self.at += 1
        if char == "{":
            return self.members(start, depth, item or Item(None, start, start))
        elements: list[Any] = []
        while self.has_next("]", start, bool(elements)):
            elements.append(self.value(depth + 1))
        return elements

    def members(self, start: int, depth: int, item: Item) -> dict[str, Any]:
        """Reads an object's fields, up to its closing brace."""
        members: dict[str, Any] = {}
        previous_end = self.at
        while self.has_next("}", start, bool(members)):
            if len(members) == _MOST_KEYS:
                raise self.error(
                    "This object has hundreds of fields.", "Check that this is the right file."
                )
            key_start = self.at
            key = self.field = self.key()
            key_span = Span(key_start, self.at)
            if self.peek() != ":":
                raise self.error(
                    f"A colon must follow {quote(key)}.", f'Write {quote(key)}: "...".'
                )
            self.at += 1
            self.peek()
            value_start = self.at
            value = self.value(depth + 1)
            if key in members:
                self.report_duplicate(key, key_start, item, previous_end)
            else:
                members[key] = value
                item.keys[key], item.values[key] = key_span, Span(value_start, self.at)
            previous_end = self.at
        return members

    def report_duplicate(self, key: str, start: int, item: Item, previous_end: int) -> None:
        """Records a field that was just read for the second time.

        Only a copy straight after the first has a fix. Any other may belong to a second entry.
        """
        first = Span(item.keys[key].start, item.values[key].end)
        line = self.document.location(first.start).line
        message = f"The key {quote(key)} is given twice, here and on line {line}."
        is_copy = self.text[start : self.at] == self.text[first.start : first.end]
        follows_first = first.end == previous_end and self.text[first.end : start].strip() == ","
        hint, fix = f"Delete one, or {self.how_to_part_entries}.", None
        if is_copy and follows_first and key.isprintable():
            hint = f"Delete the second {quote(key)}."
            edit = self.document.edit(first.end, self.at, "")
            fix = Fix(action="remove", description=hint, field=key, edits=(edit,))
        self.report(message, hint, start, DUPLICATE_KEY, fix)

    def key(self) -> str:
        """Reads a field's name."""
        self.field = ""
        if word := _WORD.match(self.text, self.at):
            message, hint = "A field's name needs double quotes.", f"Write {quote(word[0])}."
            self.report_fixable(message, hint, word.span(), f'"{word[0]}"')
            self.at = word.end()
            return word[0]
        return self.string()

    def string(self) -> str:
        """Reads text in quotes of any kind."""
        start = self.at
        match = _STRING.match(self.text, start)
        # After a curly closing quote, the match runs on to the quote that opens the next string.
        if not match or self.text[match.end() : match.end() + 1].isalnum():
            odd = _ODD_STRING.match(self.text, start)
            odd = odd or _WRAPPED_CURLY_STRING.match(self.text, start)
            if odd and (odd[0][0], odd[0][-1]) != ('"', '"'):
                return self.oddly_quoted_string(odd)
        match = match or self.wrapped_string()
        self.at = match.end()
        if "\\" not in match[1]:
            return match[1].replace("\n", " ")
        try:
            return str(json.loads(match[0].replace("\n", " "), strict=False))
        except json.JSONDecodeError as error:
            raise self.error(
                "A backslash starts an escape that JSON does not know.",
                "Use / in paths. For a backslash in text, type it twice.",
                start + error.pos,
            ) from None

    def oddly_quoted_string(self, match: re.Match[str]) -> str:
        """Reads text in single or curly quotes."""
        start, end = match.span()
        content = match[0][1:-1]
        unescaped = _unescaped(content)
        text = content if unescaped is None else unescaped
        kind = "single" if match[0][0] == "'" else "curly"
        hint, fix = f"Write {quote(text)}.", None
        if unescaped is not None:
            opening = self.document.edit(start, start + 1, '"')
            closing = self.document.edit(end - 1, end, '"')
            fix = replace_text(hint, opening, closing)
        self.report(f"JSON needs straight double quotes, not {kind} quotes.", hint, fix=fix)
        self.at = end
        return text

    def wrapped_string(self) -> re.Match[str]:
        """Matches text that is not closed on its own line."""
        match = _WRAPPED_STRING.match(self.text, self.at)
        if not match:
            if self.text[self.at] != '"':
                raise self.unexpected()
            raise self.error(
                "This text has no closing quote before the line break.",
                "End it with a straight double quote.",
            )
        message = "This text runs over a line break (a raw newline)."
        hint = "Join it into one line."
        if joined := on_one_line(self.field, match[1]):
            self.report_fixable(message, hint, match.span(), f'"{joined}"')
        else:
            self.report(message, hint)
        return match

    def word(self) -> Any:
        """Reads a number, true, false or null."""
        match = _WORD.match(self.text, self.at)
        if not match:
            raise self.unexpected()
        word = match[0]
        value: Any = _LITERALS.get(word.lower(), word)
        if _NUMBER.fullmatch(word):
            value = json.loads(word) if len(word) < 100 else float(word)
        elif word.lower() in _LITERALS and word not in _LITERALS:
            message = f"JSON spells {quote(word)} in lower case."
            self.report_fixable(message, f"Write {word.lower()}.", match.span(), word.lower())
        elif word not in _LITERALS:
            raise self.error(
                f"The value that starts with {quote(word)} has no quotes.",
                "Put it in double quotes.",
            )
        self.at = match.end()
        return value

    def unexpected(self) -> RuleError:
        """Returns the exception for a character that nothing can start with."""
        found = quote(self.text[self.at]) if self.at < len(self.text) else "the end of the file"
        return self.error(
            f"JSON does not allow {found} here.",
            'Each line of an entry looks like this: "title": "My sets",',
        )
