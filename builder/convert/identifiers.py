"""Settles the species of converted sets, and what becomes of the cells that name no known gene."""

from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np

from builder.convert.checks.species import as_species
from builder.convert.context import Context
from builder.convert.converted import Converted
from builder.convert.finder import entrez_ids, genes_named, mended
from builder.convert.questions import Problem, warning
from validator.core.errors import InputError
from validator.core.quoting import count, listing, percent, quote
from validator.core.ragged import Mask, Ragged
from validator.genes import organisms
from validator.genes.files import Genes
from validator.gmt import unknown_kinds
from validator.gmt.fits import ID_NAMES, better_fit, doubt_about_species
from validator.gmt.identifiers import repairs_for, resolve
from validator.gmt.spellings import Mark
from validator.io.cells import Texts
from validator.rules.read_file import REQUIRED_PERCENT
from validator.tables.members import Members
from validator.tables.values import is_counting

ACCESSION_UNCLEAR = warning(
    "accession-unclear",
    what="A UniProt accession or an ID such as `HGNC:11998` stands for several genes, which are "
    "all taken, or for none that is known",
    remedy="Write the gene that you mean",
)
UNKNOWN_DROPPED = warning(
    "unknown-dropped",
    what="Names of clones and retired IDs were left out, or with `--drop-unknown` all that match "
    "no gene",
    remedy="Correct those that matter",
)
_FEWEST_TO_JUDGE_A_SET, _SHOWN, _SAMPLE = 5, 10, 2000


def with_known_genes(converted: Converted, context: Context) -> Converted:
    """Returns the sets with their species and type, and with genes that the check will accept."""
    options, finder = converted.options, context.finder(converted.options.species)
    if finder.are_accessions(_sample(converted.members).to_pylist()):
        converted = _with_accessions_mapped(converted, finder.species)
    ranked = finder.fits(_sample(converted.members).to_pylist(), options.id)
    if not options.species and (doubt := doubt_about_species(ranked)):
        offers = list(map(as_species, doubt[1]))
        return converted.told(Problem(doubt[0], "", offers, stops=True, about="species"))
    genes, id_type = finder.genes_of(ranked[0]), ranked[0].id_type
    options = options.plus(species=genes.species, id=id_type)
    census = _Census(converted.members, genes, id_type)
    needs_more = not (census.passes(0) or options.drop_unknown or context.is_for_lists)
    if signed := census.signed_cells() if options.drop_negative or needs_more else {}:
        markers = f"{count(len(signed), 'marker')} with a sign, such as {quote(min(signed))}"
        if not options.drop_negative:
            offer = {"drop_negative": True}, "take the + off, and leave out those with a -"
            hint = "If they are up and down genes, make a set of each."
            return converted.told(Problem(f"It has {markers}.", hint, [offer], True, "signs"))
        converted = _changed(converted, signed, f"Kept only the positive ones of {markers}.")
        census = _Census(converted.members, genes, id_type)
    # A record without the option is of a conversion that mended nothing.
    is_repeated = context.earlier and context.earlier.is_same_table
    may_mend = not is_repeated if options.mend_cells is None else options.mend_cells
    if may_mend and (cells := mended(census.cells_to_mend(), genes, id_type)):
        cell, names = next(iter(cells.items()))
        example = f"{quote(cell)} into {listing(map(quote, names))}"
        converted = _changed(converted, cells, f"Mended {count(len(cells), 'cell')}, as {example}.")
        options, census = options.plus(mend_cells=True), _Census(converted.members, genes, id_type)
    converted = replace(converted, options=options)
    if (
        context.is_for_lists
        or not census.unknown
        or (census.passes(0) and not options.drop_unknown)
    ):
        return converted
    return _without_unknown(converted, census, context)


def _sample(members: Members) -> Texts:
    places = np.random.default_rng(0).permutation(len(members.genes))[:_SAMPLE]
    return members.genes.take(np.sort(places))


def _changed(converted: Converted, genes: dict[str, list[str]], told: str) -> Converted:
    members = converted.members.mapped(lambda text: genes.get(text, [text]))
    return replace(converted, members=members).saying(told)


def _with_accessions_mapped(converted: Converted, species: Sequence[Genes]) -> Converted:
    texts = converted.members.genes.unique().to_pylist()
    mapped = max((entrez_ids(texts, genes) for genes in species), key=len)
    about = ACCESSION_UNCLEAR
    if several := sorted(text for text in mapped if len(mapped[text]) > 1):
        message = f"Took all genes of {count(len(several), 'accession')} that several genes share"
        cases = listing(f"{quote(text)} ({len(mapped[text])} genes)" for text in several)
        converted = converted.told(Problem(f"{message}: {cases}.", "Check them.", about=about))
    if lost := sorted(set(texts) - mapped.keys()):
        message = f"Found no gene for {count(len(lost), 'accession')}: {listing(map(quote, lost))}."
        converted = converted.told(Problem(message, "Write their Entrez IDs.", about=about))
    return _changed(converted, mapped, f"Turned {count(len(mapped), 'accession')} into Entrez IDs.")


