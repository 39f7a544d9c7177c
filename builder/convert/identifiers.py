"""Changes the identifiers of converted sets: maps accessions, and drops unknown ones if asked."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pyarrow as pa

from builder.convert.context import ConversionContext
from builder.convert.conversion import Conversion
from validator.core.errors import InputError
from validator.core.quoting import count, listing, percent, quote
from validator.core.rule import Rule, Topic
from validator.genes import organisms
from validator.genes.files import Genes
from validator.genes.index import UNKNOWN
from validator.gmt import unknown_kinds
from validator.gmt.fits import ID_NAMES, better_fit
from validator.gmt.identifiers import repairs_for, resolve
from validator.gmt.spellings import Mark
from validator.tables.accessions import as_accession
from validator.tables.values import is_counting

ACCESSION_UNCLEAR = Rule(
    "accession-unclear",
    "warning",
    Topic.CONVERTING,
    what="A UniProt accession or an ID such as `HGNC:11998` stands for several genes, which are "
    "all taken, or for none that is known",
    remedy="Write the gene that you mean",
)
UNKNOWN_DROPPED = Rule(
    "unknown-dropped",
    "warning",
    Topic.CONVERTING,
    what="`--drop-unknown` left out identifiers that match no gene",
    remedy="Correct those that matter",
)
_FEWEST_TO_JUDGE_A_SET, _SHOWN = 5, 10


def _occurrences(conversion: Conversion) -> Counter[str]:
    return Counter(gene for one in conversion.sets for gene in dict.fromkeys(one.genes))


def with_accessions_mapped(conversion: Conversion, context: ConversionContext) -> Conversion:
    """Turns the genes into Entrez IDs, if most of them are accessions of one species."""
    first = [gene for one in conversion.sets[:50] for gene in one.genes[:50]]
    if not context.finder.are_accessions(first):
        return conversion
    texts = list(_occurrences(conversion))
    mapped = max((_entrez_ids(texts, genes) for genes in context.species), key=len)
    findings = list(conversion.findings)
    if several := sorted(text for text in mapped if len(mapped[text]) > 1):
        message = f"Took all genes of {count(len(several), 'accession')} that several genes share"
        cases = listing(f"{quote(text)} ({len(mapped[text])} genes)" for text in several)
        findings.append(ACCESSION_UNCLEAR.finding(f"{message}: {cases}.", "Check that all belong."))
    if lost := sorted(set(texts) - mapped.keys()):
        message = f"Found no gene for {count(len(lost), 'accession')}: {listing(map(quote, lost))}."
        findings.append(
            ACCESSION_UNCLEAR.finding(message, "Write the Entrez IDs of any that matter.")
        )
    told = f"Turned {count(len(mapped), 'accession')} into Entrez IDs."
    return replace(
        conversion.with_genes(mapped), findings=findings, understood=[*conversion.understood, told]
    )


def _entrez_ids(texts: list[str], genes: Genes) -> dict[str, list[str]]:
    names = genes.accessions()
    if names is None or "entrez" not in genes.columns:
        return {}
    names = names.caseless
    codes = names.find(pa.array([as_accession(text) or "" for text in texts], pa.string()))
    entrez, mapped = genes.columns["entrez"], {}
    for text, code in zip(texts, codes.tolist(), strict=True):
        found = [] if code == UNKNOWN else names.genes_named(code)
        if ids := [one for gene in found for one in entrez.names_of(gene)[:1]]:
            mapped[text] = ids
    return mapped


def without_unknown(
    conversion: Conversion, genes: Genes, id_type: str, context: ConversionContext
) -> Conversion:
    """Leaves out what matches no gene. It refuses where the column or the species seems wrong."""
    times, index = _occurrences(conversion), genes.index(id_type)
    texts = list(times)
    cells = pa.array(texts, pa.string())
    found = resolve(cells, index, repairs_for(cells, index))
    is_known = np.bincount(found.cells[found.known], minlength=len(texts)) > 0
    unknown = {text: times[text] for text, known in zip(texts, is_known, strict=True) if not known}
    if not unknown:
        return conversion
    known = times.total() - sum(unknown.values())
    fault = _wrong_column(conversion, unknown, id_type)
    if known * 100 < times.total() * unknown_kinds.LEAST_PERCENT_TO_DROP:
        fault = (
            f"only {percent(known, times.total())} are known {ID_NAMES[id_type]} of "
            f"{organisms.label(genes.species)}, and {unknown_kinds.LEAST_PERCENT_TO_DROP}% must be"
        )
    if found.marked(Mark.CASE).sum() * 2 > found.known.sum() and not all(map(str.islower, texts)):
        fault = "most of the others match only in another letter case, as another species' do"
    if fit := better_fit(cells, genes, id_type, context.others or context.species):
        fault = f"{fit.rate} are {ID_NAMES[fit.id_type]} of {organisms.label(fit.species)}"
    if fault:
        raise InputError(
            f"The unknown identifiers cannot be dropped: {fault}.",
            f"Check the column and the species. Without {context.say.field('drop_unknown')}, "
            "the check says more.",
        )
    kinds = unknown_kinds.worded(unknown_kinds.kinds_of(unknown, index))
    dropped = sorted(unknown)
    message = (
        f"Dropped {count(len(dropped), 'unknown identifier')}: "
        f"{listing(map(quote, dropped), _SHOWN)}. They are {kinds}."
    )
    kept = conversion.with_genes({text: [] for text in unknown})
    if emptied := {one.name for one in conversion.sets} - {one.name for one in kept.sets}:
        message += f" Nothing is left of {listing(map(quote, sorted(emptied)))}."
    hint = f"To list them all, {context.say.json_report}." if dropped[_SHOWN:] else "Check them."
    finding = UNKNOWN_DROPPED.finding(message, hint)
    return replace(kept, findings=[*conversion.findings, finding], dropped=tuple(dropped))


def _wrong_column(conversion: Conversion, unknown: dict[str, int], id_type: str) -> str | None:
    for one, (result, _) in zip(conversion.sets, conversion.origins, strict=True):
        column = result.table.columns[result.reading.gene_columns[0]]
        if id_type == "entrez" and (
            column.is_measure or is_counting(column.sample, column.distinct)
        ):
            return f"{result.table.label(column.position)} seems to hold ranks or counts"
        genes = set(one.genes)
        if len(genes) >= _FEWEST_TO_JUDGE_A_SET and len(genes - unknown.keys()) * 4 < len(genes):
            return f"hardly any gene of the set {quote(one.name)} is known"
    return None
