"""`feedstock diff` and `builder.diff`."""

import random
from collections import Counter

import pytest

import builder

from support.browsing import Host
from support.commands import run
from support.stock import HUMAN, MANY, Stock, built_sets, gmt, write, write_genes, write_lines

NOTHING = {"collections": []}
A = [("A", "a", ["TP53", "BAX"])]


@pytest.fixture
def old(tmp_path):
    return Stock(tmp_path / "old")


@pytest.fixture
def new(tmp_path):
    return Stock(tmp_path / "new")


def changes(old, new, **choice):
    return builder.diff(old.build(), new.build(), **choice)["collections"]


def with_genes(stock, genes, synonyms=()):
    write_genes(stock.root / "genes", "9606", genes)
    if synonyms:
        write_lines(stock.root / "genes/9606_synonyms.tsv.gz", [*synonyms, *[""] * (len(genes) - len(synonyms))])
    return stock


def test_the_record_in_each_format_and_from_a_url(old, new):
    old.add(gmt([*A, ("B", "b", ["BAX"])]), title="T").add().build()
    new.add(gmt([("A", "a", ["TP53", "BRCA1"]), ("C", "c", ["BAX"])]), title="T").add().build()
    expected = {"title": "T", "species": "9606", "change": "changed", "causes": ["source"]}
    expected |= {"sets_added": ["C"], "sets_removed": ["B"]}
    expected |= {"sets_changed": [{"name": "A", "gained": ["BRCA1"], "lost": ["BAX"]}]}
    with Host(old.out) as host:
        record = run("diff", host.address, new.out, "--format", "json", status=0).json
        assert "needs the network" in run("diff", host.address, new.out, "--offline", status=1).err
    assert record == builder.diff(old.out, new.out) == {"collections": [expected]}
    assert '"A" lost "BAX"; gained "BRCA1"' in run("diff", old.out, new.out, status=0).out
    assert '- `"T"`' in run("diff", old.out, new.out, "--format", "markdown", status=0).out
    assert run("diff", old.out, old.out, status=0).out == "Nothing differs.\n"


def drawn_sets(chance):
    return [
        (chance.choice("ABCD"), chance.choice("xy"), chance.sample(MANY[:5], chance.randint(3, 4)))
        for _ in range(chance.randint(1, 8))
    ]


def by_occurrence(sets):
    seen, found = Counter(), {}
    for name, description, genes in sets:
        seen[name] += 1
        found[name, seen[name]] = (description, set(genes))
    return found


def applied(change, before, after):
    """The record only names an added set, so its genes are taken from the new sets."""
    sets = by_occurrence(before)

    def named(kind):
        names = change[f"sets_{kind}"]
        return zip(names, change.get(f"{kind}_occurrences", [1] * len(names)), strict=True)

    for key in named("removed"):
        del sets[key]
    for one in change["sets_changed"]:
        key = one["name"], one.get("occurrence", 1)
        description, genes = sets[key]
        assert set(one["lost"]) <= genes
        assert not genes & set(one["gained"])
        description = {"x": "y", "y": "x"}[description] if one.get("has_new_description") else description
        sets[key] = description, genes - set(one["lost"]) | set(one["gained"])
    result = [*sets.items(), *((key, by_occurrence(after)[key]) for key in named("added"))]
    return sorted((name, description, sorted(genes)) for (name, _), (description, genes) in result)


@pytest.mark.parametrize("seed", range(4))
def test_applying_a_difference_gives_the_new_sets(old, new, seed):
    chance = random.Random(seed)
    if seed % 2:
        with_genes(new, chance.sample(HUMAN, len(HUMAN)))
    pairs = {f"T{n}": (drawn_sets(chance), drawn_sets(chance)) for n in range(25)}
    for title, (before, after) in pairs.items():
        old.add(gmt(before), title=title)
        new.add(gmt(after), title=title)
    found = changes(old, new)
    assert len(found) == len(pairs)
    for change in found:
        before, after = pairs[change["title"]]
        assert applied(change, before, after) == sorted((name, text, sorted(genes)) for name, text, genes in after)


@pytest.mark.parametrize("seed", range(3))
def test_a_database_differs_from_itself_in_nothing_however_its_genes_are_numbered(old, new, seed):
    chance = random.Random(seed)
    genes = [*HUMAN, ("BARE", "", ""), ("BARE", "", ""), ("", "", "ENSG00000999999")]
    sets = [*drawn_sets(chance), ("ODD", "", ["TWIN", "BARE", "HLA-A"]), ("EMPTY", "", [])]
    with_genes(old, genes).add(gmt(sets))
    with_genes(new, chance.sample(genes, len(genes))).add(gmt(sets))
    assert changes(old, new) == []
    assert builder.diff(old.out, old.out) == NOTHING
    assert built_sets(old.out) == built_sets(new.out)
    assert (old.out / "9606_set2gene.tsv").read_bytes() != (new.out / "9606_set2gene.tsv").read_bytes()


