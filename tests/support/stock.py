"""A small feedstock, and a plain reader of what it builds."""

import gzip
import hashlib
import json
import sys
from contextlib import nullcontext
from itertools import accumulate
from pathlib import Path
from unittest import mock

from validator.io.folder import LocalFolder

from support.commands import run

ROOT = Path(__file__).parents[2]

# Symbols, Entrez IDs and Ensembl IDs of each gene. TWIN is the name of two.
HUMAN = [
    ("TP53", "7157", "ENSG00000141510"),
    ("BAX", "581", "ENSG00000087088"),
    ("BRCA1", "672", "ENSG00000012048"),
    ("HLA-A", "3105", "ENSG00000206503\tENSG00000227715"),
    ("GS1-24F4.2", "100652791", ""),
    ("SEPTIN2", "4735", "ENSG00000168385"),
    ("28S rRNA", "100008589", ""),
    ("C9orf72", "203228", "ENSG00000147894"),
    ("LEFT\tTWIN", "900001", ""),
    ("RIGHT\tTWIN", "900002", ""),
    *((f"GENE{n}", str(1000 + n), f"ENSG{n:011}") for n in range(60)),
]
MOUSE = [("Trp53", "22059", "ENSMUSG00000059552")]
MOUSE += [(f"Gene{n}", str(50000 + n), f"ENSMUSG{n:011}") for n in range(60)]
MANY = [f"GENE{n}" for n in range(40)]
SETS = [("NAÏVE_UP", "Up in naïve cells", ["TP53", "BAX", "HLA-A"]), ("LARGE", "A large set", MANY)]


def gmt(sets=SETS):
    return "".join("\t".join([name, description, *genes]) + "\n" for name, description, genes in sets)


def entry(**fields):
    """A field that is given as None is left out."""
    usual = {
        "title": "Markers",
        "description": "Sets for a test.",
        "species": "9606",
        "maintainer": "The lab",
        "source": "https://example.org/paper",
        "id": "symbol",
        "url": "sets.gmt",
    }
    return {name: value for name, value in (usual | fields).items() if value is not None}


def write(path, data):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data.encode() if isinstance(data, str) else data)
    return path


def write_lines(path, lines):
    write(path, gzip.compress("".join(f"{line}\n" for line in lines).encode(), mtime=0))


def write_genes(folder, species, genes, prefix=""):
    for column, kind in enumerate(("symbol", "entrez", "ensembl")):
        write_lines(folder / f"{species}_{prefix}{kind}.tsv.gz", [gene[column] for gene in genes])


def ignoring_case():
    """Lets Linux find a file whose name is in lower case by any spelling, as other systems do."""
    if sys.platform != "linux":
        return nullcontext()
    locate = LocalFolder.locate
    return mock.patch.object(LocalFolder, "locate", lambda folder, path: locate(folder, path.lower()))


def unpacked(path):
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def lines(path):
    return unpacked(path).decode().split("\n")[:-1]


def contents(folder, but=()):
    return {path.name: path.read_bytes() for path in sorted(folder.iterdir()) if path.name not in but}


def built_sets(folder, species="9606"):
    """Each set's name, description and sorted symbols."""
    symbols = [line.split("\t")[0] for line in lines(folder / f"{species}_symbol.tsv.gz")]
    rows = zip(lines(folder / f"{species}_sets.tsv"), lines(folder / f"{species}_set2gene.tsv"), strict=True)
    return [
        (*details.split("\t"), sorted(symbols[gene] for gene in accumulate(map(int, genes.split()))))
        for details, genes in rows
    ]


def differing_from_upstream(reference, database):
    expected = [line.split() for line in lines(reference / "corpus/expected.sha256")]
    assert len(expected) == 18
    return [name for digest, name in expected if hashlib.sha256(unpacked(database / name)).hexdigest() != digest]


def in_order(sets):
    return [(name, description, sorted(set(genes))) for name, description, genes in sets]


class Findings:
    def __init__(self, ran):
        self.status, self.report = ran.status, ran.json
        self.all = self.report["findings"]

    def rules(self, *severities):
        """Errors and warnings, unless others are named."""
        return [f["rule"] for f in self.all if f["severity"] in (severities or ("error", "warning"))]

    def of(self, rule):
        (finding,) = [f for f in self.all if f["rule"] == rule]
        return finding

    def only(self, rule, words=""):
        """The one error or warning, which must break `rule` and say `words`."""
        assert self.rules() == [rule], self.all
        finding = self.of(rule)
        assert words in f"{finding['message']} {finding['hint']}"
        assert self.status == {"error": 3 if rule == "internal-failure" else 1, "warning": 0}[finding["severity"]]
        return finding


def validate(manifest, *flags):
    return Findings(run("validate", manifest, "--format", "json", *flags))


class Stock:
    def __init__(self, root):
        self.root, self.entries = root, []
        self.out = root.with_name(f"{root.name}-database")
        write_genes(root / "genes", "9606", HUMAN)
        write_genes(root / "genes", "10090", MOUSE)

    @property
    def manifest(self):
        return Path("manifest.json") if Path.cwd() == self.root else self.root / "manifest.json"

    def write(self, name, data):
        return write(self.root / name, data)

    def save(self):
        self.write("manifest.json", json.dumps(self.entries, indent=2) + "\n")
        return self

    def add(self, data=None, **fields):
        """Adds an entry, and with `data` its file. Without a url, the file holds SETS."""
        if "url" not in fields:
            data = gmt() if data is None else data
            fields["url"] = f"sets{len(self.entries) or ''}.gmt"
        if data is not None:
            self.write(fields["url"], data)
        self.entries.append(entry(**{"title": f"Markers {len(self.entries) or ''}".strip()} | fields))
        return self.save()

    def use_entry_files(self, folder="collections"):
        self.write("feedstock.toml", f'entries = "{folder}"\n')
        return self.save()

    def add_file(self, stem, data=None, **fields):
        """Writes the entry file collections/STEM.json. Without a url, its GMT file lies beside it."""
        if "url" not in fields:
            self.write(f"collections/{stem}.gmt", gmt() if data is None else data)
        self.write(f"collections/{stem}.json", json.dumps(entry(**{"title": stem, "url": None} | fields), indent=2))
        return self

    def add_mouse(self):
        return self.add("M\tmouse genes\tTrp53\tGene1\n", species="10090")

    def limit(self, **limits):
        self.write("feedstock.toml", "[limits]\n" + "".join(f"{name} = {value}\n" for name, value in limits.items()))
        return self

    def validate(self, *flags):
        return validate(self.manifest, *flags)

    def build(self, *flags):
        run("build", self.manifest, "--out", self.out, *flags, status=0)
        return self.out

    def provenance(self):
        return json.loads((self.out / "provenance.json").read_bytes())
