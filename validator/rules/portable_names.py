"""Finds file names that work on one system, and break a checkout or a build on another.

These are notes, since a feedstock that holds such a name builds where it was made.
"""

from collections.abc import Collection, Iterator

from validator.core.file_names import fault_of_name
from validator.core.finding import Finding
from validator.core.quoting import quote_path
from validator.core.rule import Rule, RuleError, Topic
from validator.core.terms import is_remote
from validator.io.folder import Spellings
from validator.manifest.entry import FORBIDDEN
from validator.manifest.entry_files import byte_order
from validator.manifest.fixes import set_field
from validator.manifest.manifest import Manifest
from validator.rules.urls import url_finding

UNPORTABLE_FILE_NAME = Rule(
    "unportable-file-name",
    "note",
    Topic.GETTING,
    what="Windows forbids a file's name, so git cannot check the feedstock out there",
    remedy="`aux.gmt` → `aux-sets.gmt`; `up:down.gmt` → `up-down.gmt`",
)
NAMES_DIFFER_IN_CASE = Rule(
    "names-differ-in-case",
    "note",
    Topic.GETTING,
    what="Two files or folders differ only in case, so Windows and macOS keep one of them",
    remedy="Rename one with `git mv`",
)
URL_IN_WRONG_CASE = Rule(
    "url-in-wrong-case",
    "note",
    Topic.GETTING,
    what="`url` has another case than the file. Where case matters, that is `file-not-found`",
    remedy="`Sets.GMT` → `sets.gmt`",
)

_RENAME = 'with git mv, and correct any "url" that names it.'


def name_findings(
    manifest: Manifest, judged: Collection[int], base: Manifest | None
) -> Iterator[Finding]:
    """Yields the findings on the judged entries' files, and on new files among the entry files."""
    spellings = Spellings(manifest.folder)
    urls = {entry: manifest.text(entry, "url") for entry in range(len(manifest))}
    named = set(urls.values())
    for entry in sorted(judged):
        if _is_local_path(url := urls[entry]):
            finding = _on_case(manifest, url, spellings, named) or _on_name(url, spellings)
            if finding:
                yield manifest.about_entry(finding, entry)
    for path in sorted(_entry_folder(manifest) - _entry_folder(base) - named, key=byte_order):
        if finding := _on_name(path, spellings):
            yield finding.in_file(manifest.path_of(path))


def _is_local_path(url: str) -> bool:
    return bool(url) and not (is_remote(url) or FORBIDDEN.search(url) or url_finding(url))


def _entry_folder(manifest: Manifest | None) -> frozenset[str]:
    folder = manifest.entry_folder if manifest is not None else None
    return folder.file_names | folder.other_files if folder else frozenset()


def _on_name(path: str, spellings: Spellings) -> Finding | None:
    if spellings.as_stored(path) != path:
        return None
    if fault := fault_of_name(path):
        message = f"Not everyone can check out {quote_path(path)}: {fault}."
        return UNPORTABLE_FILE_NAME.finding(message, f"Rename it {_RENAME}")
    if twins := spellings.twins(path):
        return _twins_finding(*twins)
    return None


def _on_case(manifest: Manifest, url: str, spellings: Spellings, named: set[str]) -> Finding | None:
    stored = spellings.as_stored(url)
    if stored is None or stored == url:
        return None
    try:
        manifest.folder.open(url, suggest=False).close()
    except RuleError:
        # Here case matters, so the file is reported as missing.
        return None
    if stored in named:
        # Git may hold two files, of which this system has kept one.
        return _twins_finding(url, stored)
    fix = set_field("url", stored)
    message = f"The file is named {quote_path(stored)}, so Linux will not find {quote_path(url)}."
    return URL_IN_WRONG_CASE.finding(message, fix.description, fix=fix)


def _twins_finding(one: str, other: str) -> Finding:
    return NAMES_DIFFER_IN_CASE.finding(
        f"Windows and macOS take {quote_path(one)} and {quote_path(other)} for the same name.",
        f"Rename one {_RENAME}",
    )
