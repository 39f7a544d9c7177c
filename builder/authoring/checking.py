"""Checks the feedstock before a change, and the one entry that the change brings."""

from collections.abc import Collection

from validator.core.general_rules import NOT_CHECKED
from validator.core.offline import require_local, require_local_genes
from validator.core.phrasing import Phrasing
from validator.core.refusal import RefusedError
from validator.core.rule import RuleError
from validator.core.terms import is_remote
from validator.engine import Base, CheckedFeedstock, check
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.rules.urls import url_finding


def sound_manifest(feedstock: Feedstock, done: str) -> Manifest:
    """Returns the manifest if it is safe to edit. `done` is a word for the refusal, as "added"."""
    manifest = feedstock.manifest()
    if manifest.findings or feedstock.settings_findings:
        raise RefusedError(
            f"Nothing was {done}: the feedstock has faults of its own.",
            "Fix those above first.",
            check(feedstock, manifest, wanted=lambda _: False).report,
        )
    return manifest


def require_reachable(feedstock: Feedstock, path_or_url: str) -> None:
    """Refuses a link that no entry may have, and under --offline all that must be downloaded."""
    if feedstock.network.offline:
        require_local(path_or_url)
        require_local_genes(feedstock.library.path_or_url)
    if is_remote(path_or_url) and (finding := url_finding(path_or_url)):
        raise RuleError(finding)


def check_one_more(
    feedstock: Feedstock,
    manifest: Manifest,
    others: Manifest,
    phrasing: Phrasing,
    updated: Collection[int],
) -> CheckedFeedstock:
    """Judges the entry that `manifest` has and `others` lacks. Those in `updated` are not new."""
    checked = check(feedstock, manifest, base=Base(others, updated=updated), phrasing=phrasing)
    # Both lie in one folder, so it is no news that their files could not be compared.
    findings = [
        finding
        for finding in checked.report.findings
        if finding.entry is not None or not finding.breaks(NOT_CHECKED)
    ]
    report = checked.report.model_copy(update={"findings": findings, "changes": None})
    return CheckedFeedstock(report, checked.collections)
