"""Fetches and reads the files of entries, several at once, and has the rules judge them."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from threading import Semaphore

from validator.core.errors import Failure
from validator.core.finding import Finding
from validator.core.general_rules import NOT_CHECKED, LimitError, finding_of
from validator.core.phrasing import AS_FIELDS, Phrasing
from validator.core.progress import progress
from validator.core.quoting import listing, quote_path
from validator.core.tally import Tally
from validator.core.terms import is_remote
from validator.core.threads import WORKERS, interruptible_pool
from validator.genes import organisms
from validator.genes.files import GeneFileError, Genes
from validator.genes.library import GeneLibrary
from validator.gmt.reader import read_gmt
from validator.io.folder import Folder, LocalFolder
from validator.io.lines import read_blocks
from validator.io.sources import Network, Source, open_source
from validator.io.unpack import WorkbookError
from validator.rules.collection import (
    NOT_AS_RECORDED,
    SHA256_MISMATCH,
    SPECIES_WITHOUT_GENES,
    URL_REDIRECTED,
    FileRequest,
    Inspect,
    InspectedFile,
)
from validator.rules.contents import check_contents
from validator.rules.read_file import ReadFile

_SMALL_FILE_BYTES = 1 << 16


@dataclass
class Inspector:
    """Fetches, reads and judges entries' files."""

    folder: Folder
    library: GeneLibrary
    network: Network
    species: list[str]
    """Those of the manifest, to try when a file does not fit its own."""
    phrasing: Phrasing = AS_FIELDS
    _cores: Semaphore = field(default_factory=lambda: Semaphore(WORKERS))

    def inspect_all(
        self,
        requests: dict[int, FileRequest],
        through: Callable[[int, Inspect], InspectedFile] = lambda _, inspect: inspect(),
    ) -> dict[int, InspectedFile]:
        """Inspects the files of several entries at once, each by way of `through`.

        Large files on disk get one thread for each core, since every thread keeps the memory that
        it has once used. This thread does the small ones: their work is nearly all Python's, so
        more threads would only take the interpreter's lock from each other.
        """
        jobs = {
            number: partial(through, number, partial(self.inspect, request))
            for number, request in requests.items()
        }
        with (
            progress("Checking collections", len(requests)) as advance,
            interruptible_pool(self.network.limits.parallel_downloads) as downloaders,
            interruptible_pool(WORKERS) as readers,
        ):
            futures = {}
            for number, request in requests.items():
                size = self._size_on_disk(request.url)
                if size is None or size > _SMALL_FILE_BYTES:
                    futures[number] = (downloaders if size is None else readers).submit(
                        jobs[number]
                    )
                    futures[number].add_done_callback(lambda _: advance())
            files = {}
            for number, job in jobs.items():
                if number not in futures:
                    files[number] = job()
                    advance()
            files |= {number: future.result() for number, future in futures.items()}
            return {number: files[number] for number in requests}

    def _size_on_disk(self, url: str | None) -> int | None:
        if url is None or is_remote(url) or not isinstance(self.folder, LocalFolder):
            return None
        try:
            return os.path.getsize(os.path.join(self.folder.root, url))
        except OSError:
            return None

    def inspect(self, request: FileRequest) -> InspectedFile:
        """Checks as much as the sound fields allow, so that one run reports everything."""
        result = InspectedFile()
        try:
            result.genes = self._genes(request)
        except GeneFileError as error:
            result.findings.append(error.finding.in_file(self.library.path_of(error.name)))
        except Failure as failure:
            result.findings.append(finding_of(failure))
        if request.url is None:
            return result
        if self.network.offline and is_remote(request.url):
            result.findings.append(
                _offline(f"The file at {quote_path(request.url)} was not downloaded")
            )
            return result
        try:
            opening = open_source(request.url, self.folder, self.network, suggest=False)
            with opening as source, self._cores:
                result.sha256 = source.sha256
                result.findings += self._source_findings(request, source)
                self._read(request, source, result)
        except WorkbookError as error:
            hint = f"Convert it with: {self.phrasing.conversion(request.url)}"
            result.findings.append(error.finding.reworded(hint=hint))
        except LimitError as error:
            result.findings.append(error.finding)
            result.exceeded_limit = error.setting
        except Failure as failure:
            result.findings.append(finding_of(failure))
        return result

    def _genes(self, request: FileRequest) -> Genes | None:
        if request.species is None or self.library.out_of_reach:
            return None
        genes = self.library.genes(request.species)
        if genes is None:
            available = listing(map(organisms.label, self.library.listed_species()), 10)
            raise SPECIES_WITHOUT_GENES.error(
                "This feedstock has no gene files for the species "
                f"{organisms.label(request.species)} in "
                f"{quote_path(self.library.path_or_url)}."
                + (f" It has them for {available}." if available else ""),
                "Check the species. A maintainer can add its gene files: see feedstock genes "
                "--help.",
                field="species",
            )
        if request.id and request.id not in genes.columns:
            raise SPECIES_WITHOUT_GENES.error(
                f"The gene files of the species {organisms.label(request.species)} have no "
                f"{request.id} identifiers.",
                f"Use {listing(genes.columns, last='or')} identifiers, or ask a maintainer to "
                "add the type.",
                field="id",
            )
        return genes

    def _source_findings(self, request: FileRequest, source: Source) -> Iterator[Finding]:
        if source.final_url:
            # The query of a signed link is a short-lived secret, and of no use to a reader.
            message = f"The link redirects to {quote_path(source.final_url.partition('?')[0])}."
            yield URL_REDIRECTED.finding(
                message, "Nothing needs to change if that is the file you meant."
            )
        if request.sha256 and not source.matches(request.sha256, self.network.limits):
            yield SHA256_MISMATCH.finding(
                'The file is not the one that "sha256" pins: it has changed, or the checksum '
                "is of another.",
                f'If the file is right, use "sha256": "{source.sha256}".',
                field="sha256",
            )
        records = {"conversion": request.converted_sha256, "origin": request.imported_sha256}
        for name, made in records.items():
            if made and made != source.sha256:
                yield NOT_AS_RECORDED.finding(
                    f'The file is not the one that "{name}" records. It was edited, or half of a '
                    "change was committed.",
                    "Run feedstock update or import again. If you edited it on purpose, remove "
                    f'"{name}", so that no refresh overwrites your work.',
                    field=name,
                )

    def _read(self, request: FileRequest, source: Source, result: InspectedFile) -> None:
        genes, limits = result.genes, self.network.limits
        if genes is None or request.id is None:
            for _ in read_blocks(source.file, limits, request.encoding, Tally()):
                pass
            if self.library.out_of_reach:
                result.findings.append(
                    _offline("The file's sets were not matched with the remote gene files")
                )
            return
        described = request.has_descriptions is not False
        result.gmt = gmt = read_gmt(
            source.file, genes.index(request.id, source.sha256), limits, request.encoding, described
        )
        file = ReadFile(
            gmt=gmt,
            genes=genes,
            id_type=request.id,
            has_descriptions=request.has_descriptions,
            path_or_url=request.url or "",
            other_genes=lambda: self.library.usable(
                [genes.species, *self.species, *self.library.listed_species()]
            ),
            phrasing=self.phrasing,
            is_converted=request.converted_sha256 == source.sha256,
        )
        result.findings += check_contents(file)


def _offline(what: str) -> Finding:
    return NOT_CHECKED.finding(
        f"{what}, so it is not checked: --offline was given.", "Run again without --offline."
    )
