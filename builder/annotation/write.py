"""Works out the files that put a species' genes into a gene folder."""

import gzip
import os
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from io import BytesIO
from pathlib import Path
from typing import IO

from builder.annotation.graph import Gene
from builder.annotation.inputs import SOURCE_LIMITS
from builder.annotation.memory import ByGene, former_symbols, kept_symbols, ranked_synonyms
from builder.annotation.sources import GeneSources, sources_name
from builder.database.encode import gzipped
from builder.database.gene_files import GeneLines
from builder.database.provenance import PROVENANCE
from validator.core.errors import InputError
from validator.core.quoting import count, listing, quote_path
from validator.core.terms import ID_TYPES, is_remote
from validator.genes import organisms
from validator.genes.files import Genes
from validator.genes.library import UPSTREAM_GENES, GeneLibrary
from validator.genes.orthologs import Orthologs, genes_with_ids
from validator.genes.succession import Succession
from validator.io.folder import not_found
from validator.io.sources import Network
from validator.manifest.feedstock import Feedstock
from validator.manifest.transaction import Step
from validator.rules.collection import CheckedCollection

_WHAT = {
    "entrez": "an Entrez ID",
    "ensembl": "an Ensembl ID",
    "symbol": "a symbol",
    "synonyms": "a synonym",
    "history": "a replaced Entrez ID",
    "accessions": "a UniProt accession or a database ID",
    "biotype": "a gene type",
}
_FORMER, _KEPT, _ORTHOLOGS = "former-symbols", "kept-symbols", "orthologs"
_ONLY_IF_ANY = ("history", "accessions", "biotype", _FORMER, _KEPT)
"""The files that are written only if some gene has such a name."""

Files = dict[str, bytes | None]
"""The contents of files, by name. None stands for no file."""


@dataclass
class UnwrittenGenes(GeneLibrary):
    """One species' gene files, held in memory."""

    files: Files = field(default_factory=dict)

    def _file_names(self) -> list[str]:
        return [name for name, data in self.files.items() if data is not None]

    def _open_local(self, name: str) -> IO[bytes]:
        if (data := self.files.get(name)) is None:
            raise not_found(self.path_of(name), [])
        return BytesIO(data)


class _ReplacedGenes(UnwrittenGenes):
    """A gene folder, with the files in memory in place of its own of those names."""

    def _file_names(self) -> list[str]:
        return [*(GeneLibrary._file_names(self) or ()), *self.files]

    def _open_local(self, name: str) -> IO[bytes]:
        is_replaced = name in self.files
        return super()._open_local(name) if is_replaced else GeneLibrary._open_local(self, name)


@dataclass(frozen=True)
class Replacement:
    """A species' files in a gene folder, as they are and as they would be."""

    folder: Path
    old: Files
    new: Files
    losses: list[str]
    """A note on each kind of name that the old files had and the new ones lack."""
    succession: Succession | None
    """None if the folder had no usable files of the species."""

    def library(self, network: Network) -> GeneLibrary:
        """Returns the whole folder as it would be."""
        return _ReplacedGenes(self.folder.as_posix(), network, files=self.new)

    def steps(self, root: Path) -> list[Step]:
        """Returns a step for each file that changes, named from `root`."""
        return [
            Step(Path(os.path.relpath(self.folder / name, root)).as_posix(), self.old[name], new)
            for name, new in self.new.items()
            if new != self.old[name]
        ]


def gene_file_names(species: str) -> set[str]:
    """Names every file that `feedstock genes` may write or delete for a species."""
    kinds = (*_WHAT, _FORMER, _KEPT, _ORTHOLOGS)
    return {sources_name(species), *(_name(species, kind) for kind in kinds)}


def gene_folder(manifest: Path, species: str) -> tuple[Path, list[str]]:
    """Returns the folder that a feedstock reads its gene files from, or will; and any notes."""
    feedstock = Feedstock.open(manifest, offline=True)
    for finding in feedstock.settings_findings:
        raise InputError(
            f"The feedstock's settings cannot be read. {finding.message}",
            "Correct feedstock.toml, or give --out.",
        )
    path_or_url = feedstock.library.path_or_url
    if not is_remote(path_or_url):
        return Path(path_or_url), []
    if feedstock.settings.genes:
        raise InputError(
            f"The feedstock reads its gene files from {quote_path(path_or_url)}.",
            "Give --out a folder, and put its files there afterwards.",
        )
    others = [taxid for taxid in feedstock.manifest().species() if taxid != species]
    note = (
        f"The new folder takes the place of {UPSTREAM_GENES}. "
        f"So run feedstock genes for {listing(others)} too."
    )
    return manifest.parent / "genes", [note] if others else []


