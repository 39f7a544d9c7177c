"""Works out which collections, and of which species, the names in a view stand for."""

import posixpath
from collections.abc import Iterator

from validator.core.finding import Finding
from validator.core.quoting import MOST_SUGGESTIONS, closest, listing, quote
from validator.core.rule import Rule, Topic
from validator.genes import organisms
from validator.manifest.handles import Handles, handles_of
from validator.manifest.manifest import Manifest
from validator.views.graph import VIEW_CYCLE, Graph

UNKNOWN_VIEW_MEMBER = Rule(
    "unknown-view-member",
    "error",
    Topic.VIEWS,
    what="`DBLIST` names neither a view nor a collection of the species",
    remedy="Use a name from the hint",
)
AMBIGUOUS_VIEW_MEMBER = Rule(
    "ambiguous-view-member",
    "error",
    Topic.VIEWS,
    what="A name fits several collections, or the view fits several species",
    remedy="Give the entries a `name`, or pass `--species`",
)


def resolve_members(
    graph: Graph, manifest: Manifest, asked: tuple[str, ...]
) -> tuple[dict[str, int], list[Finding]]:
    """Returns the entry for each name, and the findings.

    The species is the one that has most of the names.
    """
    names = {name for view in graph.views for name, _ in view.collections}
    by_species = {species: handles_of(manifest, species) for species in manifest.species()}
    scores = {species: len(names & by_species[species].keys()) for species in asked or by_species}
    best_score = max(scores.values())
    best = [species for species, score in scores.items() if score == best_score]
    handles = by_species[best[0]]
    findings = list(_name_findings(graph, best[0], by_species, manifest))
    if len(best) > 1 and names and not findings:
        message = f"The view fits several species: {listing(map(organisms.label, best))}."
        finding = AMBIGUOUS_VIEW_MEMBER.finding(message, f"Choose one, as in --species {best[0]}.")
        findings.append(
            finding.in_file(graph.views[-1].file, graph.views[-1].alias.lines["DBLIST"].location())
        )
    return {name: handles[name][0] for name in names & handles.keys()}, findings


def _places(manifest: Manifest, entries: list[int]) -> str:
    if any(manifest.entries[entry].file for entry in entries):
        return "in " + listing(quote(manifest.file_of(entry), 200) for entry in entries)
    lines = listing(str(manifest.location(entry, "url").line) for entry in entries)
    return f"on the manifest's lines {lines}"


def _name_findings(
    graph: Graph, species: str, by_species: dict[str, Handles], manifest: Manifest
) -> Iterator[Finding]:
    handles, unknown = by_species[species], 0
    for view in graph.views:
        for name, location in view.collections:
            if len(handles.get(name, ())) > 1:
                places = _places(manifest, handles[name])
                message = f"{quote(name)} is the name of several collections, {places}."
                finding = AMBIGUOUS_VIEW_MEMBER.finding(
                    message, 'Give each of those entries its own "name".'
                )
            elif name in handles:
                continue
            elif posixpath.basename(view.file) in (f"{name}.nal", f"{name}.pal"):
                message = (
                    "The view includes itself, which is a cycle: "
                    f"no collection is named {quote(name)}."
                )
                finding = VIEW_CYCLE.finding(message, "Take it out of DBLIST.")
            else:
                message = (
                    f"There is no view {quote(name)}, "
                    f"nor such a collection of {organisms.label(species)}."
                )
                unknown += 1
                hint = _hint(name, species, by_species, graph, unknown <= MOST_SUGGESTIONS)
                finding = UNKNOWN_VIEW_MEMBER.finding(message, hint)
            yield finding.in_file(view.file, location)


def _hint(
    name: str, species: str, by_species: dict[str, Handles], graph: Graph, suggest: bool
) -> str:
    if others := [other for other, handles in by_species.items() if name in handles]:
        return f"It is a collection of {organisms.label(others[0])}, and a view has one species."
    if name.startswith("#"):
        return "A comment needs a line of its own."
    if not suggest:
        return "Check its spelling."
    if near := closest(
        posixpath.basename(name), [*by_species[species], *sorted(graph.names - {name})]
    ):
        return f"Did you mean {quote(near)}?"
    return f"The collections are {listing(map(quote, by_species[species]), 12)}."
