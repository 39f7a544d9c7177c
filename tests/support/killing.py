"""Runs a command in a copy of this process, and kills it before one of its writes."""

import itertools
import os
import shutil
import signal
import sys
from pathlib import Path

from support.commands import run
from support.stock import write

WRITING = {"os.rename", "os.remove", "os.mkdir", "os.rmdir", "os.chmod"}


def state():
    """Every file that git would see."""
    paths = (path for path in Path().rglob("*") if path.is_file() and path.parts[0] != ".feedstock-change")
    return {path: path.read_bytes() for path in paths}


def restore(files):
    for path in Path().iterdir():
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    for path, data in files.items():
        write(path, data)


def start(arguments, killed_at=None):
    """Runs a command in a copy of this process, which is killed just before one of its writes."""
    if child := os.fork():
        return child
    writes, here = itertools.count(), os.getcwd()

    def before(event, details):
        is_writing = event in WRITING or (event == "open" and details[2] & (os.O_WRONLY | os.O_RDWR))
        if is_writing and os.path.abspath(str(details[0])).startswith(here) and next(writes) == killed_at:
            os.kill(os.getpid(), signal.SIGKILL)

    status = 99
    try:
        sys.addaudithook(before)
        status = run(*arguments).status
    finally:
        os._exit(status)


def status_of(child):
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
