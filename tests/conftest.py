import os
import runpy
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

pytest.register_assert_rewrite("support")

import support.fake_github.history  # noqa: E402, F401
from support.commands import run  # noqa: E402
from support.fake_github import FakeGitHub  # noqa: E402
from support.stock import ROOT, Stock  # noqa: E402
from support.web import Web  # noqa: E402

OFFLINE = Path(__file__).parent / "support" / "offline"
NO_CORPUS = "the reference corpus is absent: set FEEDSTOCK_REFERENCE to its folder"

runpy.run_path(str(OFFLINE / "sitecustomize.py"))
settings.register_profile(
    "quick", max_examples=40, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.register_profile("long", settings.get_profile("quick"), max_examples=5000, derandomize=False)
settings.load_profile("quick")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("FEEDSTOCK_NO_SKIPS"):
        reason = str(report.longrepr[-1])
        if not (NO_CORPUS in reason and os.environ.get("FEEDSTOCK_CORPUS_OPTIONAL")):
            report.outcome, report.longrepr = "failed", f"No test may be skipped here. {reason}"
    return report


@pytest.fixture(scope="session", autouse=True)
def _own_environment():
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith(("GITHUB_", "FEEDSTOCK_TRACEBACK", "FEEDSTOCK_RELEASES")) or name.lower().endswith(
                "_proxy"
            ):
                patch.delenv(name)
        # Otherwise each command that a test starts would compile all of its libraries again.
        patch.delenv("PYTHONDONTWRITEBYTECODE", raising=False)
        patch.setenv("PYTHONPATH", str(OFFLINE))
        patch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
        patch.setattr("validator.io.http_client.FIRST_PAUSE_SECONDS", 0.001)
        # Otherwise a slow machine adds lines of progress to the output that a test compares.
        patch.setattr("validator.cli.progress_display._LOG_SECONDS", 3600)
        yield


@pytest.fixture(scope="session", autouse=sys.platform == "win32")
def _skip_without_links(tmp_path_factory):
    """Windows lets only some users make symbolic links. For others, a test that makes one skips."""
    link = tmp_path_factory.mktemp("links") / "link"
    with suppress(OSError):
        link.symlink_to("target")

    def skip(path, *_, **__):
        # pytest itself makes a link to its current temporary folder, and does well without it.
        if not path.name.endswith("current"):
            pytest.skip("it needs symbolic links")

    with pytest.MonkeyPatch.context() as patch:
        if not link.is_symlink():
            patch.setattr(Path, "symlink_to", skip)
        yield


@pytest.fixture(autouse=True)
def _own_folders(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def stock(tmp_path, monkeypatch):
    """A feedstock with gene files and no entry yet. It is the current folder."""
    stock = Stock(tmp_path / "stock")
    monkeypatch.chdir(stock.root)
    return stock


@pytest.fixture
def web():
    with Web() as server:
        yield server


@pytest.fixture
def pauses(monkeypatch):
    """The waits between tries at GitHub, which are noted and not sat out."""
    noted = []
    monkeypatch.setattr("validator.io.github.sleep", noted.append)
    return noted


@pytest.fixture
def github(monkeypatch, pauses):
    with FakeGitHub() as fake:
        for name, value in fake.environment.items():
            monkeypatch.setenv(name, value)
        yield fake
    assert fake.complaints == []


@pytest.fixture(scope="session")
def reference():
    """Real data that is too large, or not ours, to keep in the repository."""
    folder = Path(os.environ.get("FEEDSTOCK_REFERENCE", ROOT.parent / "shared"))
    if not (folder / "corpus").is_dir():
        pytest.skip(NO_CORPUS)
    return folder


@pytest.fixture(scope="session")
def corpus_database(reference, tmp_path_factory):
    out = tmp_path_factory.mktemp("corpus") / "database"
    run("build", reference / "corpus/manifest.json", "--out", out, status=0)
    return out
