"""Takes apart a cell that holds several genes."""

import re

_LIST = re.compile(r"(?:c\(|[\[({])(.*)[\])}]", re.DOTALL)
_SEPARATORS = ("\t", "\n", ",", ";", "///", "|", "/", " ")
_NO_GENE_BY_ITSELF = re.compile(r"[-+]?\d*\.\d+(?:[eE][-+]?\d+)?|\d\d?[A-Za-z]?|[A-Za-z]")


def split_genes(cell: str, id_type: str | None) -> list[str]:
    """Splits a cell at its main separator.

    A weight, or the 6 of CDK4,6, stays with the gene before it, for the validator to judge.
    """
    if listed := _LIST.fullmatch(cell):
        cell = listed[1]
    separator = next((separator for separator in _SEPARATORS if separator in cell), ",")
    genes: list[str] = []
    for part in cell.split(separator):
        text = part.strip().strip("'\"")
        could_be_entrez = id_type == "entrez" and text.removesuffix(".0").isdigit()
        if genes and _NO_GENE_BY_ITSELF.fullmatch(part) and not could_be_entrez:
            genes[-1] += separator + part if separator in ",/;" else f" {part}"
        elif text:
            genes.append(text)
    return genes