class _Census:
    """Counts the identifiers as the check will: each once in each set."""

    def __init__(self, members: Members, genes: Genes, id_type: str) -> None:
        coded, self.index = members.genes.dictionary_encode(), genes.index(id_type)
        self.genes, self.sample = genes, _sample(members)
        self.texts: list[str] = coded.dictionary.to_pylist()
        codes = np.asarray(coded.indices)
        self.by_set = Ragged.from_pairs(members.owners, codes, len(members.names))
        times = np.bincount(self.by_set.values, minlength=len(self.texts))
        found = resolve(coded.dictionary, self.index, repairs_for(self.sample, self.index))
        lost = found.cells[found.counted & ~found.known]
        self.known = int(times[found.cells[found.known]].sum())
        self.total = self.known + int(times[lost].sum())
        self.is_by_case = found.marked(Mark.CASE).sum() * 2 > found.known.sum()
        self.faulty_cells = [self.texts[at] for at in np.unique(lost)]
        self.is_known = np.isin(np.arange(len(times)), found.cells[found.known])
        self.unknown = {self.texts[at]: int(times[at]) for at in np.flatnonzero(~self.is_known)}

    def passes(self, left_out: int) -> bool:
        """Tells whether enough are known, once so many of the others are left out."""
        return self.known * 100 >= (self.total - left_out) * REQUIRED_PERCENT

    def cells_to_mend(self) -> list[str]:
        """IDs of another type are left to the check if they are a few, or most of all."""
        converts = not self.passes(0) and self.known * 2 >= self.total
        return [cell for cell in self.faulty_cells if converts or not cell.isalnum()]

    def signed_cells(self) -> dict[str, list[str]]:
        """Returns the gene of each cell such as CD4+, and none for one such as CD8A-."""
        stems = {c: c[:-1].strip() for c in self.unknown if c.endswith(("+", "-", "\u2212"))}
        known = genes_named(stems.values(), self.genes)
        return {cell: [stem] * cell.endswith("+") for cell, stem in stems.items() if stem in known}

    def hardly_known(self, excused: Container[str]) -> Mask:
        """Tells which sets would keep so few genes that those cannot stand for the whole."""
        counted = [text not in excused for text in self.texts]
        known, judged = (self.by_set.sums(np.array(x, np.int64)) for x in (self.is_known, counted))
        is_poor = (judged >= _FEWEST_TO_JUDGE_A_SET) & (known * 4 < judged)
        return np.array((is_poor | (known == 0)) & (self.by_set.sizes > 0), np.bool_)


def _without_unknown(converted: Converted, census: _Census, context: Context) -> Converted:
    """Leaves out what has no gene, and asks about the rest. A wrong column or species stops it."""
    species, drops = census.genes.species, converted.options.drop_unknown
    kinds = unknown_kinds.kinds_of(census.unknown, census.index)
    excused = unknown_kinds.without_a_gene(kinds, census.known, species)
    known = f"known {ID_NAMES[census.index.id_type]} of {organisms.label(species)}"
    rate = f"only {percent(census.known, census.total)} are {known}"
    fault = _sign_of_a_mistake(converted, census, context)
    if not (fault or unknown_kinds.may_be_dropped(kinds, census.known, species)):
        fault = f"{rate}, and the others are {unknown_kinds.worded(kinds)}"
    if fault and drops:
        hint = f"Check the column and species, or leave out {context.say.field('drop_unknown')}."
        raise InputError(f"The unknown identifiers cannot be dropped: {fault}.", hint)
    if fault:
        return replace(converted, refusal=f"Too few genes are known: {fault}.")
    if not (drops or census.passes(excused.total())):
        message = f"Of the identifiers, {rate}. The others are {unknown_kinds.worded(kinds)}."
        offer = ({"drop_unknown": True}, "go on without them")
        hint = "Or correct them in the table."
        return converted.told(Problem(message, hint, [offer], stops=True, about="unknown"))
    dropped = sorted(census.unknown if drops else excused)
    causes = unknown_kinds.worded({k: v for k, v in kinds.items() if drops or v & excused})
    shown = listing(map(quote, dropped), _SHOWN)
    message = f"Left out {count(len(dropped), 'unknown identifier')}: {shown}. They are {causes}."
    members, gone, is_lost = converted.members, set(dropped), census.hardly_known(excused)
    if lost := [quote(members.names[at]) for at in np.flatnonzero(is_lost).tolist()]:
        message += f" Made no set of {listing(lost)}, with hardly any known gene."
    members = members.take(~is_lost[members.owners]).mapped(lambda t: [] if t in gone else [t])
    hint = f"To list them all, {context.say.json_report}." if dropped[_SHOWN:] else "Check them."
    converted = replace(converted, members=members, dropped=tuple(dropped))
    return converted.told(Problem(message, hint, about=UNKNOWN_DROPPED))


def _sign_of_a_mistake(converted: Converted, census: _Census, context: Context) -> str | None:
    id_type = census.index.id_type
    if fit := better_fit(census.sample, census.genes, id_type, context.genes_of(None)):
        return f"{fit.rate} are {ID_NAMES[fit.id_type]} of {organisms.label(fit.species)}"
    if census.is_by_case and not all(map(str.islower, census.texts)):
        return "most of the others match only in another letter case, as another species' do"
    for result in converted.results if id_type == "entrez" else ():
        column = result.table.columns[result.reading.gene_columns[0]]
        if column.is_measure or is_counting(column.sample, column.distinct):
            return f"{result.table.label(column.position)} seems to hold ranks or counts"
    return None
