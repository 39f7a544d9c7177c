"""Makes a gene set of each Gene Ontology term, from an ontology and annotations to it."""
