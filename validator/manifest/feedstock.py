"""A feedstock on disk: its settings, its gene files, and how it may use the network."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

from validator.core.finding import Finding
from validator.core.settings import SETTINGS_FILE, Settings
from validator.genes.library import GeneLibrary, find_gene_files
from validator.io.settings_file import load_settings
from validator.io.sources import Network
from validator.manifest.manifest import Manifest


@dataclass(frozen=True)
class Feedstock:
    manifest_path: Path
    settings: Settings
    network: Network
    library: GeneLibrary
    faults: list[Finding]
    """What is wrong with the settings. With any, `settings` holds the defaults and nothing may be fetched."""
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
        settings_path = manifest.parent / SETTINGS_FILE
        settings, findings = load_settings(settings_path)
        faults = [problem.in_file(settings_path.as_posix()) for problem in findings]
        network = Network(settings.limits, offline, allow_private_hosts, no_cache)
        library = GeneLibrary(find_gene_files(genes, settings, manifest.parent), network)
        return cls(manifest, settings, network, library, faults, genes)

    def manifest(self, path: Path | None = None) -> Manifest:
        """Reads the feedstock's manifest, or the base manifest at `path`."""
        if path is None:
            return Manifest.from_path(self.manifest_path, self.settings.limits)
        # A limit that has been lowered since must not look like a fault of the base.
        ours, theirs = self.settings.limits, load_settings(path.parent / SETTINGS_FILE)[0].limits
        higher = {name: max(value, getattr(theirs, name)) for name, value in ours}
        return Manifest.from_path(path, ours.model_copy(update=higher))

    def at_base(self, base: Path) -> "Feedstock":
        """Returns the feedstock as it is in the checkout of the manifest `base`; itself if there is no other."""
        if os.path.realpath(base.parent) == os.path.realpath(self.manifest_path.parent):
            return self
        network = self.network
        before = Feedstock.open(
            base, self.genes_flag, network.offline, network.allow_private_hosts, network.no_cache
        )
        return replace(before, library=self._library_at_base(before))

    def _library_at_base(self, before: "Feedstock") -> GeneLibrary:
        """Gene files that were chosen in the same way, and of which the base has no copy, are shared by both."""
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
