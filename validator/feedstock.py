"""A feedstock on disk: its settings, its gene files, and how it may use the network."""

from dataclasses import dataclass
from pathlib import Path

from validator.genes.library import GeneLibrary, gene_location
from validator.manifest.load import Manifest
from validator.report import Finding, as_finding
from validator.settings import SETTINGS_FILE, Settings, load_settings
from validator.sources import Network


@dataclass(frozen=True)
class Feedstock:
    manifest_path: Path
    settings: Settings
    network: Network
    library: GeneLibrary
    faults: list[Finding]
    """What is wrong with the settings. With any, `settings` holds the defaults and nothing may be fetched."""

    @classmethod
    def open(
        cls, manifest: Path, genes: str | None = None, offline: bool = False, allow_private_hosts: bool = False
    ) -> "Feedstock":
        settings_path = manifest.parent / SETTINGS_FILE
        settings, problems = load_settings(settings_path)
        faults = [as_finding(problem, settings_path.as_posix()) for problem in problems]
        network = Network(settings.limits, offline, allow_private_hosts)
        library = GeneLibrary(gene_location(genes, settings, manifest.parent), network)
        return cls(manifest, settings, network, library, faults)

    def manifest(self, path: Path | None = None) -> Manifest:
        return Manifest.from_path(path or self.manifest_path, self.settings.limits)
