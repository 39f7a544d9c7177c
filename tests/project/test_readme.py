"""The README's example runs as it stands."""

import re
import shutil

from support.commands import spawn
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
