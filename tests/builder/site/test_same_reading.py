"""The command and the page must read a list, and words, in the same way."""

import json
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from builder.site.write import write_site

from support.browsing import Host, enriched
from support.commands import PEERS, need_program, run
from support.stock import HUMAN, ROOT, Stock, entry, gmt, write, write_genes, write_lines

CASES = json.loads(Path(__file__).with_name("gene_lists.json").read_text(encoding="utf-8"))
GENES = [*HUMAN[:8], ("A1BG", "1", ""), ("A2M", "2", ""), ("NAT1", "9", ""), ("SET", "6418", "")]
MEASURES = [["7157", "581", "672", "9", "2", "1"], ["0.01", "0,5", "-2.5", "1e-8", "0.9", "12%"]]
KINDS = [
    ["TP53", "BAX", "brca1", "HLA.A", "P53", "28S rRNA", "SET", "TP53/BAX"],
    ["Bax", "Brca1", "Gm12", "Trp53"],
    ["ENSG00000141510.3", "ENSG00000087088", "ENSG00000999999"],
    ["ENSMUSG00000059552", "ENSMUSG00000003873.2", "P04637", "HGNC:11998"],
    ["7157.0", "GeneID:581", "672"],
    ["up", "down", "T cell", "a, b"],
    *MEASURES,
]
ODD_CELLS = ["", "", "NA", "n.s.", "#N/A", "1 Mar", "9/2", "Sep 7", "*", "BAX # note", "TP53 (p53)"]
HEADINGS = ["", "gene", "Symbol", "Entrez ID", "id", "x", "count", "padj", "pvalue", "cluster", "SET", "names"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A database with a set for each gene, and beside it its site and the page's modules."""
    folder = tmp_path_factory.mktemp("reading")
    stock = Stock(folder / "stock")
    write_genes(stock.root / "genes", "9606", GENES)
    write_lines(stock.root / "genes/9606_synonyms.tsv.gz", ["P53"] + [""] * (len(GENES) - 1))
    stock.add(gmt([(symbol, "", [symbol]) for symbol, *_ in GENES])).build()
    write_site(stock.out, folder / "site")
    write(shutil.copytree(ROOT / "builder/site/page", folder / "modules") / "package.json", '{"type": "module"}')
    return stock.out


def read_by_command(database, texts):
    for text in texts:
        ran = run("query", database, "--gene-file", write(Path("list"), text), "--limit", 0, "--format", "json")
        if ran.status:
            yield {"genes": None, "notes": [ran.err]}
        else:
            answer = {"notes": [], "read_as": []} | ran.json
            genes = [found["name"] for found in answer["sets"]]
            yield answer | {"genes": genes, "unknown": answer["unknown_genes"], "respellings": answer["read_as"]}


def read_by_page(database, texts):
    need_program("node", "nodejs")
    command = ["node", PEERS / "read_lists.cjs", database.with_name("modules"), database.with_name("site")]
    return json.loads(subprocess.check_output(command, input=json.dumps(texts).encode()))


@pytest.mark.parametrize("read", [read_by_command, read_by_page])
def test_the_file_of_cases(built, read):
    for case, answer in zip(CASES, read(built, [case["text"] for case in CASES]), strict=True):
        said = " ".join(answer["notes"])
        assert (answer["genes"] and set(answer["genes"])) == (case["genes"] and set(case["genes"])), case["case"]
        assert case["says"] in said, case["case"]
        assert "Warning" not in said or re.search("Warning|mouse", case["says"]), case["case"]


def generated_list(chance):
    height, separator = chance.randint(1, 7), chance.choice(["\t", "\t", ",", ",", ";", " ", " | "])
    oddness, quote = chance.choice([0, 0, 0.2, 0.6]), chance.choice(["", "", "", '"'])
    columns = [
        [chance.choice(ODD_CELLS if chance.random() < oddness else kind) for _ in range(height)]
        for kind in chance.choices(KINDS, k=chance.randint(1, 3))
    ]
    if chance.random() < 0.25:
        columns.insert(0, [str(row + 1) for row in range(height)])
    rows = list(zip(*columns, strict=True))
    if chance.random() < 0.5:
        rows.insert(0, ["gene", *chance.choices(HEADINGS, k=len(columns))][chance.choice([0, 1, 1, 1, 2]) :])
    lines = [separator.join(quote + cell + quote for cell in row) for row in rows]
    return chance.choice(["\n", "\r\n"]).join([*lines, "TP53"] if oddness > 0.5 else lines)


def gist(answer):
    if answer["genes"] is None:
        return None
    notes = [re.findall(r"\w+", note)[:5] for note in answer["notes"]]
    return set(answer["genes"]), answer["unknown"], answer["respellings"], notes


def test_generated_lists_are_read_alike(built):
    chance = random.Random(30)
    texts = [generated_list(chance) for _ in range(400)]
    answers = list(zip(texts, read_by_command(built, texts), read_by_page(built, texts), strict=True))
    for text, by_command, by_page in answers:
        assert gist(by_command) == gist(by_page), text
    assert sum(bool(one["genes"]) for _, one, _ in answers) > 200


def test_the_reference_lists(tab, reference, tmp_path):
    source = reference / "annotation"
    run(
        "genes",
        "--species",
        9606,
        "--gene-info",
        source / "Homo_sapiens.gene_info.gz",
        "--out",
        tmp_path / "genes",
        status=0,
    )
    shutil.copy(source / "h.all.v2023.1.Hs.entrez.gmt", tmp_path / "sets.gmt")
    manifest = write(tmp_path / "manifest.json", json.dumps([entry(id="entrez")]))
    run("build", manifest, "--out", tmp_path / "database", status=0)
    write_site(tmp_path / "database", tmp_path / "site")
    with Host(tmp_path / "site") as host:
        tab.open(host.address)
        for case in json.loads((reference / "inputs/lists/expected.json").read_bytes()):
            path = reference / "inputs/lists" / case["file"]
            ran = run("query", tmp_path / "database", "--enrich", "--gene-file", path)
            for said in (ran.out + ran.err, tab.search(path.read_text(encoding="utf-8")).text()):
                assert re.search(case["says"], said), case
                if case["used"]:
                    assert f"holds {case['used']} of your genes" in said, case
                else:
                    assert not re.search(r"[1-9]\d* significant", said), case


def test_a_whole_table_is_warned_of_unless_it_is_the_background(tab, host, database):
    table = "gene,padj\n" + "".join(f"FILL{n},{n / 1000}\n" for n in range(535))
    expected = [note for note in enriched(database, table)["notes"] if note.startswith("Warning: ")]
    shown = tab.open(host.address).search(table).texts(".doubt")
    assert {note.translate(str.maketrans("“”’", '""\'')) for note in shown} == set(expected)
    assert ("has 50% of the genes" in shown[0], "In 484 of the list" in shown[1]) == (True, True)
    assert tab.open(host.address, genes="FILL1,FILL2", background=table).texts(".doubt") == []
    assert "Warning" not in str(enriched(database, "FILL1", "--background", write(Path("all"), table)))


def test_each_kind_of_mending_is_summed_up_once(tab, host, database):
    genes = "\n".join([*(f"7{n:06}.0" for n in range(200)), "P53", "BCL2L4"])
    said = run("query", database, "--species", 9606, "--gene-file", write(Path("list"), genes)).out
    kinds = ["without decimals", "going by the synonyms"]
    assert re.findall(r"^Read \d+ names (.*?):", said, re.MULTILINE) == kinds
    shown = tab.open(host.address).search(genes).texts(".read-as summary")
    assert shown == [f"200 names read {kinds[0]}", f"2 names read {kinds[1]}"]


def test_hit_genes_and_fold_are_shown_and_saved(tab, host, database):
    expected = enriched(database, "TP53 BAX FILL7", "--background", "collection")["sets"]
    rows = tab.open(host.address, genes="TP53,BAX,FILL7", universe="collection").downloaded()
    assert list(rows[0])[-2:] == ["genes", "fold"]
    assert [row["genes"] for row in rows] == [",".join(found["genes"]) for found in expected]
    assert [float(row["fold"]) for row in rows] == pytest.approx([found["fold"] for found in expected])
    assert tab.texts("td[data-column=Fold]")[0] == f"{expected[0]['fold']:.1f}"


def test_words_are_found_beside_hyphens_and_with_greek_letters(tab, stock, tmp_path):
    about = ["interleukin-6", "interleukins", "TNF-alpha", "TNFA_UP", "TNF-α", "TNF-β", "a TNF", "NF-kappaB", "NFKB"]
    database = stock.add(gmt([(f"S{at}", text, ["TP53"]) for at, text in enumerate(about)])).build()
    write_site(database, tmp_path / "site")
    with Host(tmp_path / "site") as host:
        tab.open(host.address)
        for text, expected in {
            "interleukin": about[:1],
            "TNF-α": about[2:5],
            "tnfα": about[2:5],
            "TNF β": ["TNF-β"],
            "α": ["TNF-alpha"],
            "NF-κB": about[7:],
            "leukin": [],
        }.items():
            found = run("query", database, "--text", text, "--format", "json").json["sets"]
            assert [one["description"] for one in found] == tab.search(text=text).texts(".description") == expected


def test_a_background_too_long_for_an_address_is_kept_in_the_tab(tab, host):
    tab.open(host.address).page.click("#options summary")
    tab.page.select_option("#universe", "own")
    background = "\n".join(f"ENSG{n:011}.12" for n in range(87_000, 147_000))
    tab.page.locator("#background").evaluate("(field, text) => { field.value = text }", background)
    assert "the 2 genes of your background" in tab.search("TP53").text(".universe")
    tab.page.reload()
    assert "the 2 genes of your background" in tab.wait().text(".universe")
    tab.page.evaluate("sessionStorage.clear()")
    tab.page.reload()
    assert "Paste it again" in tab.wait().page.input_value("#background")
