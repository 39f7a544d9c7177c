"""Files in NCBI's layouts."""

GENE_INFO = (
    "#tax_id GeneID Symbol LocusTag Synonyms dbXrefs chromosome map_location description type_of_gene "
    "Symbol_from_nomenclature_authority Full_name_from_nomenclature_authority Nomenclature_status "
    "Other_designations Modification_date Feature_type"
)
GENE2ENSEMBL = (
    "#tax_id GeneID Ensembl_gene_identifier RNA_nucleotide_accession.version Ensembl_rna_identifier "
    "protein_accession.version Ensembl_protein_identifier"
)


def _table(header, rows):
    names = header.split()
    return "".join("\t".join([*row, *"-" * (len(names) - len(row))]) + "\n" for row in [names, *rows])


def gene_info(rows):
    """Each row is a taxid, an Entrez ID, a symbol, synonyms and cross-references."""
    return _table(GENE_INFO, [(*row[:3], "-", *row[3:]) for row in rows])


def tagged_gene_info(rows):
    """Each row is a taxid, an Entrez ID, a symbol and a locus tag, and may go on as NCBI's do."""
    return _table(GENE_INFO, rows)


def gene2ensembl(rows):
    return _table(GENE2ENSEMBL, rows)
