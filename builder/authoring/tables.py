"""Makes a GMT file of what a user gives, unless it is one already."""

import hashlib
import logging
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from builder.authoring.detect import candidate_genes, stated_taxid
from builder.authoring.placing import packing
from builder.authoring.record import record_of, source_file
from builder.authoring.source import RECORDS, GivenFile, open_given
from builder.convert.context import Context
from builder.convert.converted import Converted
from builder.convert.options import OF_THE_ENTRY
from builder.convert.pipeline import convert
from builder.convert.questions import Option, Question, asking
from builder.convert.sources.files import sheets_of, without_suffix
from builder.database.encode import gzipped
from builder.importers.named_sets import as_gmt
from validator.core.file_names import portable_stem
from validator.core.location import NOWHERE, Location
from validator.core.phrasing import AS_FLAGS, Phrasing
from validator.core.quoting import count, listing, quote
from validator.core.report import Report
from validator.core.review_rules import DESERVE_A_LOOK
from validator.core.terms import ID_TYPES
from validator.genes import organisms
from validator.gmt.fits import ID_NAMES
from validator.manifest.entry import is_text_encoding
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.fields import UNKNOWN_ENCODING

_LARGEST_PLAIN_FILE = 10 << 20
_SHOWN_SETS = 2
_log = logging.getLogger(__name__)


def _log_lines(lines: list[str], converted: Converted | None) -> None:
    for line in lines:
        _log.info("%s", line)
    if converted:
        _log.info("To repeat this conversion: %s", AS_FLAGS.settings(converted.options.flags()))


@dataclass(frozen=True)
class Dialogue:
    """How to speak with whoever gave the file."""

    say: Phrasing = AS_FLAGS
    choose: Callable[[Question], Option | None] = lambda _: None
    """Gets the answer to a question. Where nobody can answer, QuestionsError is raised."""
    tell: Callable[[list[str], Converted | None], None] = _log_lines
    """Takes what was understood. A refusal may follow."""
    explain: bool = False
    accept: Callable[[Option], bool] | None = None
    """Offers the usual selection. Without it, that is only mentioned."""


@dataclass(frozen=True)
class GmtFile:
    """The GMT file to enter."""

    path_or_url: str
    conversion: Converted | None = None
    """None if it is the very file that the user gave."""
    found: dict[str, Any] = field(default_factory=dict)
    """The fields that the conversion or the copying gives the entry."""

    def fields(self, given: dict[str, Any]) -> dict[str, Any]:
        """Returns the entry's fields without those that only told how to read the table."""
        given = {name: value for name, value in given.items() if name not in RECORDS}
        if self.conversion is None:
            return given | self.found
        of_the_table = ("encoding", "has_descriptions", "sha256")
        fields = {name: value for name, value in given.items() if name not in of_the_table}
        if any(one.description for one in self.conversion.sets):
            fields["has_descriptions"] = True
        return fields | {name: fields.get(name, value) for name, value in self.found.items()}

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
            # The conversion has made the same checks.
            if not finding.breaks(*DESERVE_A_LOOK)
        ]
        return report.model_copy(update={"findings": [*self.conversion.findings, *findings]})


