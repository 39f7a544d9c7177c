"""Writes the last release's copy of a collection as a GMT file, to take a dead link's place."""

import gzip
import logging
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from pydantic import ValidationError

from builder.authoring.lookup import find_entry
from builder.previous.gene_lines import GeneLine
from builder.previous.own import ReleasedCopy, released_copy
from validator.core.errors import InputError
from validator.core.quoting import count, quote, quote_path
from validator.manifest.entry import Entry
from validator.manifest.feedstock import Feedstock

_LARGEST_UNPACKED = 1 << 20
_log = logging.getLogger(__name__)


@contextmanager
def released_file(
    feedstock: Feedstock, name: str, species: str | None, id_type: str | None
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yields a temporary GMT file of the released sets, and the fields that say how to read it."""
    manifest = feedstock.manifest()
    try:
        entry = Entry.model_validate(manifest.fields(find_entry(manifest, name, species)))
    except ValidationError:
        message = f"The entry of {quote(name)} is faulty."
        raise InputError(message, "Run validate, and mend its fields first.") from None
    copy = released_copy(feedstock, entry)
    _log.info("Taking the sets from the release %s.%s", quote_path(copy.release), copy.loss)
    # The first type that tells the most genes apart is taken.
    kinds = [id_type] if id_type else dict.fromkeys([entry.id, *GeneLine._fields])
    namings = {kind: _naming(copy, kind) for kind in kinds}
    id_type = min(namings, key=lambda kind: namings[kind][1])
    names, inexact = namings[id_type]
    if inexact:
        _log.warning(
            "No %s identifier of its own exists for %s, so some sets may differ from the release.",
            id_type,
            count(inexact, "gene"),
        )
    fields: dict[str, Any] = {"id": id_type}
    if entry.has_descriptions is not None:
        fields["has_descriptions"] = True
    if entry.encoding is not None:
        fields["encoding"] = "utf-8"
    data = _as_gmt(copy, names)
    with TemporaryDirectory() as folder:
        path = Path(folder, "released.gmt")
        if len(data) > _LARGEST_UNPACKED:
            path, data = path.with_suffix(".gmt.gz"), gzip.compress(data, 6, mtime=0)
        path.write_bytes(data)
        yield str(path), fields


def _naming(copy: ReleasedCopy, id_type: str) -> tuple[dict[int, str], int]:
    """Returns each gene's least shared name, and how many genes have none of their own."""
    bearers = Counter(name for line in copy.genes for name in getattr(line, id_type))
    used = set(copy.sets.members.values.tolist())
    names = {
        gene: min(known, key=bearers.__getitem__)
        for gene in used
        if (known := getattr(copy.genes[gene], id_type))
    }
    return names, len(used) - sum(bearers[name] == 1 for name in names.values())


def _as_gmt(copy: ReleasedCopy, names: dict[int, str]) -> bytes:
    sets, lines = copy.sets, []
    described = zip(sets.names.to_pylist(), sets.descriptions.to_pylist(), strict=True)
    for number, cells in enumerate(described):
        genes = dict.fromkeys(filter(None, map(names.get, sets.members[number].tolist())))
        lines.append("\t".join([*cells, *genes]) + "\n")
    return "".join(lines).encode()
