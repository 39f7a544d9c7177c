"""Takes apart a cell that holds several genes."""

import re

_LIST = re.compile(r"(?:c\(|[\[({])(.*)[\])}]", re.DOTALL)
_WEIGHT = r"[-+]?(?:\.?\d[\d.]*(?:[eE][-+]?\d+)?|inf|nan|NaN|NA|None|null)"
_PAIR = re.compile(
    rf"""[(\[]\s*(?:np\.str_\()?(?P<quote>['"]?)(?P<gene>(?<=['"])[^'"]+|[^\s'",()\[\]]+)(?P=quote)
    \)?\s*,\s*(?:np\.\w+\()?(?P<text>['"]?)(?P<weight>{_WEIGHT})(?P=text)
    (?:\)?\s*,\s*(?:np\.\w+\()?{_WEIGHT})*\s*[)\]]""",
    re.VERBOSE,
)
_FRACTION = re.compile(r"^-|\.\d*[1-9]|e-")
_WORD = re.compile(r"""[^\s'",;|()\[\]{}]+\(?""")
_SEPARATORS = ("\t", "\n", ",", ";", "///", "|", "/", " ")
_NO_GENE_BY_ITSELF = re.compile(r"[-+]?\d*\.\d+(?:[eE][-+]?\d+)?|\d\d?[A-Za-z]?|[A-Za-z]")


def split_genes(cell: str, id_type: str | None) -> list[str]:
    """Splits a cell at its main separator.

    A weight, or the 6 of CDK4,6, stays with the gene before it, for the validator to judge. Of
    pairs such as ('CD3D', 1.2), only a negative weight stays, so that it is warned of.
    """
    if (pairs := list(_PAIR.finditer(cell))) and _have_weights(pairs):
        weighted = (pair.group("gene", "weight") for pair in pairs)
        paired = [f"{gene},{weight}" if weight[0] == "-" else gene for gene, weight in weighted]
        others = _WORD.findall(_PAIR.sub(" ", cell))
        # A word before a bracket, such as list( or c(, is no gene.
        return paired + [word for word in others if not word.endswith("(")]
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


def _have_weights(pairs: list[re.Match[str]]) -> bool:
    """Tells genes with weights from two Entrez IDs, as in [7157, 915], and from (CDK4,6)."""
    if any(_FRACTION.search(pair["weight"]) for pair in pairs):
        return True
    if all(pair["quote"] and not pair["text"] for pair in pairs):
        return True
    are_names = not any(pair["gene"].removesuffix(".0").isdigit() for pair in pairs)
    return are_names and (len(pairs) > 1 or "." in pairs[0]["weight"])


def _without_brackets(part: str) -> str:
    """Takes off a bracket that groups some of the genes, as in "[CD3D, CD3E], CD4".

    The fly's su(w[a]) keeps its own.
    """
    if part.startswith("[") and part.endswith("]"):
        return part[1:-1].strip()
    if part.count("[") != part.count("]"):
        return part.strip("[] ")
    return part
