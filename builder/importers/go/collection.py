"""Turns annotations into a set for each term."""

import logging
from collections import defaultdict
from dataclasses import dataclass, field

from builder.importers.go.records import Annotations, Ontology
from builder.importers.imported import ImportedCollection, SizeBounds
from builder.importers.named_sets import NamedSet
from validator.core.errors import InputError
from validator.core.quoting import count, listing, quote

BRANCH_NAMES = {
    "process": "biological process",
    "function": "molecular function",
    "component": "cellular component",
}
_log = logging.getLogger(__name__)

GenesByTerm = dict[str, set[str]]


@dataclass(frozen=True)
class Selection:
    """Which annotations and terms make sets. The default is every direct annotation."""

    propagate: bool = False
    without_evidence: frozenset[str] = frozenset()
    branch: str | None = None
    bounds: SizeBounds = field(default_factory=SizeBounds)

    def flags(self) -> list[str]:
        """Returns the flags that make this selection."""
        codes = ",".join(sorted(self.without_evidence))
        valued = {"--exclude-evidence": codes, "--branch": self.branch}
        given = [f"{flag}={value}" for flag, value in valued.items() if value]
        return [*["--propagate"] * self.propagate, *given, *self.bounds.flags()]

    def sentences(self) -> list[str]:
        """Returns what an entry says of the selection."""
        reach = "Propagated over is_a and part_of" if self.propagate else "Direct annotations"
        if self.without_evidence:
            reach += f", without the evidence {', '.join(sorted(self.without_evidence))}"
        return [f"{reach}.", *self.bounds.sentences()]


def go_collection(
    species: str, ontology: Ontology, annotations: Annotations, selection: Selection
) -> ImportedCollection:
    """Returns the collection in which each set is named by a GO ID, in the order of the IDs."""
    genes_by_term: GenesByTerm = defaultdict(set)
    for go_id, gene, evidence in annotations.rows:
        if evidence.strip().upper() not in selection.without_evidence:
            genes_by_term[go_id].add(gene)
    genes_by_term = _of_current_terms(genes_by_term, ontology)
    if selection.propagate:
        genes_by_term = _propagated(genes_by_term, ontology)
    sets = selection.bounds.kept(
        [
            NamedSet(go_id, ontology.terms[go_id].name, sorted(genes))
            for go_id, genes in sorted(genes_by_term.items())
            if selection.branch in (None, ontology.terms[go_id].branch)
        ]
    )
    if not sets:
        raise InputError(
            f"No set is left of {count(len(annotations.rows), 'annotation')}.",
            "Use the whole ontology, and loosen --branch, --exclude-evidence, --min-size and "
            "--max-size if you gave them.",
        )
    origin = f"the Gene Ontology {ontology.version} (CC BY 4.0) and {annotations.version}."
    branch = BRANCH_NAMES.get(selection.branch or "")
    return ImportedCollection(
        name=f"go-{selection.branch}" if branch else "go",
        species=species,
        id_type=annotations.id_type,
        sets=sets,
        title=f"GO {branch or 'terms'}",
        description=f"The genes of each {branch or 'process, function and component'} in GO.",
        source="https://geneontology.org",
        origin=" ".join([origin, *selection.sentences()]),
        license="CC-BY-4.0",
    )


def _of_current_terms(genes_by_term: GenesByTerm, ontology: Ontology) -> GenesByTerm:
    """Follows alternative IDs, and leaves out the terms that are obsolete or unknown."""
    current: GenesByTerm = defaultdict(set)
    obsolete, unknown = [], []
    for go_id, genes in sorted(genes_by_term.items()):
        if go_id in ontology.terms:
            current[go_id] |= genes
        elif go_id in ontology.merged_into:
            current[ontology.merged_into[go_id]] |= genes
        elif go_id in ontology.obsolete:
            obsolete.append(go_id)
        else:
            unknown.append(go_id)
    if obsolete:
        examples = listing(map(quote, obsolete), 3)
        _log.info("Left out %s: %s.", count(len(obsolete), "obsolete term"), examples)
    if unknown:
        _log.warning(
            "The ontology lacks %s of the %s, so no set has their genes: %s. "
            "It may be a slim, cut off, or older than the annotations. Use the whole, current one.",
            f"{len(unknown):,}",
            count(len(genes_by_term), "annotated term"),
            listing(map(quote, unknown), 3),
        )
    return current


def _propagated(genes_by_term: GenesByTerm, ontology: Ontology) -> GenesByTerm:
    """Gives each term the genes of all terms below it as well."""
    import networkx as nx

    # Edges lead from child to parent, so what NetworkX calls descendants are the terms above.
    upwards: nx.DiGraph[str] = nx.DiGraph(ontology.edges)
    upwards.add_nodes_from(genes_by_term)
    propagated: GenesByTerm = defaultdict(set)
    for go_id, genes in genes_by_term.items():
        for reached in [go_id, *nx.descendants(upwards, go_id)]:
            if reached in ontology.terms:
                propagated[reached] |= genes
    return propagated
