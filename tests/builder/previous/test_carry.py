"""A dead link stops no release."""

import gzip
import hashlib
import json
import shutil
from pathlib import Path

import pytest

import builder
from builder.database.provenance import reader_sha256

from support.commands import run
from support.fake_github import FAULTS, Refusal
from support.pulls import commit, start_repository
from support.runner import Runner
from support.stock import HUMAN, ROOT, SETS, built_sets, contents, gmt, in_order, write, write_genes
from support.web import redirect

PRIVATE = "--allow-private-hosts"
PIN = hashlib.sha256(gmt().encode()).hexdigest()


def carry(stock, previous=None, status=0):
    """With --no-cache, even a pinned link is tried."""
    flags = ["--out", stock.out, "--previous", previous or stock.out, PRIVATE, "--no-cache"]
    return " ".join(run("build", stock.manifest, *flags, status=status).text.split())


def data_of(folder):
    return contents(folder, but=["provenance.json"])


def linked(stock, species="9606"):
    return next(c for c in stock.provenance()["species"][species]["collections"] if c["url"].startswith("http"))


@pytest.fixture
def lapsed(stock, web):
    """A feedstock that was built while its second entry's link still worked."""
    stock.add("FIRST\tlocal\tBAX\n").add(url=web.serve("/a.gmt", gmt()), title="Linked").build(PRIVATE)
    web.serve("/a.gmt", 404)
    return stock


@pytest.mark.parametrize(
    ("answer", "pin", "reason"),
    [
        (404, None, "url-not-found"),
        (403, PIN, "url-forbidden"),
        (503, None, "url-unreachable"),
        (redirect("/a.gmt"), None, "limit-exceeded"),
        ("<html>For sale</html>", None, "not-a-gmt"),
        ("This domain is for sale.\n", None, None),
        ('{"error": "gone"}', None, None),
        ("", None, "no-sets"),
        (gzip.compress(gmt().encode())[:-20], None, "damaged-archive"),
        ("OTHER\tsets\tTP53\n", PIN.upper(), "sha256-mismatch"),
    ],
    ids=lambda value: str(value)[:12] if isinstance(value, str | int) else "",
)
def test_a_failed_link_is_carried_over(stock, web, answer, pin, reason):
    before = data_of(stock.add(url=web.serve("/a.gmt", gmt()), sha256=pin).add().build(PRIVATE))
    record = linked(stock)
    web.serve("/a.gmt", answer)
    run("build", "--out", stock.out, PRIVATE, status=1)
    assert '"Markers" is carried over from the previous release' in carry(stock)
    assert data_of(stock.out) == before
    now = linked(stock)
    assert reason in (now.pop("carried")["reason"], None)
    assert now == record


def test_a_working_link_is_read_and_its_faults_are_not_hidden(lapsed, web):
    web.serve("/a.gmt", "NEW\tnew\tNOGENE\tNOGENE2\n")
    assert "carried" not in carry(lapsed, status=1)
    web.serve("/a.gmt", gmt() * 50)
    assert "carried" not in carry(lapsed.limit(download_bytes=1000), status=1)
    web.serve("/a.gmt", "NEW\tnew\tTP53\n")
    assert "carried" not in carry(lapsed)
    assert built_sets(lapsed.out)[1:] == [("NEW", "new", ["TP53"])]


def test_a_missing_local_file_is_not_carried_over(lapsed):
    Path("sets.gmt").unlink()
    assert "file-not-found" in carry(lapsed, status=1)


CHANGES = {"title": "New", "description": "Other.", "maintainer": "Others", "source": "Elsewhere", "id": "entrez"}
CHANGES |= {"species": "10090", "sha256": "a" * 64, "has_descriptions": False}


def as_first_written(folder):
    """Takes the keys out of a provenance that the first version did not write."""
    provenance = json.loads((folder / "provenance.json").read_bytes())
    stored = json.loads((ROOT / "tests/compatibility/v1/database/provenance.json").read_bytes())
    keys = stored["species"]["9606"]["collections"][0].keys()
    human = provenance["species"]["9606"]
    human["collections"] = [{key: record[key] for key in keys} for record in human["collections"]]
    write(folder / "provenance.json", json.dumps({key: provenance[key] for key in stored}))


@pytest.mark.parametrize("first_version", [False, True])
def test_a_new_or_changed_entry_still_fails(lapsed, web, first_version):
    changes = CHANGES | {"url": f"{web.url}/b.gmt"}
    if first_version:
        as_first_written(lapsed.out)
    else:
        changes |= {"name": "other", "encoding": "utf-8"}
    entry, before = lapsed.entries[1], contents(lapsed.out)
    for field, value in changes.items():
        lapsed.entries[1] = entry | {field: value}
        said = carry(lapsed.save(), status=1)
        assert "url-not-found" in said
        assert ("No previous release holds" if field in ("title", "species") else f'differs in "{field}"') in said
    assert contents(lapsed.out) == before


