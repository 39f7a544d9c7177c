"""Repeats an import as its entry records it, or words the command that would record it."""

import re

from builder.authoring.draft import Write
from builder.authoring.import_sources import import_go, import_msigdb
from builder.authoring.imported_entry import origin_in
from builder.authoring.importing import FinishedImport
from builder.authoring.origins import origin_of
from builder.importers.go.collection import BRANCH_NAMES, Selection
from builder.importers.go.sources import GoSources
from builder.importers.imported import SizeBounds
from validator.core.conversion_record import Origin
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.manifest.feedstock import Feedstock
from validator.manifest.handles import handle_of
from validator.manifest.manifest import Manifest

_FLAG = re.compile(
    rf"--(propagate|id=ensembl|branch=({'|'.join(BRANCH_NAMES)})|exclude-evidence=[A-Z,]+"
    r"|(min|max)-size=[0-9]{1,9})"
)
_ROLES = {"go": [{"obo", "gene2go"}, {"obo", "gaf"}], "msigdb": [{"zip"}]}


def can_be_repeated(origin: Origin) -> bool:
    """Tells whether an import has a link for each file that it needs."""
    links = {file.role for file in origin.files if file.link}
    return len(links) == len(origin.files) and links in _ROLES.get(origin.kind, [])


def import_again(
    feedstock: Feedstock, manifest: Manifest, entries: list[int], origin: Origin, write: Write
) -> FinishedImport:
    """Runs the import that made these entries."""
    if unknown := [flag for flag in origin.flags if not _FLAG.fullmatch(flag)]:
        raise InputError(f"The entry records {quote(unknown[0])}.", "Run feedstock import again.")
    flags = {name: value for name, _, value in (flag.partition("=") for flag in origin.flags)}
    links = {file.role: str(file.link) for file in origin.files}
    bounds = SizeBounds(int(flags.get("--min-size", 1)), int(flags.get("--max-size", 0)) or None)
    if origin.kind == "msigdb":
        return import_msigdb(feedstock, links["zip"], bounds, {}, write, only=entries)
    evidence = frozenset(filter(None, flags.get("--exclude-evidence", "").split(",")))
    selection = Selection("--propagate" in flags, evidence, flags.get("--branch"), bounds)
    sources = GoSources(obo=links["obo"], gene2go=links.get("gene2go"), gaf=links.get("gaf"))
    species, name = manifest.text(entries[0], "species"), handle_of(manifest, entries[0])
    return import_go(feedstock, species, sources, selection, {"name": name}, write)


def import_command(manifest: Manifest, entry: int) -> list[str] | None:
    """Returns the words that make the same choice of sets from links, if an import made the entry.

    An entry of an earlier release tells its choice only in its description.
    """
    said, origin = origin_in(manifest.text(entry, "description")), origin_of(manifest, entry)
    if not said and origin is None:
        return None
    flags = list(origin.flags) if origin else _flags_in(said, manifest, entry)
    if (origin.kind == "msigdb") if origin else "Gene Ontology" not in said:
        return ["feedstock", "import", "msigdb", "LINK", *flags]
    words = ["feedstock", "import", "go", "--species", manifest.text(entry, "species")]
    words += ["--name", handle_of(manifest, entry), "--obo", "LINK", "--gene2go", "LINK"]
    return words + [flag for flag in flags if not flag.startswith("--id")]


def _flags_in(said: str, manifest: Manifest, entry: int) -> list[str]:
    sizes = re.search(r"Sets of (?:at least )?([\d,]+)(?: to ([\d,]+))? identifiers", said)
    numbers = [int(size.replace(",", "")) for size in sizes.groups() if size] if sizes else []
    evidence = re.search(r"without the evidence ([A-Z, ]+)", said)
    about = " ".join(manifest.text(entry, field) for field in ("title", "description", "name"))
    branches = [one for one, name in BRANCH_NAMES.items() if name in about or f"go-{one}" in about]
    return Selection(
        "Propagated over" in said,
        frozenset(evidence[1].split(", ") if evidence else ()),
        branches[0] if len(branches) == 1 else None,
        SizeBounds(*numbers),
    ).flags()
