"""Why a file's identifiers do not match, found by trying the other identifier types and species."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from validator import organisms
from validator.genes.files import Genes
from validator.quoting import percent, quote
from validator.reading.cells import Texts
from validator.reading.gmt import Reading
from validator.reading.identifiers import Mark, resolve

ID_NAMES = {"entrez": "Entrez IDs", "ensembl": "Ensembl IDs", "symbol": "gene symbols"}
_CONVERT = "Convert them to Entrez IDs, Ensembl gene IDs or symbols, for example with Ensembl BioMart."
_OTHER_KINDS = {
    "transcript IDs": r"(ENS[A-Z]*T\d{6,}|[NX][MR]_\d+|FBtr\d+)(\.\d+)?",
    "protein IDs": r"(ENS[A-Z]*P\d{6,}|[NXY]P_\d+|FBpp\d+)(\.\d+)?",
    "UniProt accessions": r"([OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d([A-Z][A-Z\d]{2}\d){1,2})(-\d+)?",
    "microarray probe IDs": r"\w+_at|ILMN_\d+|A_\d+_P\d+",
    "HGNC or MGI accessions": r"(HGNC|MGI):\d+",
}
_ENSEMBL_PREFIXES = {
    "ENSG": "9606",
    "ENSMUSG": "10090",
    "ENSRNOG": "10116",
    "ENSDARG": "7955",
    "ENSPTRG": "9598",
    "FBgn": "7227",
    "WBGene": "6239",
}


@dataclass(frozen=True)
class Fit:
    species: str
    id_type: str
    identifiers: int
    matched: int
    guessed: int
    """Matched only by another letter case or a synonym, which many species share."""

    @property
    def score(self) -> float:
        return (self.matched - self.guessed / 4) / max(self.identifiers, 1)

    @property
    def rate(self) -> str:
        return percent(self.matched, self.identifiers)


def fits(sample: Texts, candidates: Iterable[Genes]) -> Iterator[Fit]:
    for genes in candidates:
        for id_type in genes.columns:
            found = resolve(sample, genes.index(id_type))
            guessed = int((found.marks & (Mark.CASE | Mark.SYNONYM) != 0).sum())
            yield Fit(genes.species, id_type, int(found.counted.sum()), int(found.known.sum()), guessed)


def better_fit(reading: Reading, species: str, id_type: str, candidates: Iterable[Genes]) -> Fit | None:
    guessed = reading.count("case") + reading.count("synonym")
    best = None
    to_beat = max(Fit(species, id_type, reading.identifiers, reading.matched, guessed).score + 0.05, 0.5)
    for fit in fits(reading.sample, candidates):
        if (fit.species, fit.id_type) != (species, id_type) and fit.score > to_beat:
            best, to_beat = fit, fit.score
            if fit.score >= 0.95:
                break
    return best


def advice(fit: Fit, species: str, id_type: str) -> str:
    kind = ID_NAMES[fit.id_type]
    changes = [f'"id": "{fit.id_type}"'] if fit.id_type != id_type else []
    if fit.species != species:
        kind += f" of species {organisms.label(fit.species)}"
        changes.append(f'"species": "{fit.species}"')
    return f"{fit.rate} of these are {kind}: set {' and '.join(changes)}."


def diagnose(reading: Reading, genes: Genes, id_type: str, candidates: Iterable[Genes]) -> tuple[str, str]:
    """The hint, and the entry's field that it is about."""
    if fit := better_fit(reading, genes.species, id_type, candidates):
        return advice(fit, genes.species, id_type), "id" if fit.species == genes.species else "species"

    def mostly(pattern: str) -> bool:
        fitting = sum(times for text, times in reading.unmatched.items() if re.fullmatch(pattern, text))
        return fitting * 2 > reading.unmatched.total()

    for kind, pattern in _OTHER_KINDS.items():
        if mostly(pattern):
            return f"Most unmatched identifiers look like {kind}, which gesel does not use. {_CONVERT}", "url"
    for prefix, species in _ENSEMBL_PREFIXES.items():
        if species != genes.species and mostly(prefix + r"\d+(\.\d+)?"):
            label = organisms.label(species)
            return (f'These look like Ensembl IDs of {label}: set "species": "{species}", "id": "ensembl".', "species")
    if not reading.described and mostly(r".*\s.*"):
        return 'Most unmatched cells read like descriptions. Take "has_descriptions" out of the entry.', "url"
    if reading.matched * 2 < reading.identifiers:
        return (
            f"So few match that the species is probably wrong. Are these really {ID_NAMES[id_type]} of "
            f'{organisms.label(genes.species)}? Correct "species" or "id".',
            "species",
        )
    if reading.count("case") * 2 > reading.matched:
        return (
            "Most of those that match do so only in another letter case, as mouse and human symbols do. Are these "
            f'really genes of {organisms.label(genes.species)}? If not, correct "species".',
            "species",
        )
    hint = "Correct or remove the unmatched identifiers."
    commonest, times = reading.unmatched.most_common(1)[0]
    if times > 2 and times >= 0.9 * len(reading.sets):
        hint = f"{quote(commonest)} is in nearly every set, so it may be a label: delete that column."
    if id_type == "symbol":
        hint += " Symbols go out of date: replace old ones, or use Entrez or Ensembl IDs."
        hint += "" if genes.synonyms else " A maintainer can add a synonyms file with feedstock genes."
    return hint, "url"
