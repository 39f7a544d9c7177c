"""Records how a sheet was read, and notices if a later version has changed its shape."""

import re
from collections.abc import Callable, Iterator

from builder.convert.conditions import Condition, column_in
from builder.convert.context import Earlier
from builder.convert.options import Arguments, Options
from builder.convert.questions import Offer, Problem
from builder.convert.readings import Readings
from builder.convert.result import Result
from validator.core.phrasing import AS_FLAGS
from validator.core.quoting import listing, printable, quote, shortened
from validator.core.rule import Rule, Topic
from validator.tables.choices import DESCRIPTIONS
from validator.tables.profile import Profile

COLUMNS_UNCHECKED = Rule(
    "columns-unchecked",
    "warning",
    Topic.CONVERTING,
    what="`update` took columns by their numbers, from a record that lacks their headings",
    remedy="Check that they have not moved",
)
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


def changes_of_shape(
    table: Profile, unprompted: Readings, given: Options, earlier: Earlier, layout: str | None
) -> Iterator[Problem]:
    """Compares a sheet, as the record has it read, with the recorded headings."""
    old, new, detected = earlier.headings, headings_of(table), unprompted.decision.table
    as_recorded: Offer = ({"layout": earlier.options.layout}, "read it as before")
    if old is None:
        has_moved = table.top.header_at != detected.top.header_at
    else:
        has_moved = len(set(old) & set(new)) * 2 < len(set(old)) or bool(new) != bool(old)
    if has_moved and given.header_row is None:
        at = detected.top.header_at
        row = 0 if at is None else int(detected.sheet.numbers[at])
        was = f" They were {_shown(old)}." if old is not None else ""
        offers = [
            ({"header_row": row}, f"the headings are {_shown(headings_of(detected))}"),
            as_recorded,
        ]
        yield Problem(f"The headings would be {_shown(new)}.{was}", "", offers, True, "header")
    numbered: list[int] = []

    def note(name: str) -> str:
        if (ends := _NUMBERS.fullmatch(name)) and name not in new:
            numbered.extend(
                range(int(ends[1]) - 1, min(int(ends[2] or ends[1]), len(table.columns)))
            )
        return name

    _with_columns(earlier.options.plus(**dict.fromkeys(given.given)), table, note)
    if numbered and old is None:
        message = f"Took {listing(map(table.label, numbered))} by number, as recorded."
        yield Problem(message, "Check that no column has moved.", about=COLUMNS_UNCHECKED.name)
    elif moved := [at for at in numbered if old and old[at : at + 1] != new[at : at + 1]]:
        message = (
            f"The record takes column {moved[0] + 1} by its number, and its heading has changed."
        )
        yield Problem(message, "Name the columns that you mean.", [as_recorded], True, "columns")
    rivals = [one.reading for one in unprompted.decision.rivals]
    possible = [*rivals, *(one.reading for one in unprompted.decision.second_choices)]
    named = {at for one in rivals for at in one.set_columns if not one.names and at < len(new)}
    added = [at for at in sorted(named) if old and new[at] not in old]
    fitting = rivals if old is None else possible
    if added or (layout and layout not in {one.layout.name for one in fitting}):
        message = f"The table does not seem to have {DESCRIPTIONS[layout or 'long']}, as it had."
        if added:
            message = f"{table.subject(added[0])} is new, and may name sets."
        offers = [*(unprompted.offers(with_layout=True) if rivals else []), as_recorded]
        yield Problem(message, "", offers, stops=True, about="shape")


def _shown(headings: tuple[str, ...]) -> str:
    return listing(map(quote, headings), 4) or "none"
