import ast
import gzip

import pytest

from support.commands import run
from support.stock import ROOT, lines, unpacked, write, write_lines

STEMS = ["collections", "sets", "set2gene", "gene2set", "tokens-names", "tokens-descriptions"]
FILES = [f"9606_{stem}.tsv{suffix}" for stem in STEMS for suffix in ("", ".gz", ".ranges.gz")]
GENE_FILES = [f"9606_{kind}.tsv.gz" for kind in ("symbol", "entrez", "ensembl")]
DAMAGE = {
    "last line lost": lambda text: text[: text.rfind(b"\n", 0, -1) + 1],
    "line added": lambda text: text + b"1\n",
    "last newline lost": lambda text: text[:-1] + b"1",
    "CRLF": lambda text: text.replace(b"\n", b"\r\n"),
    "not UTF-8": lambda text: b"\xff" + text[1:],
    "first character changed": lambda text: (b"2" if text[:1] == b"1" else b"1") + text[1:],
}


@pytest.fixture
def database(stock):
    """Without checksums, so that only the checks of the format can find a fault."""
    out = stock.add().add().build()
    (out / "provenance.json").unlink()
    assert "Not checked: checksums" in run("verify", out, status=0).out
    return out


def rewrite(path, change):
    data = change(unpacked(path))
    path.write_bytes(gzip.compress(data) if path.suffix == ".gz" else data)


@pytest.mark.parametrize("name", FILES + GENE_FILES)
def test_damage_to_each_file_is_found(database, name):
    path, stem = database / name, name.partition(".")[0]
    sound = path.read_bytes()
    for kind, change in DAMAGE.items():
        if name in FILES or kind != "first character changed":
            rewrite(path, change)
            assert stem in run("verify", database, status=1).out, kind
            path.write_bytes(sound)
    path.write_bytes(sound[:-5])
    assert stem in run("verify", database, status=1).out
    path.unlink()
    assert f"{name} is missing" in run("verify", database, status=1).out


@pytest.mark.parametrize(
    ("stem", "line", "text", "words"),
    [
        ("set2gene", 0, "0\t1\t3", "disagree on whether gene 3 is in set 0"),
        ("set2gene", 0, "0\t1", "makes it 2"),
        ("set2gene", 0, "0\t1\t0", "an index twice"),
        ("set2gene", 0, "0\t1\t69", "past the last one"),
        ("set2gene", 0, "3\t-2\t-1", "other than digits"),
        ("set2gene", 0, "0\t01\t2", "malformed number"),
        ("gene2set", 2, "1", "disagree on whether gene 2 is in set 1"),
        ("gene2set", 0, "4", "past the last one"),
        ("tokens-names", 0, "0", "is wrong about whether set"),
        ("tokens-descriptions", 0, "", "is wrong about whether set"),
    ],
)
def test_wrong_content_is_found_though_twin_and_ranges_agree(database, stem, line, text, words):
    rows, ranges = lines(database / f"9606_{stem}.tsv"), lines(database / f"9606_{stem}.tsv.ranges.gz")
    rows[line], ranges[line] = text, "".join(ranges[line].rpartition("\t")[:2]) + str(len(text))
    write(database / f"9606_{stem}.tsv", "\n".join([*rows, ""]))
    write_lines(database / f"9606_{stem}.tsv.gz", rows)
    write_lines(database / f"9606_{stem}.tsv.ranges.gz", ranges)
    assert words in run("verify", database, status=1).out


def test_tokens_out_of_order(database):
    for path in database.glob("9606_tokens-names.*"):
        rewrite(path, lambda text: b"".join(text.splitlines(keepends=True)[::-1]))
    assert "in byte order" in run("verify", database, status=1).out


def test_the_provenance_catches_what_the_format_cannot(stock):
    out = stock.add().add_mouse().build()
    rewrite(out / "9606_symbol.tsv.gz", lambda text: text.replace(b"TP53", b"TP54"))
    (out / "stray.txt").write_text("")
    for path in out.glob("10090_*"):
        path.unlink()
    said = run("verify", out, status=1).out
    assert "9606_symbol.tsv.gz does not match its checksum" in said
    assert "stray.txt is not listed" in said
    assert "10090_sets.tsv is missing" in said


def test_gene_files_may_be_kept_elsewhere(database):
    for name in GENE_FILES:
        (database / name).unlink()
    assert "Not checked: the number of genes" in run("verify", database, status=0).out


def test_an_empty_folder_does_not_pass(tmp_path):
    assert "holds no gesel database" in run("verify", tmp_path, status=1).out


def test_the_verifier_shares_no_code_with_the_writer():
    imports = [
        ast.unparse(node).split()[1]
        for path in (ROOT / "builder/verify").glob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.Import | ast.ImportFrom)
    ]
    assert {name for name in imports if name.startswith(("builder", "validator", "."))} == {
        "builder.verify.reader",
        "builder.verify.species",
    }
