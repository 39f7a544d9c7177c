"""Reads the collections whose licences allow it from MSigDB's zip of all its files."""

import logging
import re
import zipfile
import zlib
from collections import defaultdict
from typing import IO

from builder.annotation.inputs import blocks_of, numbered_lines
from builder.importers.imported import ImportedCollection, SizeBounds
from builder.importers.msigdb.catalogue import KEPT, LEFT_OUT, RESTRICTED
from builder.importers.named_sets import NamedSet
from validator.core.errors import InputError
from validator.core.quoting import listing, quote

NAME_PREFIX = "msigdb-"
"""The start of every name that this importer gives."""

_SPECIES = {"Hs": "9606", "Mm": "10090"}
# A file whose name starts with a dot is what macOS adds to a zip.
_MEMBER = re.compile(
    r"(?:.*/)?(?P<collection>[^./][^/]*?)\.v(?P<release>\d{4}\.\d+)\.(?P<organism>Hs|Mm)"
    r"\.entrez\.gmt"
)
_REASONS = {name: reason for reason, names in LEFT_OUT.items() for name in names.split()}
_WHERE = (
    "Download the zip of all files, such as msigdb_v2026.1.Hs_files_to_download_locally.zip, "
    "from https://www.gsea-msigdb.org/gsea/downloads.jsp. For one GMT file, use feedstock add."
)
_log = logging.getLogger(__name__)


def read_msigdb(file: IO[bytes], bounds: SizeBounds) -> list[ImportedCollection]:
    """Returns the collections that may be passed on, and logs why the others are left out."""
    collections, left_out = [], defaultdict(list)
    try:
        with zipfile.ZipFile(file) as archive:
            for member in _members(archive):
                name = member["collection"]
                if name not in KEPT[member["organism"]]:
                    left_out[_REASONS.get(name)].append(name)
                    continue
                with archive.open(member.string) as gmt:
                    sets = _read_sets(gmt, member.string)
                if any(one.name.startswith(("KEGG_", "BIOCARTA_")) for one in sets):
                    left_out[RESTRICTED].append(name)
                elif sets := bounds.kept(sets):
                    collections.append(_collection(member, sets, bounds))
                else:
                    left_out["no set is of a size that was asked for"].append(name)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(f"It is not a zip, or a damaged one: {quote(error)}.", _WHERE) from None
    for reason, names in left_out.items():
        shown = listing(map(quote, names), 20)
        if reason:
            _log.info("Left out %s: %s.", shown, reason)
        else:
            _log.warning(
                "Left out %s: unknown to this program. Check the licence, then use feedstock add.",
                shown,
            )
    if not collections:
        raise InputError("Every collection in it is left out.", "The reasons are above.")
    return collections


def _members(archive: zipfile.ZipFile) -> list[re.Match[str]]:
    """Returns the parsed names of the GMT files with Entrez IDs, in the order of their names."""
    members = [member for name in archive.namelist() if (member := _MEMBER.fullmatch(name))]
    if not members:
        raise InputError("It has no file like h.all.v2026.1.Hs.entrez.gmt.", _WHERE)
    by_collection: dict[tuple[str, str], re.Match[str]] = {}
    for member in members:
        first = by_collection.setdefault((member["organism"], member["collection"]), member)
        if first is not member:
            both = f"{quote(first.string, 200)} and {quote(member.string, 200)}"
            raise InputError(f"It has one collection twice: {both}.", _WHERE)
    return [member for _, member in sorted(by_collection.items())]


def _read_sets(gmt: IO[bytes], name: str) -> list[NamedSet]:
    sets = []
    _, blocks = blocks_of(gmt)
    for block in blocks:
        for number, line in numbered_lines(block):
            cells = line.rstrip().split("\t")
            if len(cells) >= 2:
                sets.append(NamedSet(cells[0], cells[1], cells[2:]))
            elif line.strip():
                raise InputError(f"Line {number:,} of {quote(name, 200)} is no gene set.", _WHERE)
    if not sets:
        raise InputError(f"{quote(name, 200)} is empty.", _WHERE)
    return sets


def _collection(
    member: re.Match[str], sets: list[NamedSet], bounds: SizeBounds
) -> ImportedCollection:
    name, organism = member["collection"], member["organism"]
    title, description = KEPT[organism][name]
    origin = (
        f"MSigDB {member['release']}.{organism}, collection {name} (CC BY 4.0; Broad Institute, "
        "MIT and the Regents of the University of California)."
    )
    return ImportedCollection(
        name=NAME_PREFIX + name,
        species=_SPECIES[organism],
        id_type="entrez",
        sets=sets,
        title=f"MSigDB {title}",
        description=description,
        source="https://www.gsea-msigdb.org/gsea/msigdb",
        origin=" ".join([origin, *bounds.sentences()]),
        license="CC-BY-4.0",
    )
