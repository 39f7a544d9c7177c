"""Tells which entries a manifest adds, changes and removes, compared with a base manifest."""

import json
from collections import defaultdict, deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass

from validator.core.report import Change
from validator.core.rule import RuleError
from validator.core.terms import is_remote
from validator.io.folder import LocalFolder
from validator.manifest.entry import FORBIDDEN
from validator.manifest.manifest import Manifest


@dataclass(frozen=True)
class Difference:
    """How a manifest differs from its base."""

    changes: list[Change]
    uncompared: int
    """How many local files have no earlier version, since both manifests lie in one folder."""

    @property
    def selected(self) -> set[int]:
        """The entries that are added or changed."""
        return {change.entry for change in self.changes if change.entry is not None}


def _file(manifest: Manifest, path: str) -> tuple[str, str | None] | None:
    """Returns where a path leads and what is there.

    Both count, since a new link may make two entries share one file.
    """
    try:
        return manifest.folder.locate(path), manifest.folder.version(path)
    except RuleError:
        return None


def _file_name(manifest: Manifest, entry: int) -> str | None:
    file = manifest.entries[entry].file
    return file.name if file else None


def _as_text(manifest: Manifest, entry: int) -> str:
    return json.dumps(manifest.fields(entry), sort_keys=True)


def compare(new: Manifest, base: Manifest) -> Difference:
    """Pairs entries with the base's: equal ones first, then by title, then by url."""
    unpaired_new = set(range(len(new)))
    unpaired_old = {old for old, written in enumerate(base.entries) if written.document.complete}

    def pair(key: Callable[[Manifest, int], Hashable]) -> list[int]:
        """Pairs off the entries that have the same key, and returns those of `new`."""
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for old in sorted(unpaired_old):
            waiting[key(base, old)].append(old)
        paired = []
        for entry in sorted(unpaired_new):
            if candidates := waiting[key(new, entry)]:
                unpaired_old.remove(candidates.popleft())
                unpaired_new.remove(entry)
                paired.append(entry)
        return paired

    # Of an entry and its copy, the one that stayed in its file is the old one.
    same = pair(lambda manifest, entry: (_file_name(manifest, entry), _as_text(manifest, entry)))
    same += pair(_as_text)
    changed = pair(
        lambda manifest, entry: (manifest.text(entry, "species"), manifest.text(entry, "title"))
    )
    changed += pair(lambda manifest, entry: manifest.text(entry, "url"))

    urls = {entry: new.text(entry, "url") for entry in same}
    paths = {
        entry: url
        for entry, url in urls.items()
        if not is_remote(url) and not FORBIDDEN.search(url)
    }
    one_folder = (
        isinstance(new.folder, LocalFolder)
        and isinstance(base.folder, LocalFolder)
        and new.folder.root == base.folder.root
    )
    if not one_folder:
        changed += [entry for entry, url in paths.items() if _file(new, url) != _file(base, url)]

    def described(manifest: Manifest, entry: int) -> dict[str, str]:
        return {"title": manifest.text(entry, "title"), "species": manifest.text(entry, "species")}

    changes = [
        Change(kind="added", entry=entry, **described(new, entry)) for entry in sorted(unpaired_new)
    ]
    changes += [
        Change(kind="changed", entry=entry, **described(new, entry)) for entry in sorted(changed)
    ]
    # Entries below a syntax error were never read, which does not mean that they are gone.
    if new.document.complete and not new.folder_fault:
        unread = {file.name for file in new.entry_files if not file.document.complete}
        changes += [
            Change(kind="removed", entry=None, **described(base, old))
            for old in sorted(unpaired_old)
            if _file_name(base, old) not in unread
        ]
    return Difference(changes, len(paths) if one_folder else 0)
