"""Reads annotation sources, and joins them into genes."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path

from builder.annotation.ensembl import read_ensembl
from builder.annotation.graph import Annotation, Gene
from builder.annotation.inputs import SOURCE_LIMITS, naming
from builder.annotation.ncbi import read_gene2ensembl, read_gene_history, read_gene_info
from builder.annotation.orgdb import read_orgdb
from builder.annotation.uniprot import read_uniprot
from validator.core.errors import InputError
from validator.core.progress import progress
from validator.core.tally import Tally
from validator.core.terms import is_remote
from validator.io.lines import Block, read_blocks
from validator.io.sources import Network

Reader = Callable[[Iterator[Block], str, Annotation], None]


def collect(
    species: str,
    *,
    orgdb: Path | None = None,
    gene_info: str | None = None,
    gene2ensembl: str | None = None,
    ensembl: str | None = None,
    gene_history: str | None = None,
    uniprot: str | None = None,
    allow_private_hosts: bool = False,
    no_cache: bool = False,
) -> tuple[list[Gene], list[str]]:
    """Reads the sources that are given, and returns the genes in file order, and any notes."""
    annotation = Annotation()
    network = Network(SOURCE_LIMITS, allow_private_hosts=allow_private_hosts, no_cache=no_cache)
    readers: list[tuple[str | None, Reader]] = [
        (gene_info, read_gene_info),
        (gene2ensembl, read_gene2ensembl),
        (ensembl, read_ensembl),
        (gene_history, read_gene_history),
        (uniprot, read_uniprot),
    ]
    tables = [(path_or_url, reader) for path_or_url, reader in readers if path_or_url]
    steps = len(tables) + 1 if orgdb else len(tables)
    with progress("Reading annotation", steps) as advance:
        if orgdb:
            with naming(orgdb):
                read_orgdb(orgdb, species, annotation)
            advance()
        for path_or_url, reader in tables:
            with naming(path_or_url), ExitStack() as stack:
                if is_remote(path_or_url):
                    file = stack.enter_context(network.open(path_or_url)).file
                elif os.path.exists(path_or_url) and not os.path.isdir(path_or_url):
                    file = stack.enter_context(open(path_or_url, "rb"))
                else:
                    raise InputError("There is no such file.", "Give a path or an http(s) link.")
                reader(read_blocks(file, SOURCE_LIMITS, guessed=Tally()), species, annotation)
            advance()
        genes = annotation.genes()
    if not genes:
        raise InputError("The annotation lists no gene.", "Check that the files are complete.")
    return genes, annotation.notes
