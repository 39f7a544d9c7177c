"""Prepares the files of each workload, and gives the commands to compare."""

import gzip
import json
import random
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from benchmarks.measure import Contender
from benchmarks.server import Host


def entry(title: str, url: str, species: str = "9606") -> dict[str, str]:
    """Returns a manifest entry for a file of gene symbols."""
    about = {
        "description": "Sets to time.",
        "maintainer": "The benchmark",
        "source": "A random number generator",
    }
    return {"title": title, **about, "species": species, "id": "symbol", "url": url}


def feedstock(*arguments: object) -> list[str]:
    """Returns the command line that runs feedstock with these arguments."""
    return [str(Path(sys.executable).with_name("feedstock")), *map(str, arguments)]


def _write_markers(path: Path, genes: list[str], rows: int) -> None:
    """Writes what R's write.csv makes of FindAllMarkers, with 2,000 genes to a cluster."""
    rng = random.Random(1)
    with path.open("w") as file:
        file.write('"","p_val","avg_log2FC","pct.1","pct.2","p_val_adj","cluster","gene"\n')
        for cluster, start in enumerate(range(0, rows, 2000)):
            for gene in rng.sample(genes, min(2000, rows - start)):
                p_value = 10 ** rng.uniform(-200, -6)
                numbers = f"{p_value:.15g},{rng.gauss(0, 2):.15g},{rng.random():.3f}"
                numbers += f",{rng.random():.3f},{p_value * 20000:.15g}"
                file.write(f'"{gene}.{cluster}",{numbers},"{cluster}","{gene}"\n')


def _small_gmt(rng: random.Random, genes: list[str], flawed: bool) -> str:
    """Returns five sets of 10 to 50 genes.

    If `flawed`, two more symbols are unknown, one is outdated and one is in the wrong case.
    """
    sets = [rng.sample(genes, rng.randint(10, 50)) for _ in range(5)]
    if flawed:
        unknown = [f"RP11-{rng.randrange(1000)}A1.2", f"FLJ{rng.randrange(100_000)}X"]
        for symbol in (*unknown, _outdated(rng.choice(genes)), rng.choice(genes).lower()):
            rng.choice(sets).append(symbol)
    return "".join(
        "\t".join([f"CELL_TYPE_{number}", "Markers of a cell type", *members]) + "\n"
        for number, members in enumerate(sets)
    )


def _outdated(symbol: str) -> str:
    """Makes up a symbol that the gene once had."""
    return f"{symbol}OLD"


