"""Converts the file that a user gives, if it is not a GMT file already."""

import logging
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

from builder.authoring.detect import candidate_genes
from builder.authoring.source import open_given
from builder.database.encode import gzipped
from builder.importers.named_sets import as_gmt
from builder.importers.tables.context import ConversionContext
from builder.importers.tables.conversion import Conversion
from builder.importers.tables.convert import convert
from validator.core.file_names import portable_stem
from validator.core.location import NOWHERE, Location
from validator.core.phrasing import AS_FLAGS, Phrasing
from validator.core.quoting import count, listing, quote
from validator.core.report import Report
from validator.core.terms import TAXID, is_remote
from validator.manifest.entry import is_text_encoding, stem
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.fields import UNKNOWN_ENCODING
from validator.tables.choices import ChoiceNeeded, Choices, Option

_TABLE_SUFFIX = re.compile(r"(?<=.)\.(csv|tab|xls[xmb]?|ods|json|gmx|grp|gs)$", re.IGNORECASE)
_LARGEST_PLAIN_FILE = 10 << 20
_SHOWN_SETS = 2
_log = logging.getLogger(__name__)


def _stop(question: ChoiceNeeded) -> Option:
    raise question


def _log_lines(lines: list[str], choices: Choices | None) -> None:
    for line in lines:
        _log.info("%s", line)
    if choices:
        _log.info("To repeat this conversion: %s", AS_FLAGS.settings(choices.flags()))


@dataclass(frozen=True)
class Dialogue:
    """How to speak with whoever gave the file."""

    say: Phrasing = AS_FLAGS
    choose: Callable[[ChoiceNeeded], Option] = _stop
    """Gets the answer to the first open question, or raises them where nobody can answer."""
    tell: Callable[[list[str], Choices | None], None] = _log_lines
    """Takes what was understood, and the choices that repeat a conversion. A question or a refusal
    may follow.
    """
    explain: bool = False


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

    def phrasing(self, say: Phrasing) -> Phrasing:
        """Returns `say`, speaking of the table's own cells if there was one."""
        return say.of_a_table(self._place) if self.conversion else say

    def _place(self, location: Location) -> str:
        assert self.conversion and location.line
        one = self.conversion.sets[location.line - 1]
        before = as_gmt([one]).decode()[: (location.column or 1) - 1].count("\t") - 2
        gene = list(dict.fromkeys(one.genes))[before] if before >= 0 else None
        return self.conversion.place(location.line - 1, gene)

    def report(self, report: Report) -> Report:
        """Returns the report with the conversion's warnings, and no line of the generated file."""
        if self.conversion is None:
            return report
        findings = [
            finding if finding.entry is None else finding.at(NOWHERE).in_file(None)
            for finding in report.findings
        ]
        return report.model_copy(update={"findings": [*self.conversion.findings, *findings]})


@contextmanager
def as_gmt_file(
    feedstock: Feedstock,
    manifest: Manifest,
    path_or_url: str,
    fields: dict[str, Any],
    choices: Choices,
    dialogue: Dialogue,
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
    name = (
        _TABLE_SUFFIX.sub(
            "", stem(path_or_url if is_remote(path_or_url) else Path(path_or_url).name)
        )
        or "sets"
    )
    context = ConversionContext(
        species=candidate_genes(feedstock, manifest.species(), species if is_taxid else None),
        limits=feedstock.settings.limits,
        name=list_name or name,
        has_species=bool(species),
        say=dialogue.say,
        explain=dialogue.explain,
    )
    choices = replace(choices, encoding=encoding, has_descriptions=fields.get("has_descriptions"))
    with open_given(feedstock, path_or_url) as source:
        conversion = _converted(source.file, choices, context, dialogue)
    if conversion is None:
        yield GmtFile(path_or_url)
        return
    dialogue.tell(_understood(conversion), conversion.choices)
    data, suffix = as_gmt(conversion.sets), ".gmt"
    if len(data) > _LARGEST_PLAIN_FILE:
        data, suffix = bytes(gzipped(data)), ".gmt.gz"
    if conversion.choices.sheet:
        name += f"-{conversion.choices.sheet}"
    with TemporaryDirectory() as folder:
        path = Path(folder, portable_stem(name) + suffix)
        path.write_bytes(data)
        yield GmtFile(str(path), conversion)


def _converted(
    file: IO[bytes], choices: Choices, context: ConversionContext, dialogue: Dialogue
) -> Conversion | None:
    while True:
        file.seek(0)
        try:
            return convert(file, choices, context)
        except ChoiceNeeded as question:
            choices = choices.plus(dialogue.choose(question).flags)


def _understood(conversion: Conversion) -> list[str]:
    sets = conversion.sets
    first = ", first" if len(sets) > _SHOWN_SETS else ""
    lines = [*conversion.understood, f"Made {count(len(sets), 'set')}{first}:"]
    for one in sets[:_SHOWN_SETS]:
        genes = listing((quote(gene, 30) for gene in dict.fromkeys(one.genes)), 4)
        lines.append(f"  {quote(one.name)}: {genes}")
    return lines
