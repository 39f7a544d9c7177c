"""Converts the file that a user gives, if it is not a GMT file already."""

import logging
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any
from urllib.parse import unquote, urlsplit

from builder.authoring.detect import candidate_genes, fit_of_file, stated_taxid
from builder.authoring.record import record_of
from builder.authoring.source import open_given
from builder.convert.context import ConversionContext
from builder.convert.conversion import Conversion
from builder.convert.identifiers import with_accessions_mapped, without_unknown
from builder.convert.pipeline import convert
from builder.database.encode import gzipped
from builder.importers.named_sets import as_gmt
from validator.core.errors import InputError
from validator.core.file_names import portable_stem
from validator.core.location import NOWHERE, Location
from validator.core.phrasing import AS_FLAGS, Phrasing
from validator.core.quoting import count, listing, quote
from validator.core.report import Report
from validator.core.review_rules import DESERVE_A_LOOK
from validator.core.rule import RuleError
from validator.core.tally import Tally
from validator.core.terms import is_remote
from validator.io.lines import read_blocks, with_head
from validator.manifest.entry import is_text_encoding, stem
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.fields import UNKNOWN_ENCODING
from validator.tables.choices import ChoiceNeeded, Choices, Option

_TABLE_SUFFIX = re.compile(
    r"(?<=.)\.(csv|tab|xls[xmb]?|ods|json|gmx|grp|gs|rds|rda|rdata|ya?ml)$", re.IGNORECASE
)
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
    accept: Callable[[Option], bool] | None = None
    """Offers the usual selection. Without it, that is only mentioned."""


@dataclass(frozen=True)
class GmtFile:
    """The GMT file to enter."""

    path_or_url: str
    conversion: Conversion | None = None
    """None if it is the very file that the user gave."""
    found: dict[str, Any] = field(default_factory=dict)
    """The fields that the conversion gives the entry."""

    def fields(self, given: dict[str, Any]) -> dict[str, Any]:
        """Returns the entry's fields without those that only told how to read the table."""
        given = {name: value for name, value in given.items() if name != "conversion"}
        if self.conversion is None:
            return given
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


@dataclass(frozen=True)
class GivenFile:
    """A file that the user gave, and what was said about it."""

    path_or_url: str
    fields: dict[str, Any]
    choices: Choices
    list_name: str | None = None
    """What to call the one set of a plain list. The default is the file's name."""
    name: str | None = None
    """What its author calls the file, if the path does not tell."""
    is_repeated: bool = False
    """Whether the layout among the choices was recorded for another table."""

    @property
    def file_name(self) -> str:
        """The file's name, without folders or a link's query."""
        if self.name or not is_remote(self.path_or_url):
            return self.name or Path(self.path_or_url).name
        return unquote(urlsplit(self.path_or_url).path).rstrip("/").rpartition("/")[2]


@contextmanager
def as_gmt_file(
    feedstock: Feedstock, manifest: Manifest, given: GivenFile, dialogue: Dialogue
) -> Iterator[GmtFile]:
    """Yields the file as it is, or a temporary GMT file with its sets."""
    path_or_url, fields = given.path_or_url, given.fields
    last_part = path_or_url if is_remote(path_or_url) else Path(path_or_url).name
    name = _TABLE_SUFFIX.sub("", stem(last_part)) or "sets"
    context = _context(feedstock, manifest, given, given.list_name or name, dialogue)
    with open_given(feedstock, path_or_url) as source:
        conversion = _converted(source.file, given.choices, context, dialogue)
        if conversion is None and _lists_accessions(source.file, given.choices, context):
            context = replace(context, converts_gmt=True)
            conversion = _converted(source.file, given.choices, context, dialogue)
    if conversion is None:
        yield GmtFile(path_or_url)
        return
    conversion, detected = with_accessions_mapped(conversion, context), {}
    if conversion.choices.drop_unknown:
        # Afterwards, the genes would fit this species better than they do.
        fit = fit_of_file(
            BytesIO(as_gmt(conversion.sets)), feedstock, manifest, fields, dialogue.say
        )
        detected = {"species": fit.species, "id": fit.id_type}
        genes = next(one for one in context.species if one.species == fit.species)
        others = candidate_genes(feedstock, manifest.species(), None) if context.has_species else ()
        conversion = without_unknown(
            conversion, genes, fit.id_type, replace(context, others=others)
        )
    dialogue.tell(_understood(conversion, dialogue), conversion.choices)
    data, suffix = as_gmt(conversion.sets), ".gmt"
    if len(data) > _LARGEST_PLAIN_FILE:
        data, suffix = bytes(gzipped(data)), ".gmt.gz"
    if conversion.choices.sheet:
        name += f"-{conversion.choices.sheet}"
    record = record_of(conversion, given.file_name, source.sha256)
    with TemporaryDirectory() as folder:
        path = Path(folder, portable_stem(name) + suffix)
        path.write_bytes(data)
        yield GmtFile(str(path), conversion, detected | {"conversion": record})


