"""Defines the options of a conversion.

The flags, Python's keywords, the bot's /set, the stored record and the reference all come from
these fields. So a new option is one field, and its use.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, replace
from typing import Annotated, Any

from pydantic import BeforeValidator, ConfigDict, Field, ValidationError, field_validator

from validator.core.errors import InputError
from validator.core.model import Model
from validator.core.phrasing import AS_FLAGS, Phrasing
from validator.core.quoting import closest, listing, quote
from validator.tables.choices import DESCRIPTIONS, Choices, Flag

Arguments = dict[str, Any]
"""Values of options, by their names."""
OF_THE_ENTRY = ("species", "id")
"""These stand in the entry itself, and not among the recorded flags."""
EVERY_SHEET = "{}"
_OF_THE_LAYOUT = (
    *("header_row", "set_column", "gene_column"),
    *("fill_from", "description_column", "set_name"),
)


def _once_each(values: Any) -> Any:
    """Takes one value for a list of one. A value that is given twice has its last place."""
    if not isinstance(values, list | tuple):
        return () if values is None else (values,)
    return [value for at, value in enumerate(values) if value not in values[at + 1 :]]


_Several = Annotated[tuple[str, ...], BeforeValidator(_once_each)]


def _option(shown_as: str, description: str, default: Any = None, **limits: Any) -> Any:
    return Field(default, title=shown_as, description=description, **limits)


class Options(Model):
    """How to convert a table. A column is given by its heading, or by its number from 1."""

    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)

    layout: str | None = _option("LAYOUT", "How the table holds its sets. Default: detected.")
    sheet: str | None = _option("NAME", 'The sheet, file or R object to take. "{}" takes all.')
    header_row: int | None = _option("N", "The row of the headings, or 0 for none.", ge=0)
    set_column: _Several = _option("COLUMN", "The column that names the sets.", ())
    gene_column: str | None = _option("COLUMN", "The column of genes, or a range as 2-6.")
    fill_from: _Several = _option("COLUMN", "Another ID, for the rows that have no gene.", ())
    description_column: str | None = _option("COLUMN", "The column that describes the sets.")
    keep: _Several = _option("CONDITION", 'Take only such rows, as "padj<0.05".', ())
    split: str | None = _option("COLUMN", "Make an up and a down set by this column.")
    top: int | None = _option("N", "Take N rows of each set.", ge=1)
    by: str | None = _option("COLUMN", "For the top rows: the largest. Default: the first.")
    by_lowest: str | None = _option("COLUMN", "For the top rows: the lowest, as of p-values.")
    set_name: str | None = _option("TEXT", "The name of the table's one set.")
    set_prefix: str | None = _option("TEXT", "What goes before the name of every set.")
    name_separator: str | None = _option("TEXT", "What stands between several sets in a cell.")
    merge_names: bool = _option("", "Merge sets whose names differ in case or spacing.", False)
    mend_cells: bool | None = _option("", "Split A&B, and convert IDs of other types. Default: on.")
    drop_unknown: bool = _option("", "Leave out what is no known gene, up to 10%.", False)
    drop_negative: bool = _option("", "Read CD4+ as CD4, and leave out CD8A-.", False)
    encoding: str | None = _option("NAME", "The file's encoding, if not UTF-8 or UTF-16.")
    has_descriptions: bool | None = _option("", "Whether column 2 of a GMT file describes the set.")
    species: str | None = None
    id: str | None = None

    @field_validator("layout")
    @classmethod
    def _known_layout(cls, layout: str | None) -> str | None:
        if layout is not None and layout not in DESCRIPTIONS:
            raise ValueError(f"It should be {listing(DESCRIPTIONS, 20, 'or')}")
        return layout

    @classmethod
    def of(cls, arguments: Mapping[str, Any], say: Phrasing = AS_FLAGS) -> "Options":
        """Returns these options, or raises an InputError about the first that is wrong."""
        try:
            return cls.model_validate({k: v for k, v in arguments.items() if v is not None})
        except ValidationError as errors:
            error = errors.errors()[0]
        name = str(error["loc"][0])
        if name not in cls.model_fields:
            near = closest(name, cls.model_fields)
            hint = f"Did you mean {say.field(near)}?" if near else "See docs/tables.md."
            raise InputError(f"There is no option {quote(name)}.", hint)
        why = error["msg"].removeprefix("Value error, ").replace("Input", "It", 1)
        raise InputError(f"{say.field(name)} cannot be {quote(error['input'])}.", f"{why}.")

    @property
    def given(self) -> Arguments:
        """The values that differ from the defaults."""
        return self.model_dump(exclude_defaults=True)

    @property
    def selects(self) -> bool:
        """Whether it takes only some of the rows, or divides them."""
        return bool(self.keep or self.split or self.top)

    @property
    def choices(self) -> Choices:
        """Those that bear on how a sheet is read."""
        values = {field.name: getattr(self, field.name) for field in fields(Choices)}
        return replace(Choices(**values), keep=bool(self.keep))

    def plus(self, **arguments: Any) -> "Options":
        """Returns the options with these values in place of their own."""
        return self.of(self.given | arguments)

    def over(self, recorded: "Options") -> "Options":
        """Returns the recorded options, but for those that these replace."""
        replaced: list[str] = []
        if self.layout and self.layout != recorded.layout:
            replaced += _OF_THE_LAYOUT
        if self.by or self.by_lowest:
            replaced += ["by", "by_lowest"]
        replaced += ["fill_from"] * bool(self.gene_column)
        return recorded.plus(**dict.fromkeys(replaced) | self.given)

    def flags(self) -> Iterator[Flag]:
        """Yields each value that a record holds."""
        return flags_of({k: v for k, v in self.given.items() if k not in OF_THE_ENTRY})


def flags_of(arguments: Mapping[str, Any]) -> Iterator[Flag]:
    """Yields each value by itself, as it is typed."""
    for name, given in arguments.items():
        for value in given if isinstance(given, list | tuple) else [given]:
            yield name, value


def arguments_of(flags: Iterable[Flag]) -> Arguments:
    """Puts the values of each option together again."""
    arguments: Arguments = {}
    for name, value in flags:
        is_several = name in Options.model_fields and Options.model_fields[name].default == ()
        arguments[name] = [*arguments.get(name, []), value] if is_several else value
    return arguments
