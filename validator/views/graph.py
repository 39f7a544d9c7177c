"""Follows an alias file to all that it includes.

Each file is read once, however many paths lead to it.
"""

import hashlib
import os
import posixpath
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path
from typing import TypeVar

from validator.core.finding import Finding
from validator.core.general_rules import over_limit
from validator.core.location import NOWHERE, Location
from validator.core.quoting import quote, quote_path
from validator.core.ragged import Mask
from validator.core.rule import Rule, RuleError, Topic
from validator.core.settings import Limits
from validator.io.document import decode_document, read_up_to
from validator.io.folder import PATH_OUTSIDE_FEEDSTOCK, LocalFolder, not_found
from validator.views.alias import INVALID_VIEW, Alias, Line, lines_of, parse_alias, sections_of
from validator.views.lists import bitmap, entrez_ids

VIEW_CYCLE = Rule(
    "view-cycle",
    "error",
    Topic.VIEWS,
    what="A view includes itself, directly or through others",
    remedy="Take one out of its `DBLIST`",
)

_GROUP_FILE = "index.alx"
_SUFFIXES = (".nal", ".pal")
_Content = TypeVar("_Content")


@dataclass(eq=False)
class View:
    """One alias file, with the views, collections and lists that it names."""

    file: str
    """The alias file, or the group file that holds it, as findings spell it."""
    alias: Alias
    views: list["View"] = field(default_factory=list)
    collections: list[tuple[str, Location]] = field(default_factory=list)
    genes: list[str] | None = None
    positions: Mask | None = None
    depth: int = 1

    @cached_property
    def collection_names(self) -> set[str]:
        """The names in `collections`, to be asked for once the view is loaded."""
        return {name for name, _ in self.collections}


@dataclass
class Graph:
    """A view and all that it includes."""

    views: list[View]
    """Each comes after those that it includes, so the last is the one that was asked for."""
    findings: list[Finding]
    checksums: dict[str, str]
    names: set[str]
    """The names of the alias files near by, for suggestions."""


def load_graph(path: Path, feedstock_root: Path, limits: Limits) -> Graph:
    """Reads the alias file at `path` and all that it includes. What is wrong becomes findings."""
    # The user chose the first file. If it lies elsewhere, its own folder bounds what it may name.
    inside = Path(os.path.abspath(path)).is_relative_to(os.path.abspath(feedstock_root))
    root = feedstock_root if inside else path.parent
    loader = _Loader(root, limits)
    relative = Path(os.path.relpath(path, root)).as_posix()
    try:
        found = loader.find(relative, ("", *_SUFFIXES))
        if found is None:
            raise not_found(
                path.as_posix(), os.listdir(path.parent) if path.parent.is_dir() else []
            )
        loader.load(found, [])
    except RuleError as error:
        loader.report(error.finding, path.as_posix())
    return loader.graph