def plan_genes(
    species: str,
    genes: list[Gene],
    sources: GeneSources,
    out: Path,
    accepted: Callable[[], Sequence[CheckedCollection]] = tuple,
    force: bool = False,
) -> Replacement:
    """Returns what adds or replaces this species' files in `out`. Nothing is written.

    The symbols of the `accepted` collections keep their genes. Unless `force` is set, it refuses
    to lose a type of identifier.
    """
    for name, what in (
        (f"{species}_gene-version.tsv", "this species in another layout"),
        (PROVENANCE, "a database"),
    ):
        if (out / name).exists():
            raise InputError(f"{quote_path(out)} holds {what}.", "Give --out another folder.")
    old: Files = {
        name: (out / name).read_bytes() if (out / name).exists() else None
        for name in gene_file_names(species)
    }
    lines = {kind: [getattr(gene, kind) for gene in genes] for kind in _WHAT}
    losses = {
        kind: loss for kind in _WHAT if (loss := _loss(old[_name(species, kind)], lines, kind))
    }
    if not force and (grave := [losses[kind] for kind in ID_TYPES if kind in losses]):
        raise InputError(
            f"The gene files in {quote_path(out)} were left as they are. {' '.join(grave)}",
            "Add a source that has those names, such as --gene-info. To replace the files all the "
            "same, add --force.",
        )
    new: Files = {}

    def put(kind: str, names: list[list[str]]) -> None:
        name = _name(species, kind)
        is_needed = kind not in _ONLY_IF_ANY or any(names)
        new[name] = _packed(names, old[name]) if is_needed else None

    for kind in (*_WHAT, _FORMER, _KEPT):
        put(kind, lines.get(kind, []))
    succession = None
    if (before := _read(species, old)) and (after := _read(species, new)):
        succession = Succession(before, after)
        remembered = _lines(old[_name(species, _FORMER)])
        former = former_symbols(succession, remembered if len(remembered) == len(before) else [])
        if former:
            put(_FORMER, _as_lines(former, len(genes)))
            put("synonyms", ranked_synonyms(lines["synonyms"], lines["symbol"], former))
            succession = Succession(before, _read(species, new) or after)
        is_same = succession.new.checksums.items() <= before.checksums.items()
        is_same &= succession.new.former.keys() == before.former.keys()
        put(_KEPT, _as_lines(kept_symbols(succession, () if is_same else accepted()), len(genes)))
    new[sources_name(species)] = sources.as_bytes()
    return Replacement(out, old, new, list(losses.values()), succession)


def with_orthologs(
    plan: Replacement, species: str, orthologs: Orthologs, needed: Sequence[str]
) -> Replacement:
    """Adds the file of orthologs. They must fit the genes, and cover the `needed` species."""
    label = organisms.label(species)
    if missing := sorted({*needed} - {pair.other_species for pair in orthologs.pairs}):
        raise InputError(
            f"The orthologs have no pair of species {label} with {organisms.label(missing[0])}, "
            "which the setting orthologs asks for.",
            "Give a file that has them all, such as NCBI's gene_orthologs, or change the setting.",
        )
    genes = plan.library(Network(SOURCE_LIMITS)).genes(species)
    ids = [(pair.entrez, pair.ensembl) for pair in orthologs.pairs]
    if genes is None or not len(genes_with_ids(genes, ids).values):
        raise InputError(
            f"The orthologs name no gene of the gene files of species {label}.",
            "Check that the file is the one for this species. NCBI's also needs gene files with "
            "Entrez IDs.",
        )
    name = _name(species, _ORTHOLOGS)
    old = (plan.folder / name).read_bytes() if (plan.folder / name).exists() else None
    new = _packed(orthologs.lines(), old)
    return replace(plan, old=plan.old | {name: old}, new=plan.new | {name: new})


def _name(species: str, kind: str) -> str:
    return f"{species}_{kind}.tsv.gz"


def _read(species: str, files: Files) -> Genes | None:
    library = UnwrittenGenes("genes", Network(SOURCE_LIMITS), files=dict(files))
    return next(library.usable([species]), None)


def _as_lines(names: ByGene, height: int) -> list[list[str]]:
    return [sorted(names.get(gene, ())) for gene in range(height)]


def _packed(lines: list[list[str]], old: bytes | None) -> bytes:
    """Returns a file's contents: the old bytes if they say the same, however they were packed."""
    text = "".join("\t".join(names) + "\n" for names in lines).encode()
    try:
        return old if old and gzip.decompress(old) == text else bytes(gzipped(text))
    except (OSError, EOFError, zlib.error):
        return bytes(gzipped(text))


def _lines(data: bytes | None) -> list[list[str]]:
    """Unpacks an old file. A damaged one is as good as none."""
    try:
        return list(GeneLines.unpack(data)) if data else []
    except (OSError, EOFError, UnicodeError, zlib.error):
        return []


def _loss(old: bytes | None, lines: dict[str, list[list[str]]], kind: str) -> str | None:
    """Describes the loss if the genes have under a tenth of the old file's names of one kind."""
    before, after = sum(map(bool, _lines(old))), sum(map(bool, lines[kind]))
    if after * 10 >= before:
        return None
    return f"The old files have {count(before, 'gene')} with {_WHAT[kind]}, the new ones {after:,}."