@contextmanager
def as_gmt_file(
    feedstock: Feedstock, manifest: Manifest, given: GivenFile, dialogue: Dialogue
) -> Iterator[GmtFile]:
    """Yields the file as it is, or a temporary GMT file with its sets."""
    name = without_suffix(given.stem) or "sets"
    converted, sha256 = converted_file(feedstock, manifest, given, dialogue)
    read = partial(source_file, "gmt", given.file_name, sha256, given.link or given.path_or_url)
    if converted is None and not (given.link or given.is_to_be_copied):
        yield GmtFile(given.path_or_url)
        return
    if converted is None:
        file = read()
        origin = (
            {"origin": {"kind": "copy", "files": [file], "gmt_sha256": sha256}}
            if "link" in file
            else {}
        )
        with _local(feedstock, given, portable_stem(name)) as copy:
            yield GmtFile(copy, found=origin)
        return
    dialogue.tell(_understood(converted, given, dialogue), converted)
    data, suffix = as_gmt(converted.sets), ".gmt"
    if len(data) > _LARGEST_PLAIN_FILE:
        data, suffix = bytes(gzipped(data)), ".gmt.gz"
    if converted.options.sheet not in (None, "{}"):
        name += f"-{converted.options.sheet}"
    record = record_of(converted, read(), hashlib.sha256(data).hexdigest())
    found = {name: getattr(converted.options, name) for name in OF_THE_ENTRY}
    with TemporaryDirectory() as folder:
        path = Path(folder, portable_stem(name) + suffix)
        path.write_bytes(data)
        yield GmtFile(str(path), converted, found | {"conversion": record})


@contextmanager
def _local(feedstock: Feedstock, given: GivenFile, name: str) -> Iterator[str]:
    """Yields the path of the file, or of a temporary copy."""
    if not given.is_to_be_copied:
        yield given.path_or_url
        return
    with TemporaryDirectory() as folder:
        path = Path(folder, f"{name}.gmt{packing(given.file_name)}")
        with open_given(feedstock, given.path_or_url) as source, path.open("wb") as copy:
            shutil.copyfileobj(source.file, copy)
        yield str(path)


def converted_file(
    feedstock: Feedstock, manifest: Manifest, given: GivenFile, dialogue: Dialogue
) -> tuple[Converted | None, str]:
    """Converts the file, again after each answer. It also returns the file's checksum."""
    species, id_type = stated_taxid(given.fields), given.fields.get("id")
    options = given.options.plus(species=species, id=id_type if id_type in ID_TYPES else None)
    if options.encoding is not None and not is_text_encoding(options.encoding):
        hint = 'Use "windows-1252" for a file from Windows, or "mac_roman" for one from an old Mac.'
        raise UNKNOWN_ENCODING.error(f"There is no text encoding {quote(options.encoding)}.", hint)
    listed = [*filter(None, [species]), *manifest.species()]
    context = Context(
        lambda taxid: candidate_genes(feedstock, listed, taxid),
        feedstock.settings.limits,
        given.list_name or without_suffix(given.stem) or "sets",
        dialogue.say,
        dialogue.explain,
        given.earlier,
    )
    if given.data:
        found, sha256 = given.data.sheets(options, context), given.data.sha256
    else:
        with open_given(feedstock, given.path_or_url) as source:
            found = sheets_of(source.file, context.in_force(options), context)
            sha256 = source.sha256
    while True:
        outcome = convert(found, options, context)
        if isinstance(outcome, Question):
            if not (answer := dialogue.choose(outcome)):
                raise asking(outcome, dialogue.say)
        elif not (
            outcome and (answer := outcome.usual) and dialogue.accept and dialogue.accept(answer)
        ):
            return outcome, sha256
        options = options.plus(**answer.arguments)


def _understood(converted: Converted, given: GivenFile, dialogue: Dialogue) -> list[str]:
    sets, options = converted.sets, converted.options
    first = ", first" if len(sets) > _SHOWN_SETS else ""
    lines = [*converted.understood, f"Made {count(len(sets), 'set')}{first}:"]
    for one in sets[:_SHOWN_SETS]:
        genes = listing((quote(gene, 30) for gene in dict.fromkeys(one.genes)), 4)
        lines.append(f"  {quote(one.name)}: {genes}")
    if not (converted.refusal or given.fields.keys() >= set(OF_THE_ENTRY)):
        species = organisms.label(str(options.species))
        lines.append(f"Detected {ID_NAMES[str(options.id)]} of {species}.")
    if dialogue.explain:
        lines += [f"Dropped {quote(text)}." for text in converted.dropped]
    if converted.usual and not dialogue.accept:
        usual = converted.usual.worded(dialogue.say)
        lines.append(f"The usual selection for such a table: {usual}")
    return lines
