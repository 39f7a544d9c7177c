"""Parses the text of alias files and group files."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from validator.core.finding import Finding
from validator.core.location import Location
from validator.core.quoting import closest, quote
from validator.core.rule import Rule, Topic

INVALID_VIEW = Rule(
    "invalid-view",
    "error",
    Topic.VIEWS,
    what="`DBLIST` is missing, a quote is not closed, or a number is wrong",
    remedy="`FIRST_OID 0` → `FIRST_OID 1`",
)
UNSUPPORTED_VIEW_KEY = Rule(
    "unsupported-view-key",
    "error",
    Topic.VIEWS,
    what="A BLAST filter has no meaning for gene sets, and ignoring it would select too much",
    remedy="Remove the line",
)
VIEW_KEY_IGNORED = Rule(
    "view-key-ignored",
    "warning",
    Topic.VIEWS,
    what="A key is misspelt, or is given twice",
    remedy="`GILSIT` → `GILIST`",
)

NUMBER_KEYS = ("FIRST_OID", "LAST_OID", "NSEQ", "LENGTH", "STATS_NSEQ", "STATS_TOTLEN")
_REFUSED_KEYS = ("TILIST", "MEMB_BIT", "SEQIDLIST", "TAXIDLIST")
_KEYS = (
    "DBLIST",
    "TITLE",
    "GILIST",
    "OIDLIST",
    *NUMBER_KEYS,
    *_REFUSED_KEYS,
    "MAXOID",
    "MAX_SEQ_LENGTH",
)
_KEY_AND_VALUE = re.compile(r"\s*([^\s#]\S*)\s*(.*)", re.DOTALL)


@dataclass(frozen=True)
class Line:
    """A line with a key and a value."""

    number: int
    text: str
    key: str
    value: str
    start: int
    """Where the value starts in the text."""

    def location(self, offset: int = 0) -> Location:
        """Returns the location that lies `offset` characters into the value."""
        return Location.within(self.text, self.number, self.start + offset + 1)

    @property
    def key_location(self) -> Location:
        """Where the key starts."""
        return self.location(self.text.index(self.key) - self.start)


@dataclass
class Alias:
    """A parsed alias file: its lines and numbers by key, the names in DBLIST, and its findings."""

    lines: dict[str, Line] = field(default_factory=dict)
    numbers: dict[str, int] = field(default_factory=dict)
    members: list[tuple[str, Location]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


def lines_of(text: str) -> Iterator[Line]:
    """Yields the lines that are neither blank nor comments."""
    for number, line in enumerate(text.split("\n"), 1):
        if found := _KEY_AND_VALUE.fullmatch(line.rstrip()):
            yield Line(number, line, found[1], found[2], found.start(2))


def sections_of(group: str) -> dict[str, list[Line]]:
    """Returns the alias files within an index.alx, by name.

    Each starts with its ALIAS_FILE line.
    """
    sections: dict[str, list[Line]] = {}
    current: list[Line] = []
    for line in lines_of(group):
        if line.key == "ALIAS_FILE":
            current = sections[line.value] = []
        current.append(line)
    return sections


def parse_alias(lines: Iterable[Line]) -> Alias:
    """Reads the keys and values of one alias file. Of a repeated key, the last counts."""
    alias, first = Alias(), Location(1)
    for position, line in enumerate(lines):
        if position == 0:
            first = Location(line.number)
        if line.key in alias.lines:
            message = (
                f"{line.key} is given twice, so line {alias.lines[line.key].number} has no effect."
            )
            alias.findings.append(
                VIEW_KEY_IGNORED.finding(message, "Keep one of the two.", line.key_location)
            )
        if line.key in _KEYS:
            alias.lines[line.key] = line
        elif near := closest(line.key.rstrip(":="), _KEYS):
            message = f"There is no key {quote(line.key)}, so this line has no effect."
            alias.findings.append(
                VIEW_KEY_IGNORED.finding(message, f"Did you mean {near}?", line.key_location)
            )
    alias.findings += _read_values(alias)
    if "DBLIST" not in alias.lines:
        hint = "Add a line that names collections or other views: DBLIST hallmark reactome"
        alias.findings.append(INVALID_VIEW.finding("The view has no DBLIST.", hint, first))
    return alias


def _read_values(alias: Alias) -> Iterator[Finding]:
    for key, line in alias.lines.items():
        if key in _REFUSED_KEYS:
            message = (
                f"{key} filters by something that gene sets do not have, "
                "and ignoring it would select too much."
            )
            hint = (
                "Remove the line. Select genes with GILIST, and sets with OIDLIST, "
                "FIRST_OID and LAST_OID."
            )
            yield UNSUPPORTED_VIEW_KEY.finding(message, hint, line.key_location)
        elif key in NUMBER_KEYS:
            least = 1 if key.endswith("_OID") else 0
            if re.fullmatch("[0-9]{1,18}", line.value) and int(line.value) >= least:
                alias.numbers[key] = int(line.value)
            else:
                message = (
                    f"{key} is {quote(line.value)}, but it must be a whole number from {least}."
                )
                yield INVALID_VIEW.finding(
                    message, "Write digits only. A comment needs its own line.", line.location()
                )
        elif key in ("DBLIST", "GILIST", "OIDLIST") and not line.value.strip('" '):
            yield INVALID_VIEW.finding(
                f"{key} names nothing.", "Fill it in, or remove the line.", line.location()
            )
        elif key == "DBLIST" and line.value.count('"') % 2:
            location = line.location(line.value.rindex('"'))
            yield INVALID_VIEW.finding(
                "This quote is never closed.", "Put a quote after the name too.", location
            )
        elif key == "DBLIST":
            names = re.finditer(r'"[^"]*"|[^\s"]+', line.value)
            alias.members = [(name[0].strip('"'), line.location(name.start())) for name in names]
    first, last = alias.numbers.get("FIRST_OID", 1), alias.numbers.get("LAST_OID")
    if last is not None and last < first:
        location = alias.lines["LAST_OID"].location()
        yield INVALID_VIEW.finding(
            f"LAST_OID {last} is below FIRST_OID {first}.", "Swap the two.", location
        )
