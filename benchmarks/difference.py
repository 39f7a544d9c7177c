"""Prepares a feedstock's database and a copy with a hundredth of its sets changed."""

import gzip
import json
import subprocess
from pathlib import Path

from benchmarks.measure import Contender
from benchmarks.workloads import Workloads, feedstock


def difference(workloads: Workloads) -> list[Contender]:
    """Compares a build with a diff, also across other gene files, and at ten times the size."""
    genes = workloads.manifest.parent / "genes"
    shifted = workloads.scratch / "shifted-genes"
    shifted.mkdir()
    for path in genes.glob("*.tsv.gz"):
        first, _, rest = gzip.decompress(path.read_bytes()).partition(b"\n")
        (shifted / path.name).write_bytes(gzip.compress(rest + first + b"\n", 1))
    contenders = [workloads.build()[0]]
    for copies, size in ((1, ""), (10, " of ten copies")):
        old = _database(workloads, f"old{copies}", copies, genes, is_changed=False)
        for name, its_genes in (("", genes), (", genes renumbered", shifted)):
            stem = f"{its_genes.name}{copies}"
            new = _database(workloads, stem, copies, its_genes, is_changed=True)
            command = feedstock("diff", old, new, "--format", "json")
            contenders.append(Contender(f"diff{size}{name}", command))
    return contenders


def _database(workloads: Workloads, stem: str, copies: int, genes: Path, is_changed: bool) -> Path:
    folder = workloads.scratch / stem
    folder.mkdir()
    entries: list[dict[str, str]] = []
    for number, original in enumerate(json.loads(workloads.manifest.read_bytes())):
        data = (workloads.manifest.parent / original["url"]).read_bytes()
        lines = (gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data).splitlines()
        if is_changed:
            for at in range(0, len(lines) - 1, 100):
                # The set's last gene gives way to that of the next set.
                last = lines[at + 1].rpartition(b"\t")[2]
                lines[at] = lines[at].rpartition(b"\t")[0] + b"\t" + last
        for copy in range(copies):
            name = f"copy{number}-{copy}"
            (folder / name).write_bytes(b"\n".join(lines) + b"\n")
            entries.append(original | {"title": name, "name": name, "url": name})
    (folder / "manifest.json").write_text(json.dumps(entries))
    command = feedstock(
        "build", folder / "manifest.json", "--genes", genes, "--out", folder / "out"
    )
    subprocess.run(command, check=True, capture_output=True)
    return folder / "out"
