"""Records in an entry how its table was converted, and takes the flags out of that again."""

import json
import logging
from collections.abc import Collection
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from builder.convert.context import Earlier
from builder.convert.converted import Converted
from builder.convert.options import Options, arguments_of
from builder.convert.repeating import headings_of
from validator.core.conversion_record import ConversionRecord
from validator.core.errors import InputError
from validator.core.phrasing import AS_FLAGS
from validator.core.quoting import listing, printable, quote, shortened
from validator.io.keepable import keepable_link
from validator.tables.choices import SHEETS, Flag

_NEWER_FIELDS = ("conversion", "license", "origin")
_NEWER_IN_RECORD = ("headings", "gmt_sha256", "link")
_MOST_WARNINGS, _MOST_DROPPED = 20, 200
_AFRESH = "Give --afresh and the flags that you mean."
_log = logging.getLogger(__name__)


def source_file(role: str, name: str, sha256: str, path_or_url: str) -> dict[str, str]:
    """Returns what an entry remembers of a file. `name` is without its folders."""
    file = {"role": role, "name": shortened(printable(name), 200).strip() or role, "sha256": sha256}
    link = keepable_link(path_or_url)
    return file | ({"link": link} if link else {})


def record_of(converted: Converted, table: dict[str, str], gmt_sha256: str) -> dict[str, Any]:
    """Returns the entry's field `conversion`. `table` is from `source_file`."""
    options, first = converted.options, converted.results[0]
    is_one_list = first.reading.names == ("",) and first.members.groups is None
    if is_one_list and options.layout != SHEETS and options.sheet != "{}":
        # The table does not hold the name of its one set.
        options = options.plus(set_name=options.set_name or first.taken.names[0])
    headers = {headings_of(result.table) for result in converted.results}
    warnings = [shortened(printable(one.message), 600) for one in converted.findings]
    record = {
        "table": table["name"],
        "sha256": table["sha256"],
        "link": table.get("link"),
        "flags": [_as_text(flag) for flag in options.flags()],
        "headings": list(headers.pop()) if len(headers) == 1 else None,
        "gmt_sha256": gmt_sha256,
        "warnings": warnings[:_MOST_WARNINGS] or None,
        "rows_left_out": converted.rows_left_out,
        "identifiers_left_out": len(converted.dropped),
        "dropped": [shortened(printable(t), 50) for t in converted.dropped[:_MOST_DROPPED]] or None,
    }
    return {name: value for name, value in record.items() if value is not None}


def _as_text(flag: Flag) -> str:
    name, value = flag
    return AS_FLAGS.setting(*flag) if isinstance(value, bool) else f"{AS_FLAGS.field(name)}={value}"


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


def earlier_of(record: ConversionRecord, sha256: str, forget: Collection[str] = ()) -> Earlier:
    """Returns what a record means for the table with this checksum."""
    switches = {
        _as_text((name, on)): (name, on) for name in Options.model_fields for on in (True, False)
    }
    flags: list[Flag] = []
    for text in record.flags:
        flag, _, value = text.partition("=")
        flags.append(switches.get(text) or (flag.removeprefix("--").replace("-", "_"), value))
    try:
        options = Options.of(arguments_of(flag for flag in flags if flag[0] not in forget))
    except InputError as error:
        raise InputError(
            f"The entry's recorded flags are faulty. {error.message}", _AFRESH
        ) from None
    headings = record.headings if "headings" in record.model_fields_set else None
    return Earlier(options, headings, sha256 == record.sha256)


def _known_to_its_bot(root: Path) -> tuple[set[str], set[str]] | None:
    """Returns the fields of an entry and of its record that the feedstock's own schemas have."""
    for name in ("manifest", "entry"):
        try:
            schema = json.loads((root / "schemas" / f"{name}.schema.json").read_bytes())
            defined = schema.get("$defs", {})
            of_record = defined.get("ConversionRecord", {}).get("properties", ())
            return set(defined.get("Entry", schema)["properties"]), set(of_record)
        except (OSError, ValueError, KeyError, AttributeError, TypeError):
            continue
    # Every feedstock that init has made since entries have had newer fields has schemas.
    return (set(), set()) if (root / ".github/actions/setup").is_dir() else None


def as_its_bot_knows(root: Path, entry: dict[str, Any], before: dict[str, Any]) -> dict[str, Any]:
    """Returns an entry without the fields that the feedstock's bot would refuse, and says so.

    One that the entry had `before` is no news to the bot.
    """
    if (known := _known_to_its_bot(root)) is None:
        return entry
    unknown = [name for name in _NEWER_FIELDS if name in entry.keys() - known[0] - before.keys()]
    entry = {name: value for name, value in entry.items() if name not in unknown}
    if isinstance(record := entry.get("conversion"), dict) and record != before.get("conversion"):
        lacking = [name for name in _NEWER_IN_RECORD if name in record.keys() - known[1]]
        entry["conversion"] = {name: value for name, value in record.items() if name not in lacking}
        unknown += lacking
    if unknown:
        _log.info(
            "Left %s out of the entry, since this feedstock's bot is older and would refuse that. "
            "A maintainer can run feedstock upgrade.",
            listing(map(quote, unknown)),
        )
    return entry
