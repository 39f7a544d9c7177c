"""Defines what is asked and found about one entry's file, and the rules on getting it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from validator.core.finding import Finding
from validator.core.report import Guess, Summary
from validator.core.rule import Rule, Topic
from validator.genes.files import Genes
from validator.gmt.reader import MappedSets
from validator.manifest.entry import Entry

SPECIES_WITHOUT_GENES = Rule(
    "species-without-genes",
    "error",
    Topic.SPECIES,
    what="The species is real, but the feedstock has no gene files for it, or none of this `id`",
    remedy="Ask a maintainer to [add them](gene-files.md)",
)
URL_REDIRECTED = Rule(
    "url-redirected",
    "note",
    Topic.GETTING,
    what="The link leads on to another address",
    remedy="None, if that is the file you meant",
)
SHA256_MISMATCH = Rule(
    "sha256-mismatch",
    "error",
    Topic.GETTING,
    what="The file is not the one that `sha256` pins",
    remedy="If the file is right, use the checksum in the hint",
)

NOT_AS_RECORDED = Rule(
    "not-as-recorded",
    "warning",
    Topic.GETTING,
    what="The file is not the one that the entry's conversion or import made",
    remedy="Run `update` or `import` again. If you edited it on purpose, remove the record",
)

_HISTOGRAM_EDGES = 2 ** np.arange(1, 12)


@dataclass(frozen=True)
class FileRequest:
    """The fields of an entry that reading needs. Those that are faulty or absent are None."""

    url: str | None = None
    species: str | None = None
    id: str | None = None
    sha256: str | None = None
    encoding: str | None = None
    has_descriptions: bool | None = None
    converted_sha256: str | None = None
    """The checksum of the file that its conversion wrote."""
    imported_sha256: str | None = None


@dataclass
class InspectedFile:
    """What came of one request. The findings are not tied to their entry yet."""

    findings: list[Finding] = field(default_factory=list)
    genes: Genes | None = None
    gmt: MappedSets | None = None
    sha256: str = ""
    exceeded_limit: str | None = None
    """The name of the limit at which fetching or reading stopped."""


Inspect = Callable[[], InspectedFile]
"""Fetches, reads and judges one entry's file."""
Supplier = Callable[[Entry, Inspect], InspectedFile]
"""Gives a valid entry's sets: those of its file, by calling `Inspect`, or ones kept elsewhere.

Several threads call it at once.
"""


@dataclass(frozen=True)
class CheckedCollection:
    """A valid entry with the sets that were read for it."""

    number: int
    entry: Entry
    sha256: str
    genes: Genes
    gmt: MappedSets


def summarise(entry: int, title: str, species: str, gmt: MappedSets) -> Summary:
    """Works out the figures that the report gives for one collection."""
    sizes = np.sort(gmt.sets.members.sizes)
    smallest, median, largest = sizes[[0, len(sizes) // 2, -1]].tolist()
    bins = np.searchsorted(_HISTOGRAM_EDGES, sizes, "right")
    return Summary(
        entry=entry,
        title=title,
        species=species,
        sets=len(sizes),
        identifiers=gmt.identifiers,
        matched=gmt.matched,
        min_size=smallest,
        median_size=median,
        max_size=largest,
        size_histogram=np.bincount(bins, minlength=len(_HISTOGRAM_EDGES) + 1).tolist(),
        unmatched=dict(gmt.unmatched.most_common(1000)),
        guesses=[
            Guess(text=text, gene=guess.gene, kind=guess.kind, count=guess.times, line=guess.line)
            for text, guess in gmt.guesses.items()
        ],
    )