def test_of_sets_that_share_a_name_equal_ones_pair_first(old, new):
    old.add(gmt([("A", "", [gene, *MANY]) for gene in ("TP53", "BAX", "HLA-A")]))
    new.add(gmt([("A", "", [gene, *MANY]) for gene in ("BRCA1", "TP53")]))
    (change,) = changes(old, new)
    assert change["sets_changed"] == [{"name": "A", "gained": ["BRCA1"], "lost": ["BAX"], "occurrence": 2}]
    assert (change["sets_removed"], change["removed_occurrences"]) == (["A"], [3])


@pytest.mark.parametrize(
    ("before", "after", "synonym", "lost", "gained"),
    [
        (("GBA", "1", "ENSG1"), ("GBA1", "1", "ENSG2"), "", [], []),
        (("GBA", "1", "ENSG1"), ("GBA1", "2", "ENSG1"), "", [], []),
        (("GBA", "1", ""), ("GBA", "2", ""), "", [], []),
        (("GBA", "", ""), ("GBA1", "", ""), "GBA", [], []),
        (("GBA", "", ""), ("GBA1", "", ""), "", ["GBA"], ["GBA1"]),
        (("GBA", "1", "ENSG1"), ("GBA", "2", "ENSG2"), "", ["GBA (1)"], ["GBA (2)"]),
    ],
    ids=["renamed", "replaced and renamed", "replaced", "now a synonym", "unrelated", "symbol passed on"],
)
def test_a_gene_is_followed_by_its_identifiers(old, new, before, after, synonym, lost, gained):
    with_genes(old, [*HUMAN, before]).add(gmt([("A", "", [before[0]])]))
    with_genes(new, [after, *HUMAN], [synonym]).add(gmt([("A", "", [after[0]])]))
    expected = [[{"name": "A", "gained": gained, "lost": lost}]] if lost else []
    assert [one["sets_changed"] for one in changes(old, new)] == expected
    assert bool(builder.diff(new.out, old.out)["collections"]) == bool(lost)


@pytest.mark.parametrize("has_provenance", [True, False])
@pytest.mark.parametrize("cause", ["source", "genes", "fields"])
def test_each_cause_is_told_apart(old, new, cause, has_provenance):
    old.add(gmt([("A", "", [*MANY, "TP53"])]))
    with_genes(new, HUMAN[1:] if cause == "genes" else HUMAN)
    genes = MANY if cause == "source" else [*MANY, "TP53"]
    new.add(gmt([("A", "", genes)]), maintainer="Another" if cause == "fields" else "The lab")
    old.build()
    if not has_provenance:
        (old.out / "provenance.json").unlink()
    (change,) = builder.diff(old.out, new.build())["collections"]
    assert change["causes"] == [cause]
    assert [one["lost"] for one in change["sets_changed"]] == ([] if cause == "fields" else [["TP53"]])


@pytest.mark.parametrize(
    ("sets", "expected"),
    [(A, ["changed"]), ([("A", "a", ["BAX", "TP53"])], ["changed"]), ([("A", "a", ["BAX"])], ["added", "removed"])],
    ids=["same file", "same sets", "other sets"],
)
def test_a_collection_is_retitled_only_if_its_file_or_its_sets_stay(old, new, sets, expected):
    found = changes(old.add(gmt(A), title="Before"), new.add(gmt(sets), title="After"))
    assert [one["change"] for one in found] == expected
    if expected == ["changed"]:
        assert (found[0]["fields"], found[0]["causes"]) == ({"title": ["Before", "After"]}, ["fields"])
        assert builder.diff(old.out, new.out, collection="before")["collections"] == found


def test_species_and_collections_can_be_chosen_and_bad_input_is_explained(old, new, tmp_path):
    (added,) = changes(old.add(), new.add().add_mouse())
    assert (added["species"], added["change"], added["sets_added"]) == ("10090", "added", ["M"])
    assert builder.diff(old.out, new.out, species="human") == NOTHING
    assert builder.diff(old.out, new.out, collection=["Markers"]) == NOTHING
    assert "Neither database holds" in run("diff", old.out, new.out, "--species", "rat", status=1).err
    assert '"Markers 1"' in run("diff", old.out, new.out, "--collection", "Nope", status=1).err
    assert "which species" in run("diff", tmp_path, new.out, status=1).err
    for text in (["x", "1"], ["99999", "1"], ["1"]):
        write_lines(old.out / "9606_set2gene.tsv.gz", text)
        assert "old-database" in run("diff", old.out, new.out, status=1).err
    write(new.out / "provenance.json", "[]")
    assert "damaged" in run("diff", new.out, new.out, status=1).err
