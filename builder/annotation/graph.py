"""Joins identifiers, their links and their symbols into genes."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

import networkx

Identifier = tuple[str, str]
"""Its type, "entrez" or "ensembl", and its text. The text alone does not tell the type."""

_ABSENT = {"", "-"}


@dataclass(frozen=True)
class Gene:
    """One gene's names, with a field for each gene file."""

    entrez: list[str]
    ensembl: list[str]
    symbol: list[str]
    synonyms: list[str]


@dataclass
class Annotation:
    """What the sources have said so far about identifiers."""

    links: "networkx.Graph[Identifier]" = field(default_factory=networkx.Graph)
    symbols: defaultdict[Identifier, list[str]] = field(default_factory=lambda: defaultdict(list))
    synonyms: defaultdict[Identifier, set[str]] = field(default_factory=lambda: defaultdict(set))
    official: dict[Identifier, str] = field(default_factory=dict)
    """The symbol that the species' nomenclature authority gave to an Entrez ID."""

    def add(self, entrez: str = "", ensembl: str = "", symbol: str = "", synonym: str = "") -> None:
        """Links the identifiers that are given, and hangs the names on them."""
        ensembl = re.sub(r"^(ENS[A-Z]*G\d+)\.\d+$", r"\1", ensembl.strip())
        nodes = [
            node
            for node in (("entrez", entrez.strip()), ("ensembl", ensembl))
            if node[1] not in _ABSENT
        ]
        if not nodes:
            return
        networkx.add_path(self.links, nodes)
        if (symbol := " ".join(symbol.split())) not in _ABSENT:
            self.symbols[nodes[-1]].append(symbol)
        if (synonym := " ".join(synonym.split())) not in _ABSENT:
            self.synonyms[nodes[-1]].add(synonym)

    def add_official(self, entrez: str, symbol: str) -> None:
        """Gives a gene its official symbol. The first source to name one decides."""
        self.add(entrez, symbol=symbol)
        if (symbol := " ".join(symbol.split())) not in _ABSENT:
            self.official.setdefault(("entrez", entrez.strip()), symbol)

    def genes(self) -> list[Gene]:
        """Returns a gene for each group of linked identifiers, by lowest Entrez ID.

        Those without one come last, by Ensembl ID.
        """
        components = [
            sorted(nodes, key=_order) for nodes in networkx.connected_components(self.links)
        ]
        taken = set(self.official.values())
        return [
            self._gene(nodes, taken)
            for nodes in sorted(components, key=lambda nodes: _order(nodes[0]))
        ]

    def _gene(self, nodes: list[Identifier], taken: set[str]) -> Gene:
        """Makes one gene, with its official symbols first. `taken` holds those of all genes."""
        official = [self.official[node] for node in nodes if node in self.official]
        others = [s for node in nodes for s in sorted(self.symbols.get(node, ()))]
        entrez = [text for kind, text in nodes if kind == "entrez"]
        # An Ensembl gene that NCBI lacks keeps its name: it may be the same gene on an alternative
        # haplotype.
        if entrez:
            others = [symbol for symbol in others if symbol not in taken]
        symbols = list(dict.fromkeys(official + others))
        synonyms = {s for node in nodes for s in self.synonyms.get(node, ())}
        return Gene(
            entrez=entrez,
            ensembl=[text for kind, text in nodes if kind == "ensembl"],
            symbol=symbols,
            synonyms=sorted(synonyms.difference(symbols) - taken),
        )


def _order(node: Identifier) -> tuple[int, int, str]:
    kind, text = node
    return (0, len(text), text) if kind == "entrez" else (1, 0, text)
