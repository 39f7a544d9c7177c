import gzip
import json

import pytest

from validator.genes import organisms

from support.stock import HUMAN, ROOT, write_genes


@pytest.mark.parametrize("name", ["yeast", "Saccharomyces cerevisiae", "S. cerevisiae", "baker's yeast"])
def test_yeast_is_advised_as_the_strain_that_has_its_genes(stock, name):
    stock.add(species=name).validate().only("species-not-taxid", '"559292"')


@pytest.mark.parametrize(
    ("text", "taxid"),
    [("Saccharomyces cerevisiae", "559292"), ("taxid:4932", "4932"), ("Hepatitis C virus", "3052230"), ("yeast", None)],
)
def test_what_a_fix_writes(text, taxid):
    assert organisms.certain_taxid(text) == taxid


@pytest.mark.parametrize("species", ["4932", "11103", "3052230", "4896", "511145"])
def test_a_species_with_gene_files_builds_without_asking_ncbi(stock, species):
    write_genes(stock.root / "genes", species, HUMAN)
    assert stock.add(species=species).validate("--offline").all == []
    assert (stock.build("--offline") / f"{species}_sets.tsv").exists()


def test_a_merged_id_without_gene_files_is_told_the_current_one(stock):
    stock.add(species="11103").validate("--offline").only("merged-taxon", 'Use "3052230"')


def test_the_table_marks_every_id_that_ncbi_has_merged(reference):
    dump = gzip.decompress((reference / "annotation/merged.dmp.gz").read_bytes()).decode()
    merged = dict(line.replace("|", " ").split() for line in dump.splitlines())
    table = (ROOT / "validator/genes/organisms.tsv").read_text(encoding="utf-8").splitlines()
    taxids = [line.split("\t")[0] for line in table if line[0] != "#"]
    assert [organisms.merged_into(taxid) for taxid in taxids] == [merged.get(taxid) for taxid in taxids]
    assert all(map(organisms.scientific_name, [*taxids, *organisms.STRAINS, *organisms.STRAINS.values()]))


def test_there_is_a_pause_between_requests_to_ncbi(stock, web, monkeypatch):
    taxids = [str(7777700 + n) for n in range(41)]
    stock.write("feedstock.toml", f'taxonomy_url = "{web.url}"')
    for start in (0, 20, 40):
        path = f"/taxonomy/taxon/{','.join(taxids[start : start + 20])}/dataset_report"
        web.serve(path, json.dumps({"reports": []}))
    for taxid in taxids:
        stock.add(species=taxid)
    pauses = []
    monkeypatch.setattr("time.sleep", lambda seconds: pauses.append((len(web.log), seconds)))
    stock.validate("--allow-private-hosts")
    assert (pauses, len(web.log)) == ([(1, 0.25), (2, 0.25)], 3)
