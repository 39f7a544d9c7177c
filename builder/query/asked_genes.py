"""Reads the values of --gene, in the spellings that GMT files may use.

The patterns are those of the GMT reader. They are run by `re` here, as Arrow is slow to load.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from builder.query.synonyms import Synonyms
from builder.query.wildcards import is_wild
from validator.gmt import spellings
from validator.gmt.spellings import USUAL_REPAIRS, Mark

WORD = re.compile(r"[^\s,;]+")
_MOST_WORDS = 4
"""In the spelling of one gene, as in "Entrez Gene ID: 7157"."""


@dataclass(frozen=True)
class Respelling:
    """A text that is unknown as it stands, and the genes that it was read as."""

    text: str
    genes: list[str]
    outdated: bool
    """Whether it took the file of synonyms, or that of replaced Entrez IDs."""

    @property
    def kind(self) -> str:
        """How it was mended, in words that follow "Read 5 names"."""
        if self.outdated:
            is_id = not could_be_symbol(self.text)
            return f"going by the {'history of Entrez IDs' if is_id else 'synonyms'}"
        if len(self.genes) > 1:
            return "as several genes"
        if _matches(r"^\d+\.0+$", self.text):
            return "without decimals"
        is_versioned = _matches(r"(?i)^ENS\w+\.\d+$", self.text)
        return "without versions" if is_versioned else "in another spelling"


@dataclass
class AskedGenes:
    """What some text asks for."""

    terms: list[str] = field(default_factory=list)
    """What to look up."""
    labels: list[str] = field(default_factory=list)
    """What to call each of the terms."""
    unknown: list[str] = field(default_factory=list)
    respellings: list[Respelling] = field(default_factory=list)
    candidates: dict[str, list[str]] = field(default_factory=dict)
    """The genes that an unknown text may be a synonym of, where that is not certain."""

    def said_of(self, text: str) -> "AskedGenes":
        """Returns the same genes, with a record that all were read from `text`."""
        if not self.terms:
            return self
        outdated = any(respelling.outdated for respelling in self.respellings)
        return replace(self, respellings=[Respelling(text, list(self.labels), outdated)])


class GeneReader:
    """Turns texts into genes. A text that `is_known` is never changed."""

    def __init__(self, is_known: Callable[[str], bool], synonyms: Synonyms) -> None:
        self._is_known, self._synonyms = is_known, synonyms
        self.species = synonyms.species
        self._read_before: dict[str, AskedGenes] = {}

    def read(self, value: str) -> AskedGenes:
        """Reads a list of genes, with commas, semicolons or spaces between them."""
        if value not in self._read_before:
            self._read_before[value] = self._read(value)
        return self._read_before[value]

    def _read(self, value: str) -> AskedGenes:
        words = WORD.findall(value)
        if all(map(self._is_known, words)):
            return AskedGenes(words, list(words))
        value = value.strip()
        if inner := _inside_of_list(value):
            return self.read(inner).said_of(value)
        return combined([self._one(text) for text in self._texts(value)])

    def _texts(self, value: str) -> Iterator[str]:
        """Yields the words, but keeps together those that spell one gene, as TP53,1.0 does."""
        words = [word for word in WORD.finditer(value) if word[0] != "///"]
        first = 0
        while first < len(words):
            for length in range(min(_MOST_WORDS, len(words) - first), 0, -1):
                text = value[words[first].start() : words[first + length - 1].end()]
                if length == 1 or self._is_one_gene(text):
                    break
            yield text
            first += length

    def _is_one_gene(self, text: str) -> bool:
        known = [self._is_known(word) for word in WORD.findall(text)]
        if all(known):
            return False
        if is_date(text) or any(WORD.fullmatch(rewritten) for rewritten in _rewritings(text)):
            return True
        # A name with a space in it, such as "28S rRNA".
        return not any(known) and not re.search("[,;]", text) and self._is_known(text)

    def _one(self, text: str) -> AskedGenes:
        if self._is_known(text):
            return AskedGenes([text], [text])
        if is_wild(text):
            return AskedGenes(unknown=[text])
        for rewritten in _rewritings(text):
            if self._is_known(rewritten):
                return AskedGenes([rewritten], [rewritten]).said_of(text)
        symbol = [text, *_rewritings_as("symbol", text)][-1]
        if is_date(symbol) or is_missing(symbol):
            return AskedGenes(unknown=[text])
        guessed = self._successor(text) or self._guess(text, symbol)
        return guessed or self._split(text, symbol) or AskedGenes(unknown=[text])

    def _successor(self, text: str) -> AskedGenes | None:
        """Reads an Entrez ID that NCBI has replaced as the gene that took its place."""
        entrez = [text, *_rewritings_as("entrez", text)][-1]
        if not _matches(r"^\d+$", entrez):
            return None
        genes = self._synonyms.replaced_ids.genes_once_called(entrez)
        if len(genes) != 1:
            return None
        respelling = Respelling(text, [genes[0].label], outdated=True)
        return AskedGenes([genes[0].identifier], [genes[0].label], respellings=[respelling])

    def _guess(self, text: str, symbol: str) -> AskedGenes | None:
        """Tries hyphens for all dots or for the first, and then the synonyms."""
        if not could_be_symbol(symbol):
            return None
        for dashed in (symbol.replace(".", "-"), symbol.replace(".", "-", 1)):
            if self._is_known(dashed):
                return AskedGenes([dashed], [dashed]).said_of(text)
        genes = self._synonyms.genes_once_called(symbol)
        labels = [gene.label for gene in genes]
        # As in files, letter case counts here: the viral nef is not NEF, an old name of S100B.
        if len(genes) > 1 or (genes and not genes[0].same_case):
            return AskedGenes(unknown=[text], candidates={text: labels})
        if genes:
            respelling = Respelling(text, labels, outdated=True)
            return AskedGenes([genes[0].identifier], labels, respellings=[respelling])
        return None

    def _split(self, text: str, symbol: str) -> AskedGenes | None:
        """Reads genes that are joined by / or |, if most of them are known."""
        parts = [part for part in re.split(spellings.SEPARATORS[-1], symbol) if part]
        if len(parts) < 2 or _matches(spellings.SHORTHAND, symbol):
            return None
        found = combined([self._one(part) for part in parts])
        return found.said_of(text) if len(found.terms) > len(found.unknown) else None


def combined(parts: list[AskedGenes]) -> AskedGenes:
    """Returns all that the parts ask for, in order."""
    whole = AskedGenes()
    for part in parts:
        whole.terms += part.terms
        whole.labels += part.labels
        whole.unknown += part.unknown
        whole.respellings += part.respellings
        whole.candidates |= part.candidates
    distinct = {(one.text, *one.genes): one for one in whole.respellings}
    whole.respellings = list(distinct.values())
    return whole


def could_be_symbol(text: str) -> bool:
    """Tells whether the text is neither a number, an Ensembl ID nor a wildcard pattern."""
    return _has_letter(text) and not _is_ensembl(text) and not is_wild(text)


def is_date(text: str) -> bool:
    """Tells whether a spreadsheet may have made the text of a symbol: 2-Sep, Sep 7 or 9/2."""
    padded = re.sub(r" (\d)$", r" 0\1", text)
    return _matches(spellings.DATE, padded) or _matches(r"^\d\d?/\d\d?$", text)


def is_missing(text: str) -> bool:
    """Tells whether the text stands for no value, as NA does."""
    return _matches(spellings.MISSING_VALUE, text)


def _inside_of_list(value: str) -> str | None:
    """Returns what the brackets or quotes around the whole value hold, if it has any."""
    for mark, pattern, replacement in spellings.REWRITES["symbol"]:
        if mark is Mark.BRACKETS and _matches(pattern, value):
            inner = re.sub(pattern, replacement, value)
            is_several_lists = re.search(r"\][\s,;]+\[|\)[\s,;]+c?\(", inner)
            if WORD.search(inner) and not is_several_lists:
                return inner
    return None


def _rewritings(text: str) -> Iterator[str]:
    """Yields each step of mending the text, as each type of identifier in turn."""
    for id_type in spellings.REWRITES:
        yield from _rewritings_as(id_type, text)


def _rewritings_as(id_type: str, text: str) -> Iterator[str]:
    """Yields the steps that look like this type, since a query does not declare its type.

    Otherwise TP53.1 would lose a version, and 7157.0,672.0 a weight.
    """
    for mark, pattern, replacement in spellings.REWRITES[id_type]:
        if mark not in USUAL_REPAIRS or not _matches(pattern, text):
            continue
        if mark is Mark.VERSION and not _is_ensembl(text):
            continue
        text = re.sub(pattern, replacement, text, flags=re.ASCII)
        if _matches(r"^\d+$", text) if id_type == "entrez" else _has_letter(text):
            yield text


def _matches(pattern: str, text: str) -> bool:
    """Searches as Arrow does, whose digits and letters are those of ASCII."""
    return bool(re.search(pattern, text, re.ASCII))


def _has_letter(text: str) -> bool:
    return any(map(str.isalpha, text))


def _is_ensembl(text: str) -> bool:
    return _matches(r"(?i)^ENS[A-Z]*\d{6}", text)
