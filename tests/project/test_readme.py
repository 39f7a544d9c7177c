"""The README's example runs as it stands."""

import re
import shutil

from support.commands import spawn
from support.starter import copy_starter
from support.stock import ROOT, write


def test_the_example_leads_from_a_spreadsheet_to_its_genes(tmp_path):
    shutil.copytree(ROOT / "data", tmp_path / "data")
    write(tmp_path / "manifest.json", "[]")
    write(tmp_path / "feedstock.toml", 'genes = "data/genes"')
    blocks = re.findall(r"(?s)```sh\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"))
    example = next(block for block in blocks if "feedstock add" in block)
    # serve would run until it is stopped.
    ran = spawn("sh", "-ec", example.partition("feedstock serve")[0], input="Liver\nMarkers.\nThe lab\nOur screen\n")
    assert "ALB, APOA1, APOB, FGA, TTR" in ran.out


def test_the_analysts_example_gives_a_table_and_a_figure(tmp_path):
    copy_starter(tmp_path)
    lists = {"T": "CD3D CD3E CD3G CD247 ZAP70", "B": "CD79A CD79B MS4A1 CD19 BLK"}
    rows = [f"{name},{gene},0.001,2.5" for name, genes in lists.items() for gene in genes.split()]
    write(tmp_path / "markers.csv", "\n".join(["cluster,gene,p_val_adj,avg_log2FC", *rows]))
    (example,) = re.findall(r"(?m)^feedstock query .*--plot.*", (ROOT / "README.md").read_text(encoding="utf-8"))
    spawn("sh", "-ec", f"feedstock build --out database; {example}")
    assert "T cell receptor complex" in (tmp_path / "results.tsv").read_text(encoding="utf-8")
    assert "<svg" in (tmp_path / "clusters.svg").read_text(encoding="utf-8")
