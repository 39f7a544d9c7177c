"""Lists MSigDB's collections, by the start of their files' names, and what we do with each.

A collection that is in neither table is left out, since nobody has looked at its licence.
"""

_HALLMARKS = ("hallmarks", "Compact signatures of major cell states, distilled from many sets.")
_POSITIONS = ("chromosome positions", "The genes that lie in each band of a chromosome.")
_PERTURBATIONS = (
    "published perturbations",
    "Genes that articles report to rise or fall after a treatment or a genetic change.",
)
_REACTOME = ("Reactome pathways", "The genes that take part in each pathway of Reactome.")
_WIKIPATHWAYS = ("WikiPathways", "The genes that take part in each pathway of WikiPathways.")
_MIRDB = ("microRNA targets (miRDB)", "The genes that miRDB expects each microRNA to act on.")
_GTRD = (
    "transcription factor targets (GTRD)",
    "Genes near whose start a transcription factor binds, according to GTRD.",
)
_CELL_TYPES = ("cell type markers", "Genes that tell cell types apart in single-cell studies.")

KEPT = {
    "Hs": {
        "h.all": _HALLMARKS,
        "c1.all": _POSITIONS,
        "c2.cgp": _PERTURBATIONS,
        "c2.cp.pid": (
            "PID pathways",
            "The genes that take part in each pathway of the Pathway Interaction Database.",
        ),
        "c2.cp.reactome": _REACTOME,
        "c2.cp.wikipathways": _WIKIPATHWAYS,
        "c3.mir.mirdb": _MIRDB,
        "c3.mir.mir_legacy": (
            "microRNA targets (legacy)",
            "An earlier prediction of microRNA targets, by sequence motif.",
        ),
        "c3.tft.gtrd": _GTRD,
        "c3.tft.tft_legacy": (
            "transcription factor targets (legacy)",
            "An earlier prediction of transcription factor targets, by promoter motif.",
        ),
        "c4.3ca": (
            "tumour cell programs (3CA)",
            "Programs of expression that recur among the single cells of many tumours.",
        ),
        "c4.cgn": (
            "neighbours of cancer genes",
            "Genes whose expression follows that of a known cancer gene.",
        ),
        "c4.cm": ("modules in tumours", "Groups of genes that change together across tumours."),
        "c5.hpo": ("human phenotypes (HPO)", "The genes linked to each clinical feature in HPO."),
        "c6.all": (
            "cancer pathway responses",
            "Genes that respond when a cancer gene is switched on or off.",
        ),
        "c7.immunesigdb": (
            "immune cell comparisons",
            "Genes that differ between kinds or treatments of immune cells, from ImmuneSigDB.",
        ),
        "c7.vax": ("responses to vaccines", "Genes whose expression changes after a vaccination."),
        "c8.all": _CELL_TYPES,
        "c9.all": (
            "inferred perturbations",
            "The effects of single genes on expression, as inferred from cancer cell lines.",
        ),
    },
    "Mm": {
        "mh.all": _HALLMARKS,
        "m1.all": _POSITIONS,
        "m2.cgp": _PERTURBATIONS,
        "m2.cp.reactome": _REACTOME,
        "m2.cp.wikipathways": _WIKIPATHWAYS,
        "m3.mirdb": _MIRDB,
        "m3.gtrd": _GTRD,
        "m5.mpt": ("tumour phenotypes", "The genes linked to each kind of tumour in mutant mice."),
        "m7.all": ("immune responses", "Genes that mark how immune cells respond to a stimulus."),
        "m8.all": _CELL_TYPES,
    },
}
"""A title and a description, by species. These collections are under CC BY 4.0."""

RESTRICTED = "KEGG's and BioCarta's sets have licences of their own"

LEFT_OUT = {
    RESTRICTED: "c2.cp.kegg c2.cp.kegg_legacy c2.cp.kegg_medicus c2.cp.biocarta m2.cp.biocarta",
    "they include sets whose licences are not CC BY 4.0": "c2.all c2.cp m2.all m2.cp msigdb",
    "they only repeat other collections": "c3.all c3.mir c3.tft c4.all c5.all c7.all m3.all m5.all",
    "feedstock import go makes the Gene Ontology's sets": (
        "c5.go c5.go.bp c5.go.cc c5.go.mf m5.go m5.go.bp m5.go.cc m5.go.mf"
    ),
}
"""The collections that are left out, by the reason."""
