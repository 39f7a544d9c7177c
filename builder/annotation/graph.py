"""Joins identifiers, their links and their symbols into genes."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

import networkx

from builder.annotation.accessions import accession_of

Identifier = tuple[str, str]
"""Its type, "entrez" or "ensembl", and its text. The text alone does not tell the type."""

_ABSENT = {"", "-"}
PLACEHOLDER = "NEWENTRY"
"""The symbol of the record that NCBI keeps in each species for genes that it lacks."""
# NCBI puts these before FlyBase's and WormBase's names. Other prefixes are part of the name.
_LOCUS_TAG_PREFIX = re.compile(r"^(?:Dmel|CELE)_(?=.)")


@dataclass(frozen=True)
class Gene:
    """One gene's names, with a field for each gene file."""

    entrez: list[str]
    ensembl: list[str]
    symbol: list[str]
    synonyms: list[str]
    history: list[str]
    """The Entrez IDs that NCBI has replaced by one of this gene's."""
    accessions: list[str]
    """Its UniProt accessions, and its IDs in other databases, such as HGNC:11998."""
    biotype: list[str]
    """NCBI's type_of_gene of its Entrez IDs, such as "protein-coding"."""


def without_version(ensembl: str) -> str:
    """Returns an Ensembl gene ID without the version that may follow it."""
    return re.sub(r"^(ENS[A-Z]*G\d+)\.\d+$", r"\1", ensembl.strip())


@dataclass
class Annotation:
    """What the sources have said so far about identifiers."""

    links: "networkx.Graph[Identifier]" = field(default_factory=networkx.Graph)
    symbols: defaultdict[Identifier, list[str]] = field(default_factory=lambda: defaultdict(list))
    synonyms: defaultdict[Identifier, set[str]] = field(default_factory=lambda: defaultdict(set))
    official: dict[Identifier, str] = field(default_factory=dict)
    """The symbol that the species' nomenclature authority gave to an Entrez ID."""
    locus_tags: defaultdict[Identifier, list[str]] = field(
        default_factory=lambda: defaultdict(list)
    )
    accessions: defaultdict[Identifier, set[str]] = field(default_factory=lambda: defaultdict(set))
    biotypes: dict[Identifier, str] = field(default_factory=dict)
    successors: dict[str, str] = field(default_factory=dict)
    """The Entrez ID that replaced each discontinued one, or "-" if none did."""
    notes: list[str] = field(default_factory=list)
    """What the user should know about how the sources were read."""

    def add(self, entrez: str = "", ensembl: str = "", symbol: str = "", synonym: str = "") -> None:
        """Links the identifiers that are given, and hangs the names on them."""
        nodes = [
            node
            for node in (("entrez", entrez.strip()), ("ensembl", without_version(ensembl)))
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

    def add_locus_tag(self, entrez: str, tag: str) -> None:
        """Gives a gene its locus tag, as NCBI writes it and as the species' own database does."""
        if (tag := " ".join(tag.split())) not in _ABSENT:
            self.locus_tags["entrez", entrez] += [_LOCUS_TAG_PREFIX.sub("", tag), tag]

    def add_biotype(self, entrez: str, biotype: str) -> None:
        """Gives a gene its type, such as "protein-coding". The first source to name one decides."""
        if (biotype := " ".join(biotype.split())) not in _ABSENT:
            self.biotypes.setdefault(("entrez", entrez), biotype)

    def add_accession(self, node: Identifier, database: str, text: str) -> bool:
        """Gives a gene its ID in another database, and tells whether that is one to keep.

        Two genes that share an accession stay two genes.
        """
        if accession := accession_of(database, text):
            self.accessions[node].add(accession)
        return accession is not None

    def genes(self) -> list[Gene]:
        """Returns a gene for each group of linked identifiers, by lowest Entrez ID.

        Those without one come last, by Ensembl ID.
        """
        self._link_by_locus_tags()
        components = [
            sorted(nodes, key=_order) for nodes in networkx.connected_components(self.links)
        ]
        taken = set(self.official.values())
        components.sort(key=lambda nodes: _order(nodes[0]))
        replaced = self._replaced_ids()
        genes = [self._gene(nodes, taken, replaced) for nodes in components]
        symbols = {symbol for gene in genes if gene.entrez for symbol in gene.symbol}
        return [self._with_locus_tags(gene, symbols) for gene in genes]

    def _replaced_ids(self) -> dict[str, list[str]]:
        """Returns the IDs that each current Entrez ID has replaced, directly or through others."""
        replaced = defaultdict(list)
        for old in self.successors:
            current, seen = old, set()
            while ("entrez", current) not in self.links and current not in seen:
                seen.add(current)
                current = self.successors.get(current, current)
            if current not in seen and current != old:
                replaced[current].append(old)
        return dict(replaced)

    def _link_by_locus_tags(self) -> None:
        """Links each Ensembl ID that is a locus tag, as in yeast, unless a source has linked it."""
        bearers = defaultdict(set)
        for node, tags in self.locus_tags.items():
            for tag in tags:
                bearers["ensembl", tag].add(node)
        for ensembl, nodes in bearers.items():
            if len(nodes) == 1 and ensembl in self.links and not self.links[ensembl]:
                self.links.add_edge(ensembl, *nodes)

    def _with_locus_tags(self, gene: Gene, symbols: set[str]) -> Gene:
        """Puts a gene's locus tags after its symbols, but for any that is among all `symbols`."""
        tags = [
            tag
            for entrez in gene.entrez
            for tag in self.locus_tags.get(("entrez", entrez), ())
            if tag not in symbols
        ]
        return replace(
            gene,
            symbol=list(dict.fromkeys(gene.symbol + tags)),
            synonyms=[synonym for synonym in gene.synonyms if synonym not in tags],
        )

    def _gene(
        self, nodes: list[Identifier], taken: set[str], replaced: dict[str, list[str]]
    ) -> Gene:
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
            history=sorted((old for new in entrez for old in replaced.get(new, ())), key=int),
            accessions=sorted({text for node in nodes for text in self.accessions.get(node, ())}),
            biotype=sorted({self.biotypes[node] for node in nodes if node in self.biotypes}),
        )


def _order(node: Identifier) -> tuple[int, int, str]:
    kind, text = node
    return (0, len(text), text) if kind == "entrez" else (1, 0, text)
