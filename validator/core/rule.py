"""Every rule, with its severity. docs/rules.md explains each, and a test keeps the two in step."""

from typing import Literal

Severity = Literal["error", "warning", "note"]

RULES: dict[str, Severity] = {
    # The manifest as a whole
    "manifest-unreadable": "error",
    "manifest-encoding": "error",
    "json-syntax": "error",
    "duplicate-key": "error",
    "manifest-shape": "error",
    "empty-manifest": "error",
    # Fields
    "missing-field": "error",
    "unknown-field": "error",
    "wrong-type": "error",
    "blank-field": "error",
    "control-character": "error",
    "unknown-id-type": "error",
    "invalid-sha256": "error",
    "unknown-encoding": "error",
    "invalid-name": "error",
    "invalid-url": "error",
    "share-link": "error",
    "path-outside-feedstock": "error",
    # Across entries
    "duplicate-title": "error",
    "duplicate-name": "error",
    "duplicate-file": "error",
    "file-shared-by-species": "warning",
    "collection-removed": "note",
    "judged-again": "note",
    # Species
    "species-not-taxid": "error",
    "unknown-taxon": "error",
    "merged-taxon": "error",
    "species-without-genes": "error",
    # Getting the file
    "file-not-found": "error",
    "url-not-found": "error",
    "url-forbidden": "error",
    "url-unreachable": "error",
    "private-address": "error",
    "url-redirected": "note",
    "sha256-mismatch": "error",
    "limit-exceeded": "error",
    # Reading it
    "not-a-gmt": "error",
    "damaged-archive": "error",
    "several-files-in-zip": "error",
    "wrong-encoding": "error",
    "encoding-guessed": "warning",
    "no-sets": "error",
    "wrong-separator": "error",
    "wrong-layout": "error",
    "missing-set-name": "error",
    "broken-cell": "error",
    "no-description-column": "error",
    "genes-as-descriptions": "warning",
    "numbered-rows": "warning",
    "title-skipped": "warning",
    "header-skipped": "warning",
    "set-commented-out": "note",
    "control-character-in-set": "warning",
    "repeated-set-name": "warning",
    # Its genes
    "low-match-rate": "error",
    "unmatched-identifiers": "note",
    "identifier-tidied": "note",
    "letter-case": "warning",
    "dots-for-hyphens": "warning",
    "signed-genes": "warning",
    "gene-shorthand": "warning",
    "cell-split": "warning",
    "spreadsheet-date": "warning",
    "missing-value": "warning",
    "outdated-symbol": "warning",
    "ambiguous-synonym": "warning",
    "empty-sets": "warning",
    "mostly-empty-sets": "error",
    "sets-already-present": "note",
    # The link watch
    "source-changed": "warning",
    # Views
    "invalid-view": "error",
    "unknown-view-member": "error",
    "ambiguous-view-member": "error",
    "view-cycle": "error",
    "unsupported-view-key": "error",
    "invalid-view-list": "error",
    "empty-view": "error",
    "view-key-ignored": "warning",
    "unknown-view-genes": "warning",
    "stale-view-total": "warning",
    # The feedstock itself
    "invalid-settings": "error",
    "invalid-gene-files": "error",
    "internal-failure": "error",
    "not-checked": "note",
}

MAINTAINERS_RULES = frozenset({"invalid-settings", "invalid-gene-files", "internal-failure"})
"""Rules that a contributor's entry cannot break."""
