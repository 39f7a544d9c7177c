"""Knows where NCBI keeps the gene_info of common organisms."""

from builder.annotation.taxa import advice
from validator.core.errors import InputError
from validator.genes import organisms

# The folder under GENE_INFO, and the stem of the file's name.
_FILES = {
    "9606": "Mammalia/Homo_sapiens",
    "10090": "Mammalia/Mus_musculus",
    "10116": "Mammalia/Rattus_norvegicus",
    "9598": "Mammalia/Pan_troglodytes",
    "9913": "Mammalia/Bos_taurus",
    "9615": "Mammalia/Canis_familiaris",
    "9823": "Mammalia/Sus_scrofa",
    "7955": "Non-mammalian_vertebrates/Danio_rerio",
    "9031": "Non-mammalian_vertebrates/Gallus_gallus",
    "8355": "Non-mammalian_vertebrates/Xenopus_laevis",
    "8364": "Non-mammalian_vertebrates/Xenopus_tropicalis",
    "7227": "Invertebrates/Drosophila_melanogaster",
    "6239": "Invertebrates/Caenorhabditis_elegans",
    "7165": "Invertebrates/Anopheles_gambiae",
    "559292": "Fungi/Saccharomyces_cerevisiae",
    "3702": "Plants/Arabidopsis_thaliana",
    "4577": "Plants/Zea_mays",
    "36329": "Protozoa/Plasmodium_falciparum",
    "511145": "Archaea_Bacteria/Escherichia_coli_str._K-12_substr._MG1655",
    "208964": "Archaea_Bacteria/Pseudomonas_aeruginosa_PAO1",
}


def gene_info_of(species: str, ncbi_url: str) -> str:
    """Returns the link to a species' own gene_info, below NCBI's folder gene/DATA or a mirror."""
    base = ncbi_url.rstrip("/")
    if species in _FILES:
        return f"{base}/GENE_INFO/{_FILES[species]}.gene_info.gz"
    if (strain := organisms.STRAINS.get(species, "")) in _FILES:
        raise InputError(
            f"NCBI files the genes of {organisms.label(species)} under the strain "
            f"{organisms.label(strain)}.",
            f"Use --species {strain}, here and in the entries.",
        )
    raise InputError(
        f"No file of NCBI's is known for the species {organisms.label(species)} alone.",
        f"Add --gene-info {base}/gene_info.gz, which has all species and is over 1 GB; or give "
        f"--ensembl or --orgdb. {advice(species)}",
    )
