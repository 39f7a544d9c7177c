"""Takes apart a cell that holds several genes."""

import re

_LIST = re.compile(r"(?:c\(|[\[({])(.*)[\])}]", re.DOTALL)
_PAIR = re.compile(r"""[(\[]\s*['"]([^'"]+)['"]\s*,\s*(?:np\.float\d\d\()?([-+]?[\d.][\d.eE+-]*)""")
_SEPARATORS = ("\t", "\n", ",", ";", "///", "|", "/", " ")
_NO_GENE_BY_ITSELF = re.compile(r"[-+]?\d*\.\d+(?:[eE][-+]?\d+)?|\d\d?[A-Za-z]?|[A-Za-z]")


def split_genes(cell: str, id_type: str | None) -> list[str]:
    """Splits a cell at its main separator.

    A weight, or the 6 of CDK4,6, stays with the gene before it, for the validator to judge. Of
    pairs such as ('CD3D', 1.2), only a negative weight stays, so that it is warned of.
    """
    if pairs := _PAIR.findall(cell):
        return [f"{gene},{weight}" if weight.startswith("-") else gene for gene, weight in pairs]
    if listed := _LIST.fullmatch(cell):
        cell = listed[1]
    separator = next((separator for separator in _SEPARATORS if separator in cell), ",")
    genes: list[str] = []
    for part in cell.split(separator):
        text = _without_brackets(part.strip()).strip("'\"")
        could_be_entrez = id_type == "entrez" and text.removesuffix(".0").isdigit()
        if genes and _NO_GENE_BY_ITSELF.fullmatch(part) and not could_be_entrez:
            genes[-1] += separator + part if separator in ",/;" else f" {part}"
        elif text:
            genes.append(text)
    return genes


def _without_brackets(part: str) -> str:
    """Takes off a bracket that groups some of the genes, as in "[CD3D, CD3E], CD4".

    The fly's su(w[a]) keeps its own.
    """
    if part.startswith("[") and part.endswith("]"):
        return part[1:-1].strip()
    if part.count("[") != part.count("]"):
        return part.strip("[] ")
    return part
