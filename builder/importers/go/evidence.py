"""Lists the Gene Ontology's evidence codes, so that a mistyped one is noticed."""

EVIDENCE_CODES = (
    *("EXP", "IDA", "IPI", "IMP", "IGI", "IEP"),  # Experiments
    *("HTP", "HDA", "HMP", "HGI", "HEP"),  # Experiments of high throughput
    *("IBA", "IBD", "IKR", "IRD"),  # Phylogeny
    *("ISS", "ISO", "ISA", "ISM", "IGC", "RCA"),  # Computation, reviewed by a curator
    *("TAS", "NAS", "IC", "ND"),  # Statements of authors and curators
    "IEA",  # Computation that nobody has reviewed
    "NR",  # Not recorded, in old files
)
