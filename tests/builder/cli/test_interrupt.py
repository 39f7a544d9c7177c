"""The first Ctrl-C stops a real process whose workers would never finish."""

import signal
import subprocess
import sys
import threading
from contextlib import contextmanager

import pytest

from support.commands import unix_only
from support.web import silent

pytestmark = unix_only

# Only a process that hangs ever meets this.
GIVE_UP_SECONDS = 120
ENDLESS_BUILD = """
import threading
from builder.cli import main as cli
from builder.database import species_files as database

def endless(*_):
    print("encoding", flush=True)
    threading.Event().wait()

database.tokenise = endless
cli.feedstock()
"""


@contextmanager
def started(*arguments):
    """Runs Python with Ctrl-C enabled, which a shell turns off for jobs in the background."""
    with subprocess.Popen(
        [sys.executable, *map(str, arguments)],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def assert_stops(process):
    process.send_signal(signal.SIGINT)
    _, errors = process.communicate(timeout=GIVE_UP_SECONDS)
    assert (process.returncode, errors.split()[-1]) == (130, "Stopped.")


@pytest.mark.parametrize("command", [["validate"], ["build", "--out", "../out"]])
def test_during_a_stalled_download(stock, web, command):
    asked = threading.Event()

    def stall(exchange):
        asked.set()
        silent(exchange)

    stock.add(url=web.serve("/slow.gmt", stall)).limit(stall_seconds=86_400, download_seconds=86_400)
    with started("-m", "builder", *command, "manifest.json", "--allow-private-hosts") as process:
        assert asked.wait(GIVE_UP_SECONDS)
        assert_stops(process)


def test_while_a_database_is_written_and_nothing_is_left(stock):
    with started("-c", ENDLESS_BUILD, "build", stock.add().manifest, "--out", stock.out) as process:
        assert any("encoding" in line for line in process.stdout)
        assert_stops(process)
    assert list(stock.out.parent.glob(f"*{stock.out.name}*")) == []
