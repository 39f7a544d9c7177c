"""Reads annotation sources, and joins them into genes."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from builder.annotation.ensembl import read_ensembl
from builder.annotation.graph import Annotation, Gene
from builder.annotation.inputs import SOURCE_LIMITS, naming
from builder.annotation.ncbi import read_gene2ensembl, read_gene_history, read_gene_info
from builder.annotation.orgdb import read_orgdb
from builder.annotation.sources import Flag, GeneSource, GeneSources
from builder.annotation.uniprot import read_uniprot
from validator.core.errors import InputError
from validator.core.progress import progress
from validator.core.tally import Tally
from validator.core.terms import is_remote
from validator.io.folder import sha256_of
from validator.io.keepable import keepable_link
from validator.io.lines import Block, read_blocks
from validator.io.sources import Network

_READERS: dict[Flag, Callable[[Iterator[Block], str, Annotation], None]] = {
    "--gene-info": read_gene_info,
    "--gene2ensembl": read_gene2ensembl,
    "--ensembl": read_ensembl,
    "--gene-history": read_gene_history,
    "--uniprot": read_uniprot,
}


class Collected(NamedTuple):
    """What some sources say."""

    genes: list[Gene]
    """In the order of the gene files."""
    notes: list[str]
    sources: GeneSources


def collect(species: str, given: Mapping[Flag, str | None], network: Network) -> Collected:
    """Reads the path or link that is given for each flag."""
    annotation, sources = Annotation(), []
    network = replace(network, limits=SOURCE_LIMITS)
    flags: list[Flag] = ["--orgdb", *_READERS]
    chosen = {flag: path_or_url for flag in flags if (path_or_url := given.get(flag))}
    with progress("Reading annotation", len(chosen)) as advance:
        for flag, path_or_url in chosen.items():
            with naming(path_or_url):
                sha256 = _read(flag, path_or_url, species, annotation, network)
            sources.append(_source(flag, path_or_url, sha256))
            advance()
        genes = annotation.genes()
    if not genes:
        raise InputError("The annotation lists no gene.", "Check that the files are complete.")
    record = GeneSources(date=datetime.now(UTC).date(), sources=sources)
    return Collected(genes, annotation.notes, record)


def _read(
    flag: Flag, path_or_url: str, species: str, annotation: Annotation, network: Network
) -> str | None:
    """Adds what one source says to `annotation`, and returns its SHA-256."""
    sha256: str | None
    with ExitStack() as stack:
        if is_remote(path_or_url) and flag != "--orgdb":
            source = stack.enter_context(network.open(path_or_url))
            file, sha256 = source.file, source.sha256
        elif os.path.exists(path_or_url) and not os.path.isdir(path_or_url):
            file = stack.enter_context(open(path_or_url, "rb"))
            sha256 = sha256_of(file) if file.seekable() else None
        else:
            raise InputError("There is no such file.", "Give a path or an http(s) link.")
        if flag == "--orgdb":
            read_orgdb(Path(path_or_url), species, annotation)
        else:
            _READERS[flag](read_blocks(file, SOURCE_LIMITS, guessed=Tally()), species, annotation)
    return sha256


def _source(flag: Flag, path_or_url: str, sha256: str | None) -> GeneSource:
    if is_remote(path_or_url):
        return GeneSource(flag=flag, url=keepable_link(path_or_url), sha256=sha256)
    name = os.fsencode(Path(path_or_url).name).decode(errors="replace")
    return GeneSource(flag=flag, file=name, sha256=sha256)
