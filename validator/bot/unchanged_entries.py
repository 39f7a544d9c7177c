"""Tells what a pull request's gene files or settings do to the entries that it leaves alone."""

from collections import Counter
from typing import Any

from validator.core.difference import Difference
from validator.engine import CheckedFeedstock, check
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.gene_effect import gene_effect


def effect_on_unchanged(
    checked: CheckedFeedstock, manifest: Manifest, checkout: Feedstock
) -> dict[str, Any]:
    """Reads those that were judged again as the default branch does. Returns the report's fields.

    A warning or note is old if its entry broke that rule before, whatever its figures were.
    """
    report = checked.report
    changed = {change.entry for change in report.changes or []}
    again = {one.number for one in checked.collections} - changed
    if not again:
        return {"effect": Difference(collections=[])} if report.ok else {}
    before = check(checkout, manifest, wanted=again.__contains__, repeated_sets=False)
    had = Counter((one.entry, one.rule, one.severity) for one in before.report.findings)
    old = []
    for number, one in enumerate(report.findings):
        key = one.entry, one.rule, one.severity
        if one.entry in again and one.severity != "error" and had[key]:
            had[key] -= 1
            old.append(number)
    effect = gene_effect(before.collections, checked.collections)
    # "No set changes" may be said only if all could be compared.
    is_whole = report.ok and again <= {one.number for one in before.collections}
    return {"old_findings": old, "effect": effect if effect.collections or is_whole else None}
