"""With --offline no command makes a request, and none leaves something out in silence."""

import pytest

from support.annotation import gene_info
from support.commands import run
from support.stock import contents, gmt

FIELDS = ["--title=T", "--description=Some sets.", "--maintainer=The lab", "--source=https://example.org/paper"]
OFFLINE = ["--offline", "--allow-private-hosts"]
REFUSAL = "needs the network, but --offline was given."


def test_a_local_feedstock_works_from_start_to_end(stock):
    stock.save().write("info", gene_info([("7227", "31248", "per", "-", "FLYBASE:FBgn0003068")]))
    run("genes", "--species", "7227", "--gene-info", "info", "--out", "genes", "--offline", status=0)
    run("add", stock.write("new.gmt", gmt()), *FIELDS, "--offline", status=0)
    offline = contents(stock.build("--offline"))
    assert offline == contents(stock.build())
    run("export", "emblcd", stock.out, "--species", "9606", "--out", "index", "--offline", status=0)
    assert "LARGE" in run("query", "index", "--gene", "GENE1", "--offline", status=0).out


@pytest.mark.parametrize("flags", [[], ["--species", "9606"], ["--view", "both.nal"]])
def test_a_build_never_leaves_out_a_remote_collection(stock, web, flags):
    before = contents(stock.add(name="near").build())
    stock.add(url=web.serve("/far.gmt", gmt()), name="far", title="Far away")
    stock.write("both.nal", "TITLE Both\nDBLIST near far\n")
    ran = run("build", "--out", stock.out, *OFFLINE, *flags, status=1)
    assert f'Downloading "Far away" {REFUSAL}' in ran.err
    assert (ran.out, web.log, contents(stock.out)) == ("", [], before)


@pytest.mark.parametrize("flags", [["--species", "10090"], ["--view", "near.nal"]])
def test_a_build_may_ask_for_only_what_is_local(stock, web, flags):
    stock.add("M\tmouse genes\tTrp53\tGene1\n", species="10090", name="near").add(url=web.serve("/far.gmt", gmt()))
    stock.write("near.nal", "TITLE Near\nDBLIST near\n")
    assert "Built 1 set" in run("build", "--out", stock.out, *OFFLINE, *flags, status=0).out
    assert web.log == []


@pytest.mark.parametrize(
    "command",
    [
        "build --out out --genes URL --allow-private-hosts",
        "add URL --allow-private-hosts",
        "add sets.gmt --genes URL --allow-private-hosts",
        "genes --species 9606 --gene-info URL --out out --allow-private-hosts",
        "genes --species 9606 --gene-info sets.gmt --gene2ensembl URL --out out --allow-private-hosts",
        "genes --species 9606 --ensembl URL --out out --allow-private-hosts",
        "export emblcd database --species 9606 --out out --genes URL --allow-private-hosts",
        "query URL --text large",
        "query database --gene TP53 --genes URL",
    ],
)
def test_a_link_is_refused(stock, web, command):
    run("build", stock.add().manifest, "--out", "database", status=0)
    url, before = web.serve("/file", gmt()), stock.manifest.read_bytes()
    ran = run(*command.replace("URL", url).split(), "--offline", status=1)
    assert f'"{url}" {REFUSAL}' in ran.err
    assert (web.log, stock.manifest.read_bytes(), (stock.root / "out").exists()) == ([], before, False)


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        ("links", ""),
        ("links", "--repo lab/stock"),
        ("publish", "genes --repo lab/stock --dry-run"),
        ("bot check", "--repo lab/stock --pr 1 --out report.json"),
        ("bot comment", "--repo lab/stock --pr 1 --report report.json"),
    ],
)
def test_a_command_that_needs_the_network_says_so(stock, web, monkeypatch, command, flags):
    monkeypatch.setenv("GITHUB_API_URL", web.serve("/api", ""))
    monkeypatch.setenv("GITHUB_TOKEN", "for-a-test")
    report = stock.add(url=web.serve("/far.gmt", gmt())).write("report.json", "earlier")
    assert f"feedstock {command} {REFUSAL}" in run(*command.split(), *flags.split(), "--offline", status=1).err
    assert (web.log, report.read_text()) == ([], "earlier")
