"""Finds a feedstock's own last release, and reads a collection from it."""

import os
import re
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import urlsplit

from builder.database.releases import REPOSITORY, github_server
from builder.previous.gene_lines import CurrentGenes, GeneLine
from builder.previous.locate import locate
from builder.previous.release import PreviousRelease
from builder.previous.renumber import renumbered
from validator.core.errors import InputError
from validator.core.offline import require_local
from validator.core.quoting import count, listing, quote, quote_path
from validator.gmt.reader import GeneSets
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock

_VARIABLE = "FEEDSTOCK_RELEASES"
_SAY_WHERE = f"Set {_VARIABLE} to the feedstock's releases address, or to a release's folder."


@dataclass(frozen=True)
class ReleasedCopy:
    """A collection of the last release, with its genes numbered by today's gene files."""

    release: str
    """The release's tag, or else its folder or URL."""
    sets: GeneSets
    genes: list[GeneLine]
    lost: list[str]
    """Its genes that today's gene files lack."""

    @property
    def loss(self) -> str:
        """A sentence on the lost genes that starts with a space, or nothing."""
        if not self.lost:
            return ""
        names = listing(map(quote, self.lost), 8)
        return f" Today's gene files lack {count(len(self.lost), 'gene')} of it: {names}."


def releases_address(folder: Path) -> str | None:
    """Returns where the feedstock in `folder` is released, if that can be told."""
    if given := os.environ.get(_VARIABLE):
        return given
    # In a contributor's fork, origin has no releases.
    repository = (
        os.environ.get("GITHUB_REPOSITORY")
        or _remote(folder, "upstream")
        or _remote(folder, "origin")
    )
    return f"{github_server()}/{repository}/releases" if repository else None


def _remote(folder: Path, name: str) -> str | None:
    """Returns OWNER/NAME if the git remote is on GitHub."""
    command = ["git", "config", "--get", f"remote.{name}.url"]
    try:
        url = os.fsdecode(subprocess.run(command, cwd=folder, capture_output=True).stdout)
    except OSError:
        return None
    host = re.escape(urlsplit(github_server()).hostname or "")
    start = rf"(?:\w+://)?(?:[^/@]+@)?(?i:{host})(?::\d+/|[:/])"
    found = re.fullmatch(rf"{start}({REPOSITORY}?)(?:\.git)?/?", url.strip())
    return found[1] if found else None


def released_copy(feedstock: Feedstock, entry: Entry) -> ReleasedCopy:
    """Reads an entry's collection from the last release. Raises a Failure if that cannot be."""
    address = releases_address(feedstock.manifest_path.parent)
    if address is None:
        raise InputError("No git remote on GitHub tells where the releases are.", _SAY_WHERE)
    if feedstock.network.offline:
        require_local(address)
    genes = feedstock.library.genes(entry.species)
    if genes is None:
        raise InputError("There are no gene files for its species.", "Run feedstock genes.")
    previous = PreviousRelease(locate(address, waits_out_limits=False))
    if not previous.files.exists:
        raise InputError(f"{quote_path(address)} has no release of a database.", _SAY_WHERE)
    release = previous.files.tag or address
    title = previous.title_of(entry.species, entry.title, entry.url)
    released = previous.collection(entry.species, title)
    if released is None:
        raise InputError(
            f"The release {quote_path(release)} has no collection {quote(entry.title)}.",
            f"If an earlier release has it, set {_VARIABLE} to that one's address.",
        )
    today, then = CurrentGenes.of(genes), previous.gene_lines(entry.species)
    members = renumbered(released.members, then, today, released.record.id)
    lost = [gene.label for gene, _ in members.lost().most_common()]
    return ReleasedCopy(release, replace(released.sets, members=members.by_set), today.lines, lost)
