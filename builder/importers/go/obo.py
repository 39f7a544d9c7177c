"""Reads the ontology from an OBO file."""

import io
import re

from builder.annotation.inputs import blocks_of
from builder.importers.go.records import Ontology, Term, by_checksum
from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.io.sources import Source

_BRANCHES = {
    "biological_process": "process",
    "molecular_function": "function",
    "cellular_component": "component",
}
_WHERE = "Get go-basic.obo from https://geneontology.org/docs/download-ontology/."
_ESCAPE = re.compile(r"\\(.)")


def read_obo(source: Source) -> Ontology:
    """Returns the GO terms of an OBO file, and ignores those of other ontologies."""
    import obonet

    start, blocks = blocks_of(source.file)
    if not re.search(r"(?m)^format-version:", start):
        first_line = start.partition("\n")[0]
        raise InputError(f"It is not an OBO file: it starts with {quote(first_line)}.", _WHERE)
    text = b"".join(block.data for block in blocks).decode()
    # obonet tells stanzas apart only by blank lines, which the format does not demand.
    text = text.replace("\n[", "\n\n[")
    try:
        # Given a path, obonet would download links and follow none of our settings.
        graph = obonet.read_obo(io.StringIO(text), ignore_obsolete=False)
    except (ValueError, KeyError) as error:
        raise InputError(f"It is damaged or cut off: {quote(error, 200)}.", _WHERE) from None

    release = graph.graph.get("data-version", "").removeprefix("go/").removeprefix("releases/")
    version = f"release {release}" if release else by_checksum("in an OBO file", source.sha256)
    ontology = Ontology(version)
    # A slim names parents that it does not define. These are nodes without tags.
    for go_id, tags in graph.nodes(data=True):
        if tags.get("is_obsolete") == "true":
            ontology.obsolete.update([go_id, *tags.get("alt_id", [])])
        elif go_id.startswith("GO:") and "name" in tags:
            branch = _BRANCHES.get(tags.get("namespace", ""), "")
            ontology.terms[go_id] = Term(_ESCAPE.sub(r"\1", tags["name"]), branch)
            ontology.merged_into |= dict.fromkeys(tags.get("alt_id", []), go_id)
    if not ontology.terms:
        raise InputError("It has no Gene Ontology term.", _WHERE)
    ontology.edges = [
        (child, parent)
        for child, parent, relation in graph.edges(keys=True)
        if relation in ("is_a", "part_of")
    ]
    return ontology