def is_gmt_file(feedstock: Feedstock, manifest: Manifest, given: GivenFile) -> bool:
    """Tells whether a file needs no conversion."""
    context = _context(feedstock, manifest, given, "", Dialogue())
    with open_given(feedstock, given.path_or_url) as source, suppress(InputError):
        return convert(source.file, given.choices, context) is None
    return False


def _context(
    feedstock: Feedstock, manifest: Manifest, given: GivenFile, name: str, dialogue: Dialogue
) -> ConversionContext:
    species, encoding = given.fields.get("species"), given.choices.encoding
    if encoding is not None and not (isinstance(encoding, str) and is_text_encoding(encoding)):
        hint = 'Use "windows-1252" for a file from Windows, or "mac_roman" for one from an old Mac.'
        raise UNKNOWN_ENCODING.error(f"There is no text encoding {quote(encoding)}.", hint)
    return ConversionContext(
        species=candidate_genes(feedstock, manifest.species(), stated_taxid(given.fields)),
        has_species=bool(species),
        limits=feedstock.settings.limits,
        name=name,
        say=dialogue.say,
        explain=dialogue.explain,
        is_repeated=given.is_repeated,
    )


def _converted(
    file: IO[bytes], choices: Choices, context: ConversionContext, dialogue: Dialogue
) -> Conversion | None:
    """Converts the file, again after each answer."""
    while True:
        file.seek(0)
        try:
            conversion = convert(file, choices, context)
        except ChoiceNeeded as question:
            choices = choices.plus(dialogue.choose(question).flags)
            continue
        usual = conversion and conversion.usual_selection
        if not (usual and dialogue.accept and dialogue.accept(usual)):
            return conversion
        choices = choices.plus(usual.flags)


def _lists_accessions(file: IO[bytes], choices: Choices, context: ConversionContext) -> bool:
    """Tells whether the first lines of a GMT file have accessions for genes."""
    file.seek(0)
    try:
        head, _ = with_head(read_blocks(file, context.limits, choices.encoding, Tally()))
    except RuleError:
        return False
    lines = head.decode().split("\n")[:50]
    cells = [cell for line in lines for cell in line.split("\t")[2:50] if cell]
    return context.finder.are_accessions(cells)


def _understood(conversion: Conversion, dialogue: Dialogue) -> list[str]:
    sets = conversion.sets
    first = ", first" if len(sets) > _SHOWN_SETS else ""
    lines = [*conversion.understood, f"Made {count(len(sets), 'set')}{first}:"]
    for one in sets[:_SHOWN_SETS]:
        genes = listing((quote(gene, 30) for gene in dict.fromkeys(one.genes)), 4)
        lines.append(f"  {quote(one.name)}: {genes}")
    if dialogue.explain:
        lines += [f"Dropped {quote(text)}." for text in conversion.dropped]
    if (usual := conversion.usual_selection) and not dialogue.accept:
        lines.append(f"The usual selection for such a table: {usual.worded(dialogue.say)}")
    return lines