@pytest.mark.parametrize("first_version", [False, True])
def test_an_entry_may_move_into_an_entry_file(lapsed, first_version):
    if first_version:
        as_first_written(lapsed.out)
    entry = lapsed.entries.pop()
    lapsed.save().write("feedstock.toml", 'entries = "collections"')
    lapsed.write("collections/linked.json", json.dumps(entry | {"source": "Elsewhere"}))
    assert 'differs in "source"' in carry(lapsed, status=1)
    lapsed.write("collections/linked.json", json.dumps(entry))
    assert "collections/linked.json" in carry(lapsed)
    assert built_sets(lapsed.out)[1:] == in_order(SETS)


def test_a_release_of_the_first_version_is_carried_from(web):
    stored = shutil.copytree(ROOT / "tests/compatibility/v1", "v1")
    # The stored entries are local files. This makes them links, in the manifest and in its record.
    for name in ("feedstock/manifest.json", "database/provenance.json"):
        path = Path(stored, name)
        path.write_text(path.read_text().replace('"collections/', f'"{web.url}/'))
    built = builder.build("v1/feedstock/manifest.json", "out", previous=Path("v1/database"), allow_private_hosts=True)
    assert [finding.rule for finding in built.report.findings] == ["carried-over"] * 3
    assert built_sets(Path("out")) == built_sets(Path("v1/database"))


def test_it_is_carried_release_after_release_while_others_come_and_go(lapsed, web):
    for change in (
        lambda: lapsed.add("LAST\tlocal\tTP53\n", url="last.gmt"),
        lapsed.entries.reverse,
        lapsed.entries.pop,
    ):
        change()
        carry(lapsed.save())
    assert (built_sets(lapsed.out)[1:], linked(lapsed)["entry"]) == (in_order(SETS), 1)
    web.serve("/a.gmt", gmt())
    carry(lapsed)
    assert "carried" not in linked(lapsed)


def test_other_gene_files_give_what_the_source_would(lapsed, web):
    write_genes(lapsed.root / "genes", "9606", [("NEW1", "42", ""), *reversed(HUMAN)])
    carry(lapsed)
    carried = data_of(lapsed.out)
    web.serve("/a.gmt", gmt())
    assert carried == data_of(lapsed.build(PRIVATE))


def test_lost_genes_are_reported_in_every_release_until_they_come_back(lapsed):
    def without(*symbols):
        write_genes(lapsed.root / "genes", "9606", [gene for gene in HUMAN if gene[0] not in symbols])
        return lapsed

    assert 'lacks 1 gene of its source, in 1 membership: "TP53"' in carry(without("TP53"))
    for _ in range(2):
        assert 'lacks 2 genes of its source, in 2 memberships: "GENE1" and "TP53"' in carry(without("TP53", "GENE1"))
        assert built_sets(lapsed.out)[1][2] == ["BAX", "HLA-A"]
    assert "That leaves 93%" in carry(without("TP53", "GENE1", "GENE2"), status=1)
    assert "lacks" not in carry(without())
    assert (built_sets(lapsed.out)[1:], linked(lapsed)["carried"]["changed_genes"]) == (in_order(SETS), [])


@pytest.mark.parametrize("stem", ["collections", "sets", "set2gene", "entrez", "ensembl", "symbol"])
def test_a_file_that_differs_from_its_checksum_is_refused(lapsed, stem):
    path = lapsed.out / f"9606_{stem}.tsv.gz"
    write(path, gzip.compress(gzip.decompress(path.read_bytes()).replace(b"1", b"2")))
    assert f'"{path.name}" does not match its checksum' in carry(lapsed, status=1)
    path.unlink()
    assert f'There is no "{path.name}"' in carry(lapsed, status=1)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text[:100],
        lambda text: "[]",
        lambda text: text.replace('"sets": 2', '"sets": 3'),
        lambda text: text.replace('"sets": 2', '"sets": null'),
        lambda text: text.replace('"Linked"', '"Other"').replace('"Markers"', '"Linked"'),
    ],
)
def test_a_damaged_provenance_is_refused(lapsed, spoil):
    copy = shutil.copytree(lapsed.out, lapsed.root / "copy")
    write(copy / "provenance.json", spoil((copy / "provenance.json").read_text()))
    assert "previous release is damaged" in carry(lapsed, copy, status=1)


def test_a_view_is_never_carried_from_or_to(lapsed, web):
    web.serve("/a.gmt", gmt(), 404)
    lapsed.write("part.nal", "DBLIST a\nLAST_OID 1")
    assert "is a view" in carry(lapsed, lapsed.build("--view", "part.nal", PRIVATE), status=1)
    assert "Leave out" in run("build", "--out", "x", "--view", "part.nal", "--previous", lapsed.out, status=1).err


def test_previous_may_be_a_url_and_is_asked_only_when_needed(lapsed, web):
    assert "no folder" in carry(lapsed, "nowhere", status=1)
    url = web.serve_folder(lapsed.out, "/releases/download/indices-v1.2.3")
    assert 'from the release "indices-v1.2.3"' in carry(lapsed, url)
    web.serve("/a.gmt", gmt())
    web.log.clear()
    carry(lapsed, url)
    assert [path for _, path, _ in web.log] == ["/a.gmt"]


