"""An upgraded feedstock has the files of a new one, and its maintainers' edits."""

import gzip
import json
import runpy
import shutil
import tempfile
from pathlib import Path

import pytest

from builder.authoring import init
from builder.setup.originals import early_releases

from support.commands import run
from support.runner import Runner
from support.stock import ROOT, write

URL = "https://example.org/gesel-feedstock"
RELEASES = dict(zip(["44f0383", "8cca406"], early_releases(), strict=True))
RELEASES["404ac01"] = json.loads(gzip.decompress(Path(__file__).with_name("init_of_404ac01.json.gz").read_bytes()))
# init writes these once, and from then on they are the maintainer's.
NOT_UPGRADED = {"README.md", ".gitignore", "manifest.json", "feedstock.toml"}
RELEASE, LINKS = Path(".github/workflows/release.yml"), Path(".github/workflows/links.yml")
BRANCHES = ("[main, master]", "[main, trunk]")
needs_git = pytest.mark.skipif(not shutil.which("git"), reason="it needs git")
each_release = pytest.mark.parametrize("release", RELEASES)


def start(release, url=URL, line_end="\n"):
    for name, text in RELEASES[release].items():
        write(Path(name), text.replace(URL, url).replace("\n", line_end).encode())


def edit(path, old, new):
    assert old.encode() in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode(), 1))


def files(folder=Path()):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def new_files(url=URL):
    with tempfile.TemporaryDirectory() as folder:
        run("init", folder, "--git-url", url, status=0)
        return {name: data for name, data in files(Path(folder)).items() if name not in NOT_UPGRADED}


def test_the_stored_originals_are_what_the_first_release_wrote():
    for path in (ROOT / "tests/compatibility/v1/feedstock/.github/workflows").iterdir():
        assert RELEASES["44f0383"][f".github/workflows/{path.name}"] == path.read_text()


@each_release
def test_an_unedited_feedstock_becomes_a_new_one(release):
    start(release, "https://lab.example.org/tools")
    before = files()
    assert f"+++ {init.SETUP}" in run("upgrade", "--dry-run", status=0).out
    assert files() == before
    run("upgrade", status=0)
    assert files() == new_files("https://lab.example.org/tools")
    assert run("upgrade", status=0).out == "This feedstock is up to date.\n"


@pytest.mark.slow
@needs_git
def test_the_story_plays_on_an_upgraded_feedstock(stock, github, tmp_path):
    """The oldest, with an edit. An unedited one of any release becomes a new one, as shown above."""
    start("44f0383")
    edit(RELEASE, *BRANCHES)
    run("upgrade", status=0)
    assert BRANCHES[1] in RELEASE.read_text()
    story = runpy.run_path(str(ROOT / "tests/builder/submissions/test_submission_workflow.py"))
    story["play_life"](stock, github, Runner(github, tmp_path, root=stock.root))


@each_release
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@needs_git
def test_edits_and_line_ends_are_kept(release, line_end):
    start(release, line_end=line_end)
    edit(RELEASE, *BRANCHES)
    assert "release.yml, with your edits" in run("upgrade", status=0).out
    assert RELEASE.read_bytes().decode() == (ROOT / RELEASE).read_text().replace(*BRANCHES).replace("\n", line_end)
    assert Path(init.ATTRIBUTES).exists() == (line_end == "\n" or init.ATTRIBUTES in RELEASES[release])
    assert "up to date" in run("upgrade", status=0).out


@needs_git
def test_a_conflict_is_shown_and_changes_nothing():
    start("44f0383")
    edit(Path(init.SETUP), "pip install", "pip install --quiet")
    before = files()
    ran = run("upgrade", status=1)
    assert all(part in ran.out for part in (init.SETUP, "pip install --quiet", "uv tool install"))
    assert files() == before


@needs_git
def test_what_a_maintainer_deleted_does_not_come_back():
    start("8cca406")
    LINKS.unlink()
    RELEASE.write_bytes(RELEASE.read_bytes().partition(b"  # It starts only once")[0])
    assert "release.yml touch lines" in run("upgrade", status=1).err
    RELEASE.unlink()
    for _ in range(2):
        assert "links.yml was deleted" in run("upgrade", status=0).out
    assert not LINKS.exists()


def test_files_that_were_copied_by_hand_from_the_second_release_are_known():
    start("44f0383")
    for name in (RELEASE.as_posix(), init.SETUP, "constraints.txt"):
        write(Path(name), RELEASES["8cca406"][name].encode())
    run("upgrade", status=0)
    assert files() == new_files()


def test_a_pinned_version_must_be_replaced():
    start("8cca406", f"{URL}@v1")
    assert f"--git-url {URL}@TAG_OR_COMMIT" in run("upgrade", status=1).err
    run("upgrade", "--git-url", f"{URL}@v2", status=0)
    assert files() == new_files(f"{URL}@v2")
    assert "up to date" in run("upgrade", status=0).out


@each_release
def test_the_placeholder_must_be_replaced(release):
    placeholder = "https://example.org/OWNER/gesel-feedstock"
    start(release, placeholder)
    before = files()
    for flags in ([], ["--git-url", placeholder]):
        assert "placeholder OWNER" in run("upgrade", *flags, status=1).err
    assert files() == before
    run("upgrade", "--git-url", URL, status=0)
    assert files() == new_files()


def test_an_install_with_pip_gets_the_reader_of_r_data_too():
    url = "git://example.org/tools"
    start("404ac01")
    run("upgrade", "--git-url", url, status=0)
    assert files() == new_files(url)
    assert "up to date" in run("upgrade", status=0).out


def test_each_release_raises_the_revision():
    assert len(RELEASES) < init.REVISION


@pytest.mark.parametrize("flags", [[], ["--dry-run"], ["--git-url", f"{URL}@v1"]])
def test_a_downgrade_is_refused(flags, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(init, "REVISION", init.REVISION + 1)
        run("init", ".", "--git-url", URL, status=0)
    before = files()
    assert ("downgrade" in run("upgrade", *flags, status=1).err, files()) == (True, before)


@needs_git
def test_a_later_version_upgrades_what_this_one_wrote(monkeypatch):
    run("init", ".", "--git-url", "https://example.org/placeholder", status=0)
    edit(Path(init.SETUP), "placeholder", "tools")
    edit(RELEASE, *BRANCHES)

    def later(package):
        return {name: text + "# Later\n" for name, text in init.versioned_files(package).items()} | {"new.txt": "x"}

    monkeypatch.setattr("builder.setup.upgrade.versioned_files", later)
    run("upgrade", "--git-url", URL, status=0)
    assert RELEASE.read_text() == (ROOT / RELEASE).read_text().replace(*BRANCHES) + "# Later\n"
    assert (f'git+{URL}"\n' in Path(init.SETUP).read_text(), Path("new.txt").read_text()) == (True, "x")


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        (init.ORIGINALS, b'{"files": [1]}', "is damaged"),
        (init.ORIGINALS, b'{"revision": "new", "files": {}}', "is damaged"),
        (init.ORIGINALS, b'{"revision": 1000, "files": "in another form"}', "downgrade"),
        (LINKS, "name: x".encode("utf-16"), "not UTF-8"),
        (init.SETUP, (ROOT / init.SETUP).read_bytes(), "merge from its parent"),
    ],
    ids=["record", "revision", "newer", "encoding", "fork"],
)
def test_what_cannot_be_upgraded_is_left_alone(name, data, said):
    assert "top folder" in run("upgrade", status=1).err
    start("8cca406")
    write(Path(name), data)
    before = files()
    assert (said in run("upgrade", status=1).err, files()) == (True, before)
