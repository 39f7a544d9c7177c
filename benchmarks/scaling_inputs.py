"""Writes the files for each direction in which a feedstock can grow.

Each public function fills the current folder for a size, and returns the arguments of `feedstock`.
"""

import gzip
import json
import shutil
import subprocess
from collections.abc import Iterable
from pathlib import Path

from benchmarks.workloads import entry
from builder.cli.main import group
from validator.cli.running import run

_GENES = 3000
_VALIDATE = ["validate", "--offline"]
_WITH_BASE = [*_VALIDATE, "--base", "base/manifest.json"]
_FIELDS = ["--title", "New", "--description", "Sets to time.", "--maintainer", "The benchmark"]
_FIELDS += ["--source", "A formula", "--offline"]


def entries(size: int) -> list[str]:
    """Lists sound collections in the manifest."""
    _write_manifest(_collections(size))
    return _VALIDATE


def entry_files(size: int) -> list[str]:
    """Gives each of the sound collections an entry file."""
    for number, fields in enumerate(_collections(size)):
        _write(f"collections/sets{number}.json", [json.dumps(fields, indent=4)])
    _write("feedstock.toml", ['entries = "collections"'])
    _write_manifest([])
    return _VALIDATE


def missing_files(size: int) -> list[str]:
    """Gives each entry a path that is near that of a file."""
    _write_manifest([fields | {"url": fields["url"] + ".gz"} for fields in _collections(size)])
    return _VALIDATE


def missing_files_in_base(size: int) -> list[str]:
    """Adds a sound collection to a base whose files are all missing."""
    missing_files(size)
    return _with_one_more_than_base()


def with_base(size: int) -> list[str]:
    """Adds a collection to a sound base."""
    entries(size)
    return _with_one_more_than_base()


def with_fix(size: int) -> list[str]:
    """Gives each entry a fault that has a fix."""
    _write_manifest([fields | {"species": "human"} for fields in _links(size)])
    return [*_VALIDATE, "--fix"]


def untracked(size: int) -> list[str]:
    """Writes entry files that git does not track."""
    subprocess.run(["git", "init", "--quiet"], check=True)
    return [*stray_files(size), "--tracked"]


def duplicates(size: int) -> list[str]:
    """Repeats one entry."""
    _write_manifest(_links(1) * size)
    return _VALIDATE


def stray_files(size: int) -> list[str]:
    """Lays as many GMT files without an entry beside the entry files, which are all links."""
    for number, fields in enumerate(_links(size)):
        _write(f"collections/linked{number}.json", [json.dumps(fields)])
        _write_sets(f"collections/sets{number}.gmt", number)
    _write("feedstock.toml", ['entries = "collections"'])
    _write_manifest([])
    return _VALIDATE


def faulty(size: int, indent: int | None) -> list[str]:
    """Writes entries that each have an empty url."""
    _write_genes()
    listed = [entry(f"Collection {number}", "") for number in range(size)]
    _write_manifest(listed, indent)
    return _VALIDATE


def findings(size: int, layout: str) -> list[str]:
    """Writes entries whose findings all differ in their words."""
    _write_genes()
    _write_manifest([entry(f"Collection {n}", f"../{n}.gmt") for n in range(size)])
    return [*_VALIDATE, "--format", layout]


def species(size: int) -> list[str]:
    """Gives each species its gene files and a collection."""
    listed = _collections(size)
    for number, fields in enumerate(listed):
        fields["species"] = str(9_000_000 + number)
        _write_genes(fields["species"])
    _write_manifest(listed)
    return _VALIDATE


def species_with_base(size: int) -> list[str]:
    """Adds a collection to a base of many species."""
    species(size)
    return _with_one_more_than_base()


def set_names(size: int) -> list[str]:
    """Builds one collection of many sets, in which each name occurs twice."""
    entries(1)
    rows = ([f"SET_{n // 2}", f"set {n}", *_symbols(n)] for n in range(size))
    _write("collections/sets0.gmt", map("\t".join, rows))
    return ["build", "--out", "database", "--offline"]


def wide_table(size: int) -> list[str]:
    """Adds a table with a column of genes for each set."""
    columns = [[f"Set {number}", *_symbols(number)] for number in range(size)]
    return _add_table(zip(*columns, strict=True))


def matrix(size: int) -> list[str]:
    """Adds a table with a column of 0 and 1 for each set."""
    rows = [["gene", *(f"Set {number}" for number in range(size))]]
    for row, symbol in enumerate(_symbols(0)):
        rows.append([symbol, *("0" if (row + number) % 3 else "1" for number in range(size))])
    return _add_table(rows)