def test_the_provenance_records_all_that_decides_a_collections_sets(lapsed, tmp_path, monkeypatch):
    assert linked(lapsed)["fields"] == lapsed.entries[1]
    copy = shutil.copytree(ROOT / "validator", tmp_path / "copy", ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr("validator.__file__", str(copy / "__init__.py"))
    assert lapsed.provenance()["reader_sha256"] == reader_sha256()
    write(copy / "gmt/reader.py", "# Another reader")
    assert lapsed.provenance()["reader_sha256"] != reader_sha256()


# From GitHub


@pytest.fixture
def releases(github, monkeypatch):
    """The URL that stands for the newest release."""
    monkeypatch.setenv("GITHUB_SERVER_URL", github.api.url)
    return f"{github.html}/releases"


def test_before_the_first_release_nothing_is_carried(lapsed, github, releases):
    github.add_release("genes-v1.0.0")
    assert "No previous release holds" in carry(lapsed, releases, status=1)


def test_a_private_repositorys_token_goes_only_to_the_api(lapsed, github, releases, monkeypatch):
    run("publish", lapsed.out, status=0)
    respond, tokens_elsewhere = github.api.respond, []

    def private(exchange):
        is_allowed = "Authorization" in exchange.headers and exchange.path.startswith("/repos/")
        return respond(exchange) if is_allowed else exchange.send(404, "{}")

    def storage(exchange):
        tokens_elsewhere.append(exchange.headers.get("Authorization"))
        return respond(exchange)

    github.api.respond, github.uploads.respond = private, storage
    assert 'from the release "indices-v0.1.0"' in carry(lapsed, releases)
    assert set(tokens_elsewhere) == {None}
    monkeypatch.delenv("GITHUB_TOKEN")
    assert "GitHub refused" in carry(lapsed, releases, status=3)


@pytest.mark.parametrize("fault", [*FAULTS, Refusal(403, "You have exceeded a secondary rate limit.")], ids=str)
@pytest.mark.slow
def test_a_fault_at_any_request_changes_nothing(lapsed, github, releases, pauses, fault):
    run("publish", lapsed.out, status=0)
    github.requests.clear()
    carry(lapsed, releases)
    expected = contents(lapsed.out)
    for faulty in range(len(github.requests)):
        github.requests.clear()
        pauses.clear()
        github.fault = lambda n, *_, at=faulty: fault if n == at else None
        carry(lapsed, releases)
        assert (contents(lapsed.out), len(pauses)) == (expected, 1)


def test_an_outage_or_a_spoilt_download_is_not_taken_for_no_release(lapsed, github, releases):
    run("publish", lapsed.out, status=0)
    (key,) = [asset["id"] for asset in github.assets if asset["name"] == "provenance.json"]
    github.blobs[key] = github.blobs[key].replace(b"The lab", b"The Lab")
    assert "does not match GitHub's checksum" in carry(lapsed, releases, status=1)
    github.fault = lambda *_: "502 before"
    assert "GitHub failed" in carry(lapsed, releases, status=3)


@pytest.mark.parametrize("field", ["url", "sha256"])
def test_a_new_link_or_pin_is_released_so_that_it_can_be_carried(lapsed, web, github, releases, field):
    run("publish", lapsed.out, status=0)
    web.serve("/a.gmt", gmt())
    lapsed.entries[1][field] = {"url": web.serve("/b.gmt", gmt()), "sha256": PIN}[field]
    assert "Published" in run("publish", lapsed.save().build(PRIVATE), status=0).out
    web.routes.clear()
    assert 'from the release "indices-v0.1.1"' in carry(lapsed, releases)
    assert "No new release" in run("publish", lapsed.out, status=0).out


def test_the_release_workflow_carries_over_and_says_so(lapsed, web, github, tmp_path):
    web.serve("/a.gmt", gmt())
    run("publish", lapsed.build(PRIVATE), status=0)
    web.routes.clear()
    github.add_release("genes-v9.0.0")
    github.repository = lapsed.add_mouse().root
    write_genes(lapsed.root / "genes", "9606", HUMAN[1:])
    start_repository(lapsed.root)
    runner = Runner(github, tmp_path)
    statuses = runner.play("release", commit(lapsed.root))
    assert statuses == {"plan": 0, "build 9606": 0, "build 10090": 0, "publish": 0}, runner.log
    carried = github.releases[-1]["body"].partition("## Carried over")[2]
    assert '- `"Linked"`, species `9606`' in carried
    assert "Last read for `indices-v0.1.0`. With this release's gene files it lacks 1 gene" in carried
    for name, data in github.published_with["indices-v0.1.1"].items():
        write(tmp_path / "released" / name, data)
    assert built_sets(tmp_path / "released")[1] == ("NAÏVE_UP", "Up in naïve cells", ["BAX", "HLA-A"])
