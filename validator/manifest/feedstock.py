"""Opens a feedstock on disk: its settings, its gene files, and how it may use the network."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

from validator.core.finding import Finding
from validator.core.settings import SETTINGS_FILE, Settings
from validator.genes.library import GeneLibrary, find_gene_files
from validator.io.settings_file import load_settings
from validator.io.sources import Network
from validator.manifest.manifest import Manifest
from validator.manifest.transaction import finish_interrupted_change


@dataclass(frozen=True)
class Feedstock:
    """What surrounds a manifest, and is needed to check it."""

    manifest_path: Path
    settings: Settings
    network: Network
    library: GeneLibrary
    settings_findings: list[Finding]
    """What is wrong with the settings.

    With any, `settings` holds the defaults, but for `entries`, and nothing may be fetched.
    """
    genes_flag: str | None = None
    """The value of --genes, which overrides the settings."""

    @classmethod
    def open(
        cls,
        manifest: Path,
        genes: str | None = None,
        offline: bool = False,
        allow_private_hosts: bool = False,
        no_cache: bool = False,
    ) -> "Feedstock":
        """Reads the settings beside `manifest`, and finds the gene files."""
        finish_interrupted_change(manifest.parent)
        settings_path = manifest.parent / SETTINGS_FILE
        settings, findings = load_settings(settings_path)
        settings_findings = [finding.in_file(settings_path.as_posix()) for finding in findings]
        network = Network(settings.limits, offline, allow_private_hosts, no_cache)
        library = GeneLibrary(find_gene_files(genes, settings, manifest.parent), network)
        return cls(manifest, settings, network, library, settings_findings, genes)

    def manifest(self, path: Path | None = None) -> Manifest:
        """Reads the feedstock's manifest, or the base manifest at `path`, with its entry files."""
        if path is None:
            manifest = Manifest.from_path(self.manifest_path, self.settings.limits)
            return manifest.with_entry_files(self.settings.entries, self.settings.limits)
        # A limit that has been lowered since must not look like a fault of the base.
        base_settings, _ = load_settings(path.parent / SETTINGS_FILE)
        ours, theirs = self.settings.limits, base_settings.limits
        higher = {name: max(value, getattr(theirs, name)) for name, value in ours}
        limits = ours.model_copy(update=higher)
        # In our own folder the entry files are the new ones, and would all pass for unchanged.
        entries = None if self._lies_beside(path) else base_settings.entries
        return Manifest.from_path(path, limits).with_entry_files(entries, limits)

    def species(self, manifest: Manifest) -> list[str]:
        """Lists the database's species: the manifest's, and those that get their collections."""
        own = set(manifest.species())
        given = {taxid for taxid, others in self.settings.orthologs.items() if own & {*others}}
        return sorted(own | given, key=int)

    def _lies_beside(self, base: Path) -> bool:
        return os.path.realpath(base.parent) == os.path.realpath(self.manifest_path.parent)

    def at_base(self, base: Path) -> "Feedstock":
        """Returns the feedstock as it is in the checkout of `base`, which may be this very one."""
        if self._lies_beside(base):
            return self
        network = self.network
        before = Feedstock.open(
            base, self.genes_flag, network.offline, network.allow_private_hosts, network.no_cache
        )
        return replace(before, library=self._library_at_base(before))

    def _library_at_base(self, before: "Feedstock") -> GeneLibrary:
        """Returns the base's gene files: ours, if both chose them alike and it has no copy."""
        root, base_root = self.manifest_path.parent, before.manifest_path.parent
        if self.genes_flag:
            within = Path(os.path.relpath(self.genes_flag, root))
            if ".." not in within.parts and (base_root / within).is_dir():
                return GeneLibrary((base_root / within).as_posix(), before.network)
            return self.library
        same_setting = self.settings.genes and self.settings.genes == before.settings.genes
        if same_setting and not os.path.isdir(before.library.path_or_url):
            return self.library
        return before.library
