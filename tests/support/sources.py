"""A feedstock whose gene files and collections all come from links."""

import json
from pathlib import Path

from support.commands import run
from support.stock import HUMAN

FIELDS = ["--description=D", "--maintainer=M", "--source=S"]
LOCAL = "--allow-private-hosts"
TABLE = "cluster,gene,padj\nT,TP53,0.01\nT,BAX,0.01\nT,GENE1,0.9\nB,BRCA1,0.01\nB,GENE2,0.01\n"
RESHAPED = "gene,T,B\nTP53,1,0\nBAX,1,0\nBRCA1,0,1\n"


def gene_info(**renamed):
    """A renamed gene's old symbol becomes a synonym of itself and of GENE9, as happened to GBA."""
    rows = ["#tax_id\tGeneID\tSymbol\tLocusTag\tSynonyms\tdbXrefs"]
    for symbol, entrez, _ in HUMAN[:3] + HUMAN[10:]:
        synonyms = "|".join(old for old in renamed if symbol in (old, "GENE9")) or "-"
        rows.append(f"9606\t{entrez}\t{renamed.get(symbol, symbol)}\t-\t{synonyms}\t-")
    return "\n".join(rows) + "\n"


def make_genes(web):
    run("genes", "--species=9606", "--force", "--gene-info", web.serve("/gene_info", gene_info()), LOCAL, status=0)


def add_table(web, name, table=TABLE, query=""):
    link = web.serve(f"/{name}.csv", table) + query
    return run("add", link, f"--title={name}", "--keep=padj<0.05", *FIELDS, LOCAL, status=0)


def entry_of(title):
    (entry,) = [one for one in json.loads(Path("manifest.json").read_bytes()) if one["title"] == title]
    return entry