def long_table(size: int) -> list[str]:
    """Adds a table with a line for each gene, in which some names list two other sets."""
    rows = [["set", "gene"]]
    for number in range(size):
        rows += [[f"Set {number}", symbol] for symbol in _symbols(number)[:3]]
        rows.append([f"Set {number}; Set {number // 2}", _symbols(number)[3]])
    return _add_table(rows)


def workbook(size: int) -> list[str]:
    """Adds a workbook with a sheet for each set."""
    import openpyxl  # type: ignore[import-untyped]

    entries(1)
    book = openpyxl.Workbook(write_only=True)
    for number in range(size):
        sheet = book.create_sheet(f"Set {number}")
        for cell in ["gene", *_symbols(number)]:
            sheet.append([cell])
    book.save("sets.xlsx")
    return ["add", "sets.xlsx", *_FIELDS]


def add(size: int) -> list[str]:
    """Adds a collection to many."""
    entries(size)
    _write_sets("new.gmt", size)
    return ["add", "new.gmt", *_FIELDS]


def update(size: int) -> list[str]:
    """Gives one of many collections a new file."""
    add(size)
    return ["update", "sets0", "new.gmt", "--offline"]


def remove(size: int) -> list[str]:
    """Removes one of many collections."""
    entries(size)
    return ["remove", "sets0"]


def view(size: int) -> list[str]:
    """Writes a view of all collections."""
    entries(size)
    return _view_of(f"sets{number}" for number in range(size))


def view_of_unknown_names(size: int) -> list[str]:
    """Writes a view that misspells the name of each collection."""
    entries(size)
    return _view_of(f"set{number}" for number in range(size))


def query(size: int) -> list[str]:
    """Asks a database for genes, whose spellings all need mending."""
    entries(10)
    _write_genes(genes=max(size, _GENES))
    run(group, ["build", "--out", "database", "--offline"], "feedstock")
    genes = ",".join(f"ENSG{number + 1:011}.1" for number in range(size))
    return ["query", "database", "--gene", genes, "--offline"]


def _write(path: str, lines: Iterable[str]) -> None:
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text("".join(f"{line}\n" for line in lines))


def _write_manifest(listed: list[dict[str, str]], indent: int | None = 4) -> None:
    _write("manifest.json", [json.dumps(listed, indent=indent)])


def _write_genes(taxid: str = "9606", genes: int = _GENES) -> None:
    Path("genes").mkdir(exist_ok=True)
    for kind, pattern in (("symbol", "GEN{}\n"), ("entrez", "{}\n"), ("ensembl", "ENSG{:011}\n")):
        text = "".join(pattern.format(gene + 1) for gene in range(genes))
        Path(f"genes/{taxid}_{kind}.tsv.gz").write_bytes(gzip.compress(text.encode(), 1))


def _symbols(number: int) -> list[str]:
    """Returns the 20 genes of a set."""
    step = 1 + number // _GENES
    return [f"GEN{(number + gene * step) % _GENES + 1}" for gene in range(20)]


def _write_sets(path: str, number: int) -> None:
    _write(path, ["\t".join([f"SET{number}", "a set", *_symbols(number)])])


def _collections(size: int) -> list[dict[str, str]]:
    """Writes gene files and GMT files, and returns an entry for each of these."""
    _write_genes()
    listed = [entry(f"Collection {n}", f"collections/sets{n}.gmt") for n in range(size)]
    for number, fields in enumerate(listed):
        _write_sets(fields["url"], number)
    return listed


def _links(size: int) -> list[dict[str, str]]:
    """Writes gene files, and returns entries whose files are not read, as the runs are offline."""
    _write_genes()
    return [entry(f"Collection {n}", f"https://example.org/{n}.gmt") for n in range(size)]


def _with_one_more_than_base() -> list[str]:
    shutil.copytree(".", "base")
    listed = json.loads(Path("manifest.json").read_text())
    _write_sets("new.gmt", len(listed))
    _write_manifest([*listed, entry("New", "new.gmt")])
    return _WITH_BASE


def _add_table(rows: Iterable[Iterable[str]]) -> list[str]:
    entries(1)
    _write("sets.csv", map(",".join, rows))
    return ["add", "sets.csv", *_FIELDS]


def _view_of(names: Iterable[str]) -> list[str]:
    _write("all.nal", [f"DBLIST {' '.join(names)}"])
    return [*_VALIDATE, "--view", "all.nal"]
