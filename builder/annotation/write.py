"""Puts a species' gene files into a gene folder."""

import zlib
from pathlib import Path
from tempfile import TemporaryDirectory

from builder.annotation.graph import Gene
from builder.database.encode import gzipped
from builder.database.gene_files import names_by_line
from builder.database.provenance import PROVENANCE
from validator.core.errors import InputError
from validator.core.quoting import count, listing, quote_path
from validator.core.terms import ID_TYPES, is_remote
from validator.genes.library import UPSTREAM_GENES
from validator.manifest.feedstock import Feedstock

_WHAT = {
    "entrez": "an Entrez ID",
    "ensembl": "an Ensembl ID",
    "symbol": "a symbol",
    "synonyms": "a synonym",
    "history": "a replaced Entrez ID",
    "accessions": "a UniProt accession or a database ID",
    "biotype": "a gene type",
}
_ONLY_IF_ANY = ("history", "accessions", "biotype")
"""The files that are written only if some gene has such a name."""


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


def write_genes(species: str, genes: list[Gene], out: Path, force: bool = False) -> list[str]:
    """Adds or replaces this species' files, and leaves the rest of the folder alone.

    Returns a note on each kind of name that the old files had and the new ones lack. Unless
    `force` is set, it refuses to lose a type of identifier.
    """
    for name, what in (
        (f"{species}_gene-version.tsv", "this species in another layout"),
        (PROVENANCE, "a database"),
    ):
        if (out / name).exists():
            raise InputError(f"{quote_path(out)} holds {what}.", "Give --out another folder.")
    paths = {kind: out / f"{species}_{kind}.tsv.gz" for kind in _WHAT}
    losses = {kind: loss for kind in paths if (loss := _loss(paths[kind], genes, kind))}
    if not force and (grave := [losses[kind] for kind in ID_TYPES if kind in losses]):
        raise InputError(
            f"The gene files in {quote_path(out)} were left as they are. {' '.join(grave)}",
            "Add a source that has those names, such as --gene-info. To replace the files all the "
            "same, add --force.",
        )
    out.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(prefix=".genes-", dir=out) as staging:
        for kind, path in paths.items():
            if kind not in _ONLY_IF_ANY or any(getattr(gene, kind) for gene in genes):
                text = "".join("\t".join(getattr(gene, kind)) + "\n" for gene in genes)
                Path(staging, path.name).write_bytes(gzipped(text.encode()))
        # Their lines are those of the old genes, so they would map IDs to the wrong ones.
        for kind in _ONLY_IF_ANY:
            paths[kind].unlink(missing_ok=True)
        for path in sorted(Path(staging).iterdir()):
            path.replace(out / path.name)
    return list(losses.values())


def _loss(path: Path, genes: list[Gene], kind: str) -> str | None:
    """Describes the loss if the genes have under a tenth of the old file's names of one kind."""
    try:
        before = sum(1 for names in names_by_line(path.read_bytes()) if names)
    except (OSError, EOFError, UnicodeError, zlib.error):
        return None
    after = sum(1 for gene in genes if getattr(gene, kind))
    if after * 10 >= before:
        return None
    return f"The old files have {count(before, 'gene')} with {_WHAT[kind]}, the new ones {after:,}."
