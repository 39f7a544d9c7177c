"""Puts a change together in memory, so that it can be checked before anything is written."""

import io
import logging
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from builder.authoring.change import Change, Kind, changed_files
from builder.authoring.checking import check_one_more, sound_manifest
from builder.authoring.ownership import (
    folder_for_files,
    is_apart,
    is_ignored,
    local_file,
    reason_to_keep,
)
from validator.core.errors import InputError
from validator.core.phrasing import Phrasing
from validator.core.quoting import quote_path
from validator.engine import CheckedFeedstock
from validator.io.folder import LocalFolder
from validator.manifest.editor import Editor, added_entry
from validator.manifest.feedstock import Feedstock
from validator.manifest.manifest import Manifest
from validator.manifest.transaction import Step, locked, write_all

_log = logging.getLogger(__name__)


class _FolderToBe(LocalFolder):
    """The feedstock's folder as it will be once some files are written."""

    def __init__(self, root: Path, files: dict[str, bytes]) -> None:
        super().__init__(root)
        self._files = files

    def open(self, path: str, suggest: bool = True) -> IO[bytes]:
        """Opens a file that is to be written, or another one from the disk."""
        return io.BytesIO(self._files[path]) if path in self._files else super().open(path, suggest)


class Draft:
    """New entries and files, of which nothing is on disk until `write`."""

    def __init__(self, feedstock: Feedstock, done: str) -> None:
        """Reads the manifest. `done` is a word for a refusal, such as "added"."""
        self.feedstock, self.root = feedstock, feedstock.manifest_path.parent
        self.editor = Editor(feedstock.settings.limits)
        self.files: dict[str, bytes] = {}
        """The files to write beside the entries, by their path from the manifest's folder."""
        self.old = sound_manifest(feedstock, done)
        self.new = replace(self.old, folder=_FolderToBe(self.root, self.files))
        self._replaced: set[str] = set()
        self._unneeded: list[tuple[str, str | None]] = []

    def append(self, fields: dict[str, Any]) -> int:
        """Adds an entry, and returns its number."""
        before = self.new
        self.new = self.editor.append(before, fields, in_manifest=is_apart(before))
        return added_entry(before, self.new)

    def replace(self, number: int, fields: dict[str, Any], given: str | None = None) -> None:
        """Gives an entry these fields. Its old file goes, unless that is the `given` one."""
        old_url = self.new.text(number, "url")
        self.new = self.editor.replace(self.new, number, fields)
        self._replaced.add(fields["url"])
        if fields["url"] != old_url:
            self._unneeded.append((old_url, given))

    def remove(self, number: int) -> None:
        """Takes an entry out, with its file if nothing else needs that."""
        self._unneeded.append((self.new.text(number, "url"), None))
        self.new = self.without([number])

    def without(self, numbers: Sequence[int]) -> Manifest:
        """Returns the new manifest without some entries."""
        others = self.new
        for number in sorted(numbers, reverse=True):
            others = self.editor.remove(others, number)
        return others

    def check(self, numbers: Sequence[int], phrasing: Phrasing) -> CheckedFeedstock:
        """Judges these entries of the new manifest, with their new files."""
        updated = [number for number in numbers if self.new.text(number, "url") in self._replaced]
        return check_one_more(self.feedstock, self.new, self.without(numbers), phrasing, updated)

    def write(self) -> list[str]:
        """Writes it all, and returns what has to be committed."""
        steps = self.steps()
        write_all(self.root, steps)
        for url, given in self._unneeded:
            path = quote_path(self.new.path_of(url))
            if not local_file(self.root, url):
                if any(step.name == url for step in steps):
                    _log.info("Deleted %s.", path)
            elif reason := reason_to_keep(self.root, self.new, url, given):
                _log.info("Kept %s: %s.", path, reason)
        entries_first = sorted(steps, key=lambda step: not step.name.endswith(".json"))
        return [self.new.path_of(step.name) for step in entries_first]

    def change(self, kind: Kind, title: str, species: str) -> Change:
        """Returns the record of it, for a pull request."""
        files = changed_files(self.new, self.steps())
        return Change(kind=kind, files=files, title=title, species=species)

    def steps(self) -> list[Step]:
        """Returns the files to write, then the entries, and then the files to delete.

        So no entry ever names a file that is not there.
        """
        files = [Step(url, self._on_disk(url), data) for url, data in self.files.items()]
        entries = self.new.steps_from(self.old, self.root)
        deleted = [
            Step(url, self._on_disk(url), None)
            for url, given in self._unneeded
            if local_file(self.root, url) and not reason_to_keep(self.root, self.new, url, given)
        ]
        steps = [*files, *entries, *deleted]
        return self._kept_apart(steps) if is_apart(self.old) else steps

    def _kept_apart(self, steps: list[Step]) -> list[Step]:
        """Refuses to write outside the manifest and its own folder. Git treats those alike."""
        own, manifest = folder_for_files(self.old), self.feedstock.manifest_path
        for step in steps:
            if step.name != manifest.name and not step.name.startswith(f"{own}/"):
                raise InputError(
                    f"This would change {quote_path(step.name)}, which may be published, "
                    f"and is no part of {quote_path(manifest)}.",
                    "Leave out --manifest for a published collection, or else --reason.",
                )
        if self.files and is_ignored(manifest) and not self._on_disk(f"{own}/.gitignore"):
            return [Step(f"{own}/.gitignore", None, b"*\n"), *steps]
        return steps

    def _on_disk(self, url: str) -> bytes | None:
        path = local_file(self.root, url)
        return path.read_bytes() if path else None


Write = Callable[[Draft], list[str]]
"""Takes a draft that has passed, and returns what has to be committed. `Draft.write` is one."""


@contextmanager
def drafting(feedstock: Feedstock, done: str) -> Iterator[Draft]:
    """Yields a draft, while no other command can make one. Ask the user nothing within it."""
    if not feedstock.manifest_path.is_file():
        # This explains it, before the lock would make a folder that was mistyped.
        sound_manifest(feedstock, done)
    with locked(feedstock.manifest_path.parent):
        yield Draft(feedstock, done)
