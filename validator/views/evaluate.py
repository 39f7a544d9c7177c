"""Checks a view and the collections that it needs, and works out its sets."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from validator.core.finding import Finding
from validator.core.general_rules import NOT_CHECKED
from validator.core.quoting import count, listing, quote, shortened
from validator.core.ragged import Mask
from validator.core.rule import Rule, Topic
from validator.engine import CheckedFeedstock, check, require_listed
from validator.genes.files import Genes
from validator.genes.index import UNKNOWN
from validator.gmt.reader import GeneSets
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.collection import CheckedCollection
from validator.views.graph import Graph, View, load_graph
from validator.views.members import resolve_members
from validator.views.select import apply, select

EMPTY_VIEW = Rule(
    "empty-view", "error", Topic.VIEWS, what="The filters leave no set", remedy="Loosen them"
)
UNKNOWN_VIEW_GENES = Rule(
    "unknown-view-genes",
    "warning",
    Topic.VIEWS,
    what="`GILIST` has IDs that are no genes of the species",
    remedy="Use current Entrez IDs",
)
STALE_VIEW_TOTAL = Rule(
    "stale-view-total",
    "warning",
    Topic.VIEWS,
    what="`NSEQ` or `LENGTH` is not the view's total",
    remedy="Use the number in the hint",
)

_LONGEST_TITLE = 2000


class CheckedView(NamedTuple):
    """The check of a view and, if it could be worked out, its sets and provenance."""

    checked: CheckedFeedstock
    collections: list[tuple[Entry, GeneSets]]
    provenance: dict[str, Any]


def check_view(
    feedstock: Feedstock,
    manifest: Manifest,
    path: Path,
    species: tuple[str, ...],
    strict: bool = False,
    tracked: bool = False,
) -> CheckedView:
    """Checks the view at `path` and its collections, and applies its filters."""
    require_listed(manifest, species)
    graph = load_graph(path, feedstock.manifest_path.parent, feedstock.settings.limits)
    findings, entries = graph.findings, dict[str, int]()
    if manifest.complete and manifest.species():
        entries, unresolved = resolve_members(graph, manifest, species)
        findings += unresolved
    checked = check(
        feedstock,
        manifest,
        wanted=set(entries.values()).__contains__,
        strict=strict,
        tracked=tracked,
        repeated_sets=False,
    )
    if any(finding.severity == "error" for finding in findings + checked.report.findings):
        return CheckedView(checked.with_findings(findings), [], {})
    if len(checked.collections) < len(set(entries.values())):
        finding = NOT_CHECKED.finding(
            "The view's filters and totals were not checked, "
            "since not all of its collections were read.",
            "Run again without --offline.",
        )
        findings.append(finding.in_file(graph.views[-1].file))
        return CheckedView(checked.with_findings(findings), [], {})

    top, genes = graph.views[-1], checked.collections[0].genes
    names = {entry: name for name, entry in entries.items()}
    universes = {
        view: _universe(view, genes, findings) for view in graph.views if view.genes is not None
    }
    totals: dict[View, Any] = defaultdict(lambda: np.zeros(2, np.int64))
    selected = []
    for collection in checked.collections:
        sets = collection.gmt.sets
        selections = select(graph.views, names[collection.number], sets.members, universes)
        for view, selection in selections.items():
            totals[view] += selection.totals(sets.members)
        if selections[top].sets.any():
            selected.append((collection.entry, apply(selections[top], sets)))
    findings += [
        finding for view in graph.views for finding in _stale_totals(view, *totals[view].tolist())
    ]
    if not selected:
        finding = EMPTY_VIEW.finding(
            "The view's filters leave no set.", "Loosen them, or check its gene list."
        )
        findings.append(finding.in_file(top.file, top.alias.lines["DBLIST"].location()))
    provenance = {
        "title": _title(graph, {names[c.number]: c for c in checked.collections}),
        "files": graph.checksums,
        "sets": int(totals[top][0]),
        "memberships": int(totals[top][1]),
        "stats_nseq": top.alias.numbers.get("STATS_NSEQ", 0),
        "stats_totlen": top.alias.numbers.get("STATS_TOTLEN", 0),
    }
    return CheckedView(checked.with_findings(findings), selected, provenance)


def _universe(view: View, genes: Genes, findings: list[Finding]) -> Mask:
    ids, universe = view.genes or [], np.zeros(len(genes), np.bool_)
    codes = np.full(len(ids), UNKNOWN)
    if "entrez" in genes.columns:
        names = genes.index("entrez").names
        codes = names.find(pa.array(ids, pa.string()))
        known = codes[codes != UNKNOWN]
        universe[names.genes(known, known)[1]] = True
    if unknown := [text for text, code in zip(ids, codes, strict=True) if code == UNKNOWN]:
        message = (
            f"Of {count(len(ids), 'listed ID')}, "
            f"this species has no gene for {listing(map(quote, unknown))}."
        )
        finding = UNKNOWN_VIEW_GENES.finding(
            message, "Check that they are current Entrez IDs of this species."
        )
        findings.append(finding.in_file(view.file, view.alias.lines["GILIST"].location()))
    return universe


def _stale_totals(view: View, sets: int, memberships: int) -> Iterator[Finding]:
    for key, found, noun in (("NSEQ", sets, "set"), ("LENGTH", memberships, "membership")):
        if (stated := view.alias.numbers.get(key, found)) != found:
            message = f"{key} is {stated}, but the view has {count(found, noun)}."
            finding = STALE_VIEW_TOTAL.finding(message, f"Write {key} {found}, or remove the line.")
            yield finding.in_file(view.file, view.alias.lines[key].location())


def _title(graph: Graph, collections: dict[str, CheckedCollection]) -> str:
    """Returns the view's title, cut short, as a default title doubles with each diamond."""
    titles: dict[View, str] = {}
    for view in graph.views:
        parts = [titles[child] for child in view.views] + [
            collections[n].entry.title for n, _ in view.collections
        ]
        given = view.alias.lines.get("TITLE")
        title = given.value if given and given.value else "; ".join(parts)
        titles[view] = shortened(title, _LONGEST_TITLE)
    return titles[graph.views[-1]]
