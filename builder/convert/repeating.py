"""Records how a sheet was read, and notices if a later version has changed its shape."""

import re
from collections.abc import Callable, Iterator

from builder.convert.conditions import Condition, column_in
from builder.convert.context import Earlier
from builder.convert.options import Arguments, Options
from builder.convert.questions import Offer, Problem, warning
from builder.convert.readings import Readings
from builder.convert.result import Result
from validator.core.phrasing import AS_FLAGS
from validator.core.quoting import listing, printable, quote, shortened
from validator.tables.choices import DESCRIPTIONS
from validator.tables.profile import Profile

COLUMNS_UNCHECKED = warning(
    "columns-unchecked",
    what="`update` took columns by their numbers, from a record that lacks their headings",
    remedy="Check that they have not moved",
)
_Old = tuple[str, ...] | None
"""The recorded headings, which an old record lacks."""
_NUMBERS = re.compile(r"#?(\d+)(?:-(\d+))?")


def headings_of(table: Profile) -> tuple[str, ...]:
    """Returns a header as it is recorded."""
    return tuple(shortened(printable(heading), 60) for heading in table.header[:100])


def to_repeat(result: Result) -> Arguments:
    """Returns the options that read a sheet so again. A column with a heading is named by it."""
    found, table = result.found, result.table
    if found.is_made_up:
        return {"layout": found.recorded_layout}

    def by_heading(name: str) -> str:
        if not _NUMBERS.fullmatch(name) or len(positions := table.positions_of(name)) > 1:
            return name
        heading = table.columns[positions[0]].heading
        return heading if heading and table.header.count(heading) == 1 else name

    options = result.options.plus(**result.readings.arguments(result.reading))
    layout = found.recorded_layout or result.reading.layout.name
    return {"layout": layout} | _with_columns(options, table, by_heading)


def _with_columns(options: Options, table: Profile, rename: Callable[[str], str]) -> Arguments:
    """Returns the options that name columns, with each of those renamed."""

    def renamed(name: str, text: str) -> str:
        column = text
        if name == "keep":
            column = Condition.parse(text, table.header, AS_FLAGS).column
        elif name in ("by", "by_lowest"):
            column = column_in(text, table.header)[0]
        return text.replace(column, rename(column), 1)

    arguments: Arguments = {"has_descriptions": options.has_descriptions}
    for name, value in options.given.items():
        if Options.model_fields[name].title in ("COLUMN", "CONDITION"):
            is_one = isinstance(value, str)
            arguments[name] = renamed(name, value) if is_one else [renamed(name, v) for v in value]
    return arguments


def changes(
    table: Profile, unprompted: Readings, given: Options, earlier: Earlier, layout: str | None
) -> Iterator[Problem]:
    """Compares a sheet, as the record has it read, with the recorded headings."""
    as_before: Offer = ({"layout": earlier.options.layout}, "read it as before")
    if given.header_row is None:
        yield from _moved_header(table, unprompted.decision.table, earlier.headings, as_before)
    recorded = earlier.options.plus(**dict.fromkeys(given.given))
    yield from _moved_columns(table, recorded, earlier.headings, as_before)
    if message := _other_shape(table, unprompted, earlier.headings, layout):
        offers = unprompted.offers(with_layout=True) if unprompted.decision.rivals else []
        yield Problem(message, "", [*offers, as_before], stops=True, about="shape")


def _moved_header(table: Profile, found: Profile, old: _Old, as_before: Offer) -> Iterator[Problem]:
    new, at = headings_of(table), found.top.header_at
    has_moved = table.top.header_at != at
    if old is not None:
        has_moved = len(set(old) & set(new)) * 2 < len(set(old)) or bool(new) != bool(old)
    if has_moved:
        row = 0 if at is None else int(found.sheet.numbers[at])
        was = f" They were {_shown(old)}." if old is not None else ""
        offers = [({"header_row": row}, f"they are {_shown(headings_of(found))}"), as_before]
        yield Problem(f"The headings would be {_shown(new)}.{was}", "", offers, True, "header")


def _moved_columns(table: Profile, used: Options, old: _Old, as_before: Offer) -> Iterator[Problem]:
    new, numbered = headings_of(table), list[int]()

    def note(name: str) -> str:
        if (ends := _NUMBERS.fullmatch(name)) and name not in new:
            numbered.extend(range(len(table.columns))[int(ends[1]) - 1 : int(ends[2] or ends[1])])
        return name

    _with_columns(used, table, note)
    if numbered and old is None:
        message = f"Took {listing(map(table.label, numbered))} by number, as recorded."
        yield Problem(message, "Check that no column has moved.", about=COLUMNS_UNCHECKED)
    elif moved := [at + 1 for at in numbered if old and old[at : at + 1] != new[at : at + 1]]:
        message = f"The record takes column {moved[0]} by its number, and its heading has changed."
        yield Problem(message, "Name the columns that you mean.", [as_before], True, "columns")


def _other_shape(table: Profile, unprompted: Readings, old: _Old, layout: str | None) -> str | None:
    new, decision = headings_of(table), unprompted.decision
    naming = {at for c in decision.rivals for at in c.reading.set_columns if not c.reading.names}
    if added := [at for at in sorted(naming) if old and at < len(new) and new[at] not in old]:
        return f"{table.subject(added[0])} is new, and may name sets."
    # With the same headings, a second choice is likely enough.
    fitting = decision.rivals if old is None else [*decision.rivals, *decision.second_choices]
    if layout and layout not in {one.reading.layout.name for one in fitting}:
        return f"The table does not seem to have {DESCRIPTIONS[layout]}, as it had."
    return None


def _shown(headings: tuple[str, ...]) -> str:
    return listing(map(quote, headings), 4) or "none"