class _Loader:
    def __init__(self, root: Path, limits: Limits) -> None:
        self.root, self.folder, self.limits = root, LocalFolder(root), limits
        self.graph = Graph([], [], {}, set())
        self.loaded: dict[str, View] = {}
        self.sections = cache(self._sections)
        self.gene_list = cache(
            lambda path: self._parsed(path, lambda data: entrez_ids(data, limits))
        )
        self.bitmap = cache(lambda path: self._parsed(path, bitmap))

    def report(self, finding: Finding, file: str, location: Location = NOWHERE) -> None:
        self.graph.findings.append(finding.in_file(file, location))

    def shown(self, path: str) -> str:
        return (self.root / path).as_posix()

    def _parsed(self, path: str, parse: Callable[[bytes], _Content]) -> _Content | None:
        """Reads and parses a file. If its contents are wrong, reports that and returns None.

        Raises a RuleError if it cannot be opened.
        """
        with self.folder.open(path) as file:
            data = read_up_to(file, self.limits.manifest_bytes + 1)
        self.graph.checksums[path] = hashlib.sha256(data).hexdigest()
        try:
            if len(data) > self.limits.manifest_bytes:
                raise over_limit(
                    "The file is too large", "manifest_bytes", self.limits.manifest_bytes
                )
            return parse(data)
        except RuleError as error:
            self.report(error.finding, self.shown(path))
            return None

    def _sections(self, folder: str) -> dict[str, list[Line]]:
        group, on_disk = posixpath.join(folder, _GROUP_FILE), self.folder.root / folder
        sections = {}
        if os.path.isfile(self.folder.root / group):
            sections = (
                self._parsed(group, lambda data: sections_of(decode_document(data, INVALID_VIEW)))
                or {}
            )
        names = [*sections, *(os.listdir(on_disk) if os.path.isdir(on_disk) else [])]
        self.graph.names |= {
            posixpath.splitext(name)[0] for name in names if name.endswith(_SUFFIXES)
        }
        return sections

    def locate(self, folder: str, name: str) -> str:
        try:
            if "\0" not in name:
                return self.folder.locate(posixpath.join(folder, name))
        except RuleError:
            pass
        message = f"{quote_path(name)} is not a path inside the feedstock."
        raise PATH_OUTSIDE_FEEDSTOCK.error(
            message, "Move the file in, and give its path from this view."
        )

    def find(self, name: str, suffixes: tuple[str, ...], folder: str = "") -> str | None:
        for suffix in suffixes:
            path = self.locate(folder, name + suffix)
            parent, base = posixpath.split(path)
            if base in self.sections(parent) or os.path.isfile(self.folder.root / path):
                return path
        return None

    def load(self, path: str, above: list[str]) -> View:
        folder, name = posixpath.split(path)
        if section := self.sections(folder).get(name):
            view = View(self.shown(posixpath.join(folder, _GROUP_FILE)), parse_alias(section))
        else:
            alias = self._parsed(
                path, lambda data: parse_alias(lines_of(decode_document(data, INVALID_VIEW)))
            )
            view = View(self.shown(path), alias or Alias())
        for finding in view.alias.findings:
            self.report(finding, view.file)
        for member, location in view.alias.members:
            try:
                self._include(view, member, location, [*above, path])
            except RuleError as error:
                self.report(error.finding, view.file, location)
        view.genes = self._list(view, "GILIST", folder, self.gene_list)
        view.positions = self._list(view, "OIDLIST", folder, self.bitmap)
        self.loaded[path] = view
        self.graph.views.append(view)
        return view

    def _include(self, view: View, member: str, location: Location, trail: list[str]) -> None:
        suffixes = ("",) if member.endswith(_SUFFIXES) else _SUFFIXES
        path = self.find(member, suffixes, posixpath.dirname(trail[-1]))
        # As in BLAST, hallmark.nal may filter the collection hallmark.
        if path is None or (path == trail[-1] and not re.search(r"/|\.[np]al$", member)):
            view.collections.append((member, location))
            return
        if path in trail:
            circle = " includes ".join(map(quote, [*trail[trail.index(path) :], path]))
            raise VIEW_CYCLE.error(
                f"The views form a cycle: {circle}.", "Take one of them out of its DBLIST."
            )
        depth_below = self.loaded[path].depth if path in self.loaded else 1
        if len(trail) + depth_below > self.limits.view_depth:
            raise over_limit("Views are nested too deeply", "view_depth", self.limits.view_depth)
        child = self.loaded.get(path) or self.load(path, trail)
        view.views.append(child)
        view.depth = max(view.depth, child.depth + 1)

    def _list(
        self, view: View, key: str, folder: str, read: Callable[[str], _Content | None]
    ) -> _Content | None:
        line = view.alias.lines.get(key)
        if line is None or not (name := line.value.strip('" ')):
            return None
        try:
            return read(self.locate(folder, name))
        except RuleError as error:
            self.report(error.finding, view.file, line.location())
            return None
