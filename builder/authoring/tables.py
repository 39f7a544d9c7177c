"""Converts the file that a user gives, if it is not a GMT file already."""

import logging
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

from builder.authoring.detect import candidate_genes
from builder.authoring.source import open_given
from builder.database.encode import gzipped
from builder.importers.named_sets import as_gmt
from builder.importers.tables.choices import ChoiceNeeded, Choices, Option
from builder.importers.tables.convert import Conversion, convert
from builder.importers.tables.one_sheet import Setting
from validator.core.quoting import count, listing, quote
from validator.core.terms import TAXID
from validator.manifest.entry import is_text_encoding, stem
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.fields import UNKNOWN_ENCODING

_TABLE_SUFFIX = re.compile(r"(?<=.)\.(csv|tab|xls[xmb]?|ods|json|gmx|grp|gs)$", re.IGNORECASE)
_LARGEST_PLAIN_FILE = 10 << 20
_SHOWN_SETS = 3
_log = logging.getLogger(__name__)

Choose = Callable[[ChoiceNeeded], Option]
"""Gets the user's answer to an open question, or raises the question where nobody can answer."""


@dataclass(frozen=True)
class Understood:
    """How a file was read, for its author to confirm."""

    lines: list[str]
    warnings: list[str] = field(default_factory=list)
    choices: Choices | None = None
    """What repeats the conversion, if there was one."""


Tell = Callable[[Understood], None]
"""Takes what was understood as soon as that is known, since a question or a refusal may follow."""


class LoggedAccount:
    """Logs what was understood, and counts its warnings, which a report knows nothing of."""

    def __init__(self) -> None:
        self._warnings = 0

    def tell(self, understood: Understood) -> None:
        """Tells the user of a command."""
        for line in understood.lines:
            _log.info("%s", line)
        if understood.choices:
            _log.info("To repeat this conversion: %s", understood.choices.as_flags())
        for warning in understood.warnings:
            _log.warning("%s", warning)
        self._warnings += len(understood.warnings)

    def remind(self) -> None:
        """Points to the warnings, after a verdict that may say that there are none."""
        if self._warnings:
            warnings = count(self._warnings, "warning")
            _log.warning("Converting the table gave %s, above. Check the sets.", warnings)


@dataclass(frozen=True)
class GmtFile:
    """The GMT file to enter."""

    path_or_url: str
    conversion: Conversion | None = None
    """None if it is the very file that the user gave."""

    def fields(self, given: dict[str, Any]) -> dict[str, Any]:
        """Returns the entry's fields without those that only told how to read the table."""
        if self.conversion is None:
            return given
        of_the_table = ("encoding", "has_descriptions", "sha256")
        fields = {name: value for name, value in given.items() if name not in of_the_table}
        if any(one.description for one in self.conversion.sets):
            fields["has_descriptions"] = True
        return fields


@contextmanager
def as_gmt_file(
    feedstock: Feedstock,
    manifest: Manifest,
    path_or_url: str,
    fields: dict[str, Any],
    choices: Choices,
    choose: Choose,
    tell: Tell,
    list_name: str | None = None,
) -> Iterator[GmtFile]:
    """Yields the file as it is, or a temporary GMT file with its sets.

    The one set of a plain list is called `list_name`, or else after the file.
    """
    species, encoding = fields.get("species"), fields.get("encoding")
    if encoding is not None and not (isinstance(encoding, str) and is_text_encoding(encoding)):
        hint = 'Use "windows-1252" for a file from Windows, or "mac_roman" for one from an old Mac.'
        raise UNKNOWN_ENCODING.error(f"There is no text encoding {quote(encoding)}.", hint)
    is_taxid = isinstance(species, str) and TAXID.fullmatch(species)
    name = _TABLE_SUFFIX.sub("", stem(path_or_url)) or "sets"
    setting = Setting(
        species=candidate_genes(feedstock, manifest.species(), species if is_taxid else None),
        limits=feedstock.settings.limits,
        name=list_name or name,
        encoding=encoding,
        has_descriptions=fields.get("has_descriptions"),
    )
    with open_given(feedstock, path_or_url) as source:
        conversion = _converted(source.file, choices, setting, choose)
    if conversion is None:
        yield GmtFile(path_or_url)
        return
    tell(_understood(conversion))
    data, suffix = as_gmt(conversion.sets), ".gmt"
    if len(data) > _LARGEST_PLAIN_FILE:
        data, suffix = bytes(gzipped(data)), ".gmt.gz"
    if conversion.choices.sheet:
        name += f"-{conversion.choices.sheet}"
    with TemporaryDirectory() as folder:
        path = Path(folder, (re.sub(r"[^\w.-]+", "-", name).strip(".-")[:80] or "sets") + suffix)
        path.write_bytes(data)
        yield GmtFile(str(path), conversion)


def _converted(
    file: IO[bytes], choices: Choices, setting: Setting, choose: Choose
) -> Conversion | None:
    while True:
        file.seek(0)
        try:
            return convert(file, choices, setting)
        except ChoiceNeeded as question:
            choices = choose(question).applied_to(choices)


def _understood(conversion: Conversion) -> Understood:
    sets = conversion.sets
    lines = [*conversion.understood, f"Made {count(len(sets), 'set')}:"]
    for one in sets[:_SHOWN_SETS]:
        genes = listing((quote(gene, 30) for gene in dict.fromkeys(one.genes)), 4)
        lines.append(f"  {quote(one.name)}: {genes}")
    if len(sets) > _SHOWN_SETS:
        lines.append(f"  and {len(sets) - _SHOWN_SETS:,} more")
    return Understood(lines, list(conversion.warnings), conversion.choices)