@dataclass(frozen=True)
class Workloads:
    """What can be timed. Each method prepares its files in `scratch`."""

    manifest: Path
    scratch: Path
    host: Host
    table_rows: int
    collections: int

    def build(self) -> list[Contender]:
        """Compares building the feedstock with verifying the result."""
        out = self.scratch / "database"
        return [
            Contender("build", feedstock("build", self.manifest, "--out", out)),
            Contender("verify", feedstock("verify", out)),
        ]

    def tenfold(self) -> list[Contender]:
        """Compares a build with one of ten copies of each collection."""
        folder = self.scratch / "tenfold"
        entries: list[dict[str, str]] = []
        folder.mkdir()
        for original in json.loads(self.manifest.read_bytes()) * 10:
            name = f"copy{len(entries)}"
            shutil.copyfile(self.manifest.parent / original["url"], folder / name)
            entries.append(original | {"title": name, "name": name, "url": name})
        (folder / "manifest.json").write_text(json.dumps(entries))
        command = feedstock(
            "build", folder / "manifest.json", "--out", folder / "out", "--genes", self._genes()
        )
        return [self.build()[0], Contender("build of ten copies", command)]

    def small_collections(self) -> list[Contender]:
        """Compares a build with builds of many collections of five sets."""
        return [
            self.build()[0],
            self._small_build("in the manifest"),
            self._small_build("as entry files", entry_files=True),
            self._small_build("with unknown and outdated symbols", flawed=True),
        ]

    def one_set(self) -> list[Contender]:
        """Times the check of a feedstock with one set, most of which is start-up."""
        species, genes = self._symbols()
        members = random.Random(1).sample(genes, 30)
        (self.scratch / "one.gmt").write_text("\t".join(["ONE_SET", "a set", *members]) + "\n")
        path = self.scratch / "manifest.json"
        path.write_text(json.dumps([entry("One set", "one.gmt", species)]))
        return [Contender("validate one set", self._validate(path))]

    def pull_request(self) -> list[Contender]:
        """Times the check of one new entry in a large manifest."""
        base = self._linked("base", 1000)
        return [
            Contender(
                "validate --base, 1 new among 1,000",
                self._validate(self._linked("head", 1001), "--base", base),
            )
        ]

    def downloads(self) -> list[Contender]:
        """Compares slow downloads made together, found in the cache, and made one by one."""
        self.host.delay = 0.2
        usual, serial = self._linked("usual", 30), self._linked("serial", 30)
        serial.with_name("feedstock.toml").write_text("[limits]\nparallel_downloads = 1\n")
        return [
            Contender("validate 30 sources", self._validate(usual)),
            Contender("the same again", self._validate(usual), warm_cache=True),
            Contender("one by one", self._validate(serial)),
        ]

    def table(self) -> list[Contender]:
        """Times the conversion of a marker table like Seurat's, into a new feedstock each time."""
        species, genes = self._symbols()
        path, folder = self.scratch / "markers.csv", self.scratch / "converted"
        _write_markers(path, genes, self.table_rows)
        command = feedstock("add", path, "--manifest", folder / "manifest.json")
        command += ["--genes", str(self._genes())]
        for field in ("title", "description", "maintainer", "source"):
            command += [f"--{field}", entry("Markers", "", species)[field]]
        afresh = 'rm -rf "$0" && mkdir "$0" && echo [] > "$0/manifest.json" && exec "$@"'
        name = f"add a CSV of {self.table_rows:,} rows"
        return [Contender(name, ["sh", "-c", afresh, str(folder), *command])]

    def _small_build(self, name: str, entry_files: bool = False, flawed: bool = False) -> Contender:
        """Writes a feedstock of small collections, and returns its build."""
        species, genes = self._symbols()
        folder, rng = self.scratch / name.replace(" ", "-"), random.Random(1)
        (folder / "collections").mkdir(parents=True)
        listed = []
        for number in range(self.collections):
            fields = entry(f"Collection {number}", f"collections/{number}.gmt", species)
            path = folder / fields["url"]
            path.write_text(_small_gmt(rng, genes, flawed))
            if entry_files:
                del fields["url"]
                path.with_suffix(".json").write_text(json.dumps(fields, indent=4))
            else:
                listed.append(fields)
        (folder / "manifest.json").write_text(json.dumps(listed, indent=4))
        if entry_files:
            (folder / "feedstock.toml").write_text('entries = "collections"\n')
        gene_folder = self._genes_with_synonyms(folder / "genes") if flawed else self._genes()
        command = feedstock(
            "build", folder / "manifest.json", "--out", folder / "out", "--genes", gene_folder
        )
        return Contender(f"build of {self.collections:,} collections {name}", command)

    def _genes_with_synonyms(self, folder: Path) -> Path:
        """Copies the first species' gene files to `folder`, with a synonym for each symbol."""
        species, _ = self._symbols()
        folder.mkdir()
        for path in self._genes().glob(f"{species}_*"):
            shutil.copyfile(path, folder / path.name)
        lines = gzip.decompress((folder / f"{species}_symbol.tsv.gz").read_bytes()).splitlines()
        text = "".join("\t".join(map(_outdated, line.decode().split())) + "\n" for line in lines)
        (folder / f"{species}_synonyms.tsv.gz").write_bytes(gzip.compress(text.encode()))
        return folder

    def _symbols(self) -> tuple[str, list[str]]:
        """Returns the first species and its gene symbols."""
        path = min(self._genes().glob("*_symbol.tsv.gz"))
        return path.name.partition("_")[0], gzip.decompress(path.read_bytes()).decode().split()

    def _genes(self) -> Path:
        from validator.core.settings import SETTINGS_FILE
        from validator.genes.library import find_gene_files
        from validator.io.settings_file import load_settings

        root = self.manifest.parent
        return Path(find_gene_files(None, load_settings(root / SETTINGS_FILE)[0], root))

    def _validate(self, *arguments: object) -> list[str]:
        return feedstock("validate", *arguments, "--genes", self._genes(), "--allow-private-hosts")

    def _linked(self, name: str, entries: int) -> Path:
        """Writes a manifest whose links each lead to 50 sets of 150 genes."""
        species, genes = self._symbols()
        rng = random.Random(1)
        self.host.body = "".join(
            "\t".join([f"SET{n}", "a set", *rng.sample(genes, 150)]) + "\n" for n in range(50)
        ).encode()
        path = self.scratch / name / "manifest.json"
        path.parent.mkdir()
        listed = [
            entry(f"Collection {n}", f"{self.host.url}/{n}.gmt", species) for n in range(entries)
        ]
        path.write_text(json.dumps(listed, indent=4))
        return path
