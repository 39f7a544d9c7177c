"""From published annotation to a database that a client searches."""

import gzip
import re
import shlex
from pathlib import Path

import pytest

from support.annotation import gene_info
from support.clients import python_client
from support.commands import run
from support.ontology import GENE2GO_HEADER, OBO, gaf_row, gene2go_row
from support.stock import ROOT, contents, write

CELL_CYCLE = "GO:0007049"


@pytest.mark.slow
def test_five_organisms_are_built_apart_gathered_and_searched(reference, web):
    real = reference / "annotation"
    # Real annotations are at hand only for human and mouse. The others' rows name real genes.
    write(Path("fly.gaf"), gaf_row("an old name", CELL_CYCLE, taxon="taxon:7227", id="FB:FBgn0039044"))
    write(Path("fish.gaf"), gaf_row("tp53", CELL_CYCLE, taxon="taxon:7955", id="ZFIN:ZDB-GENE-990415-270"))
    write(Path("yeast.gene2go"), gene2go_row("852457", CELL_CYCLE, species="559292"))
    organisms = [
        ("9606", "Homo_sapiens", "--gaf", real / "goa_human_sample.gaf.gz", "IGKV3-7", "GO:0005886"),
        ("10090", "Mus_musculus", "--gaf", real / "mgi.gaf", "Cfl1", "GO:0007010"),
        ("7227", "Drosophila_melanogaster", "--gaf", "fly.gaf", "p53", CELL_CYCLE),
        ("7955", "Danio_rerio", "--gaf", "fish.gaf", "tp53", CELL_CYCLE),
        ("559292", "Saccharomyces_cerevisiae", "--gene2go", "yeast.gene2go", "YBR160W", CELL_CYCLE),
    ]
    run("init", ".", "--git-url", "https://example.org/gesel-feedstock", "--entry-files", status=0)
    for species, name, flag, annotations, *_ in organisms:
        run("genes", "--species", species, "--gene-info", real / f"{name}.gene_info.gz", "--out", "genes", status=0)
        sources = [flag, annotations, "--obo", real / "goslim_generic.obo.gz"]
        run("import", "go", "--species", species, "--maintainer", "The lab", *sources, status=0)

    run("validate", "--offline", status=0)
    parts = [f"part-{species}" for species, *_ in organisms]
    for part in parts:
        run("build", "--species", part.removeprefix("part-"), "--out", part, status=0)
    run("gather", *parts, "--out", "database", status=0)
    assert "Not checked" not in run("verify", "database", status=0).out
    url = web.serve_folder(Path("database"))
    for species, *_, gene, term in organisms:
        assert python_client(url, gene, species=species)["overlaps"][term] == 1, species


def test_the_manuals_commands_lead_from_an_empty_folder_to_a_release(web, github, tmp_path, monkeypatch):
    manual = (ROOT / "docs/importing.md").read_text(encoding="utf-8")
    block = re.findall(r"(?s)```sh\n(.*?)```", manual)[0].replace("\\\n", "")
    block = re.sub(r"https://(ftp\.ncbi\.nlm\.nih\.gov|current\.geneontology\.org)", web.url, block)
    block = block.replace("github.com/OWNER", "example.org/lab")
    block = block.replace("YOUR_LAB/my-feedstock", github.environment["GITHUB_REPOSITORY"])
    genes = gene_info([("559292", "852457", "CDC28")])
    web.serve("/gene/DATA/GENE_INFO/Fungi/Saccharomyces_cerevisiae.gene_info.gz", gzip.compress(genes.encode()))
    annotations = GENE2GO_HEADER + gene2go_row("852457", "GO:0000002", species="559292")
    web.serve("/gene/DATA/gene2go.gz", gzip.compress(annotations.encode()))
    web.serve("/ontology/go-basic.obo", OBO)
    (tmp_path / "empty").mkdir()
    monkeypatch.chdir(tmp_path / "empty")

    on_loopback = {
        "genes": ["--ncbi-url", f"{web.url}/gene/DATA", "--allow-private-hosts"],
        "import": ["--allow-private-hosts"],
    }
    commands = [shlex.split(line)[1:] for line in block.splitlines()]
    assert len(commands) == 5
    for command in commands:
        run(*command, *on_loopback.get(command[0], []), status=0)
    (published,) = github.published_with.values()
    assert published == contents(Path("database"))
    assert published["559292_sets.tsv"] == b"GO:0000001\tany process\nGO:0000002\tcell death\n"
