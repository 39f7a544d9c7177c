"""Finds a feedstock's gene files, and reads each species' genes once."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from threading import Lock
from typing import IO

from validator.core.errors import Failure, ServiceError
from validator.core.quoting import quote_path
from validator.core.rule import RuleError
from validator.core.settings import Settings
from validator.core.terms import ID_TYPES, is_remote
from validator.genes.files import (
    ABSENT,
    ACCESSIONS,
    BIOTYPE,
    FORMER_NAMES,
    KEPT,
    GeneFileError,
    Genes,
    read_genes,
)
from validator.genes.orthologs import Orthologs, read_orthologs
from validator.io.folder import not_found, sha256_of
from validator.io.link_rules import URL_FORBIDDEN, URL_NOT_FOUND, URL_UNREACHABLE
from validator.io.sources import Network, Source

UPSTREAM_GENES = "https://github.com/gesel-inc/feedstock/releases/download/genes-v0.3.1"
_UPSTREAM_SPECIES = ["9606", "10090", "10116", "7227", "7955", "6239", "9598"]
_GENE_FILE = re.compile(r"([1-9][0-9]*)_(gene-version\.tsv|(entrez|ensembl|symbol)\.tsv\.gz)")


def find_gene_files(flag: str | None, settings: Settings, root: Path) -> str:
    """Returns the gene files' path or URL: from --genes, the setting, genes/ or upstream."""
    if flag:
        return flag
    if settings.genes:
        return settings.genes if is_remote(settings.genes) else (root / settings.genes).as_posix()
    return (root / "genes").as_posix() if (root / "genes").is_dir() else UPSTREAM_GENES


def gene_file_names(species: str, id_type: str | None = None) -> list[str]:
    """Lists the files, of both layouts, that decide how an identifier type is matched.

    Without `id_type`, it lists every file that a build reads.
    """
    types = [id_type] if id_type else ID_TYPES
    suffixes = ["gene-version.tsv", "gene-types.tsv"]
    suffixes += [f"{prefix}{kind}.tsv.gz" for kind in types for prefix in ("", "gene-type-")]
    suffixes += [FORMER_NAMES[kind] for kind in types if kind in FORMER_NAMES]
    suffixes += [KEPT] if "symbol" in types else []
    suffixes += [] if id_type else [BIOTYPE]
    return [f"{species}_{suffix}" for suffix in suffixes]


@dataclass
class GeneLibrary:
    """The gene files of all species, in one folder or below one URL."""

    path_or_url: str
    network: Network
    untried: bool = False
    """Whether the change under check brings this path or URL. If so, a silent server fails it."""
    _loaded: dict[str, Genes | Failure | None] = field(default_factory=dict)
    _locks: dict[str, Lock] = field(default_factory=dict)

    @property
    def out_of_reach(self) -> bool:
        """Whether the files are on a server while the run is offline."""
        return self.network.offline and is_remote(self.path_or_url)

    def path_of(self, name: str) -> str:
        """Returns the path or URL of the gene file called `name`."""
        return f"{self.path_or_url.rstrip('/')}/{name}"

    def listed_species(self) -> list[str]:
        """Lists the species known to have gene files. A server cannot be asked for a list."""
        if is_remote(self.path_or_url):
            return _UPSTREAM_SPECIES if self.path_or_url == UPSTREAM_GENES else []
        names = self._listing or ()
        return sorted(
            {found[1] for name in names if (found := _GENE_FILE.fullmatch(name))}, key=int
        )

    def genes(self, species: str) -> Genes | None:
        """Returns a species' genes, or None if it has no gene files.

        Raises the same Failure each time if they are unusable.
        """
        with self._locks.setdefault(species, Lock()):
            if species not in self._loaded:
                try:
                    self._loaded[species] = self._read(species)
                except Failure as failure:
                    self._loaded[species] = failure
        loaded = self._loaded[species]
        if isinstance(loaded, Failure):
            raise loaded
        return loaded

    def orthologs(self, species: str) -> Orthologs | None:
        """Returns a species' orthologs, or None if it has no file of them."""
        return read_orthologs(species, self._open, self.network.limits)

    def usable(self, species: list[str]) -> Iterator[Genes]:
        """Yields the genes of those species that have any, for making guesses."""
        if self.out_of_reach:
            return
        for taxid in dict.fromkeys(species):
            try:
                if genes := self.genes(taxid):
                    yield genes
            except Failure:
                continue

    def version(self, name: str) -> str | None:
        """Returns a text that is equal for local files of equal contents.

        It is None if there is no such file.
        """
        if name not in (self._listing or ()):
            return None
        try:
            with self._open_local(name) as file:
                return sha256_of(file)
        except RuleError as error:
            return None if error.breaks(*ABSENT) else error.rule

    @cached_property
    def _listing(self) -> frozenset[str] | None:
        """The folder's files, listed once for all species."""
        names = self._file_names()
        return None if names is None else frozenset(names)

    def _file_names(self) -> list[str] | None:
        """Lists the local folder; None if it does not exist."""
        return os.listdir(self.path_or_url) if os.path.isdir(self.path_or_url) else None

    def _open_local(self, name: str) -> IO[bytes]:
        path_or_url = self.path_of(name)
        if not os.path.isfile(path_or_url):
            raise not_found(path_or_url, [])
        return open(path_or_url, "rb")

    def _read(self, species: str) -> Genes | None:
        if not is_remote(self.path_or_url) and self._listing is None:
            raise GeneFileError(
                "",
                f"The gene folder {quote_path(self.path_or_url)} does not exist.",
                "Correct --genes or the setting genes in feedstock.toml, "
                "or fill the folder with feedstock genes.",
            )
        try:
            return read_genes(species, self._open, self.network.limits)
        except GeneFileError as error:
            if self.untried:
                hint = f"Check the new setting genes in feedstock.toml. {error.hint}"
                raise GeneFileError(
                    error.name, error.message, hint, error.finding.location
                ) from None
            raise

    @contextmanager
    def _open(self, name: str) -> Iterator[Source]:
        path_or_url = self.path_of(name)
        if not is_remote(path_or_url):
            with self._open_local(name) as file:
                yield Source(file, sha256_of(file))
            return
        try:
            with self.network.open(path_or_url) as source:
                yield source
        except RuleError as error:
            # Object stores answer 403 for a file that is not there, and these are optional.
            if error.breaks(URL_FORBIDDEN) and name.endswith(
                ("_gene-version.tsv", ACCESSIONS, BIOTYPE, KEPT, *FORMER_NAMES.values())
            ):
                raise URL_NOT_FOUND.error(error.message, error.hint) from None
            if error.breaks(URL_UNREACHABLE) and not self.untried:
                hint = (
                    "This is no fault of the manifest. "
                    "Try again later, or pass --genes with a local folder."
                )
                raise ServiceError(
                    f"The gene files cannot be downloaded. {error.message}", hint
                ) from None
            raise
