"""Records in an entry how its table was converted, and takes the flags out of that again."""

import json
import logging
import re
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from builder.convert.conversion import Conversion
from validator.core.conversion_record import ConversionRecord
from validator.core.errors import InputError
from validator.core.quoting import listing, printable, quote, shortened
from validator.tables.choices import Choices, Flag

_NEWER_FIELDS = ("conversion", "license")
_MOST_WARNINGS, _MOST_DROPPED = 20, 200
_OF_THE_LAYOUT = ("header_row", "set_column", "gene_column", "description_column", "set_name")
_AFRESH = "Give --afresh and the flags that you mean."
_log = logging.getLogger(__name__)


def record_of(conversion: Conversion, table: str, sha256: str) -> dict[str, Any]:
    """Returns the entry's field `conversion`. `table` is a file's name, without its folders."""
    choices = replace(conversion.choices, set_name=conversion.list_name)
    warnings = [shortened(printable(one.message), 600) for one in conversion.findings]
    record = {
        "table": shortened(printable(table), 200).strip() or "table",
        "sha256": sha256,
        "flags": [_as_text(flag) for flag in choices.flags()],
        "warnings": warnings[:_MOST_WARNINGS],
        "rows_left_out": conversion.rows_left_out,
        "identifiers_left_out": len(conversion.dropped),
        "dropped": [shortened(printable(one), 50) for one in conversion.dropped[:_MOST_DROPPED]],
    }
    return {name: value for name, value in record.items() if value != []}


def _as_text(flag: Flag) -> str:
    name, value = flag
    if isinstance(value, bool):
        return f"--{name.replace('_', '-')}" if value else "--no-descriptions"
    return f"--{name.replace('_', '-')}={value}"


def recorded(entry: dict[str, Any]) -> ConversionRecord | None:
    """Returns the record of an entry, if it has one."""
    try:
        return (
            ConversionRecord.model_validate(entry["conversion"])
            if entry.get("conversion")
            else None
        )
    except ValidationError:
        raise InputError('The entry\'s "conversion" cannot be understood.', _AFRESH) from None


def repeated(record: ConversionRecord, given: Choices) -> tuple[Choices, list[Flag]]:
    """Returns the choices for the next conversion, and the recorded flags that are among them.

    A given flag takes the place of the recorded ones of its name.
    """
    old = [_as_flag(text) for text in record.flags]
    replaced = {name for name, _ in given.flags()}
    if given.layout and ("layout", given.layout) not in old:
        replaced.update(_OF_THE_LAYOUT)
    if replaced & {"by", "by_lowest"}:
        replaced.update(["by", "by_lowest"])
    reused = [flag for flag in old if flag[0] not in replaced]
    return given.plus(reused), reused


def _as_flag(text: str) -> Flag:
    if text in ("--has-descriptions", "--no-descriptions"):
        return "has_descriptions", text == "--has-descriptions"
    if text == "--drop-unknown":
        return "drop_unknown", True
    flag, has_value, value = text.partition("=")
    name = flag.removeprefix("--").replace("-", "_")
    if name in ("top", "header_row"):
        if re.fullmatch("[0-9]{1,9}", value):
            return name, int(value)
    elif has_value and name in {field.name for field in fields(Choices)}:
        return name, value
    raise InputError(f"The entry records {quote(text)}, which is no flag of add.", _AFRESH)


def _fields_unknown_to_its_bot(root: Path) -> list[str]:
    """Returns the fields that the feedstock's own schemas lack, so that its bot refuses them."""
    for name in ("manifest", "entry"):
        try:
            schema = json.loads((root / "schemas" / f"{name}.schema.json").read_bytes())
            known = schema.get("$defs", {}).get("Entry", schema)["properties"]
        except (OSError, ValueError, KeyError, AttributeError, TypeError):
            continue
        return [field for field in _NEWER_FIELDS if field not in known]
    # Every feedstock that init has made since these fields exist has schemas.
    return list(_NEWER_FIELDS) if (root / ".github/actions/setup").is_dir() else []


def as_its_bot_knows(root: Path, entry: dict[str, Any], before: dict[str, Any]) -> dict[str, Any]:
    """Returns an entry without the fields that the feedstock's bot would refuse, and says so.

    One that the entry had `before` is no news to the bot.
    """
    unknown = [
        name for name in _fields_unknown_to_its_bot(root) if name in entry and name not in before
    ]
    if unknown:
        _log.info(
            "Left %s out of the entry, since this feedstock's bot is older and would refuse that. "
            "A maintainer can run feedstock upgrade.",
            listing(map(quote, unknown)),
        )
    return {name: value for name, value in entry.items() if name not in unknown}
