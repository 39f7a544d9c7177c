import random
import shutil

import pytest

from support.browsing import Host, Tab
from support.commands import need_program, run
from support.stock import HUMAN, Stock, gmt, write_genes, write_lines

# No request in the background, and none to any host but loopback.
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
FILLERS = [f"FILL{n}" for n in range(1500)]
# Of the fillers, 1,000 code for a protein, and then come 300 ncRNAs, 100 pseudogenes and 100 of no known type.
TYPES = ["protein-coding"] * (len(HUMAN) + 999) + ["ncRNA\tprotein-coding"] + ["ncRNA"] * 300 + ["pseudo"] * 100
SYNONYMS = ["P53\tLFS1\tSHARED", "BCL2L4\tSHARED", "RNF53\tBAX"]


# Not for the session: while Playwright runs, no other test could start an event loop.
@pytest.fixture(scope="module")
def browser():
    need_program("chromium", "chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def tab(browser):
    context = browser.new_context()
    context.set_default_timeout(30_000)
    page, errors = context.new_page(), []
    page.on("pageerror", lambda error: errors.append(error))
    yield Tab(page)
    context.close()
    assert errors == []


def build_site(folder, seed):
    """Returns a database, and its site. Its tables are large enough to be read by ranges."""
    stock, chance = Stock(folder / "stock"), random.Random(seed)
    write_genes(stock.root / "genes", "9606", HUMAN + [(name, f"7{name[4:]:0>6}", "") for name in FILLERS])
    for kind, lines in (("biotype", TYPES), ("synonyms", SYNONYMS)):
        write_lines(stock.root / f"genes/9606_{kind}.tsv.gz", lines + [""] * (len(HUMAN + FILLERS) - len(lines)))
    markers = [
        ("NAÏVE_UP_細胞_🧬", "Up in naïve cells", ["TP53", "BAX", "HLA-A", "GS1-24F4.2"]),
        ("<img src=x onerror=document.title=1>", "<script>document.title=2</script> &amp; cells", ["TP53", "LEFT"]),
        ("DAMAGE", "Apoptotic response", ["TP53", "BAX", "BRCA1", "RIGHT", "28S rRNA", "C9orf72"]),
        ("MOST", "Nearly every gene", FILLERS[:1200]),
        ("HALF", "", FILLERS[::2]),
    ]
    stock.add(gmt(markers), title="Markers <b>&</b>", maintainer="Zoë's <i>lab</i>", license="CC-BY-4.0")
    words = ["apoptosis", "größe", "細胞", "growth", "response"]
    drawn = [
        (
            f"SET_{chance.getrandbits(64):x}",
            f"{' '.join(chance.sample(words, 2))} {chance.getrandbits(160):x}",
            chance.sample([*FILLERS, "TP53", "BAX"], chance.randint(2, 60)),
        )
        for _ in range(2500)
    ]
    stock.add(gmt(drawn), title="Drawn").add_mouse().build()
    run("site", stock.out, "--out", folder / "site", "--title", "Sets of <our> lab", "--release", "v1.2", status=0)
    return stock.out, folder / "site"


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    return build_site(tmp_path_factory.mktemp("release"), seed=1)


@pytest.fixture(scope="session")
def next_release(tmp_path_factory):
    return build_site(tmp_path_factory.mktemp("next-release"), seed=2)


@pytest.fixture
def database(release):
    return release[0]


@pytest.fixture
def host(release):
    with Host(release[1]) as host:
        yield host
