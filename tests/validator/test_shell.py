"""What we print for pasting reaches the command as it was meant."""

import json
import os
import subprocess
import sys

import pytest

from validator.core import shell

COMMON = ["fc>0", "abs(log2FC)>1", "Species!=Mouse", "Crohn's cells", "a&b|c^d", "a,b", "C:\\my data\\x.csv", "#1", "β"]
ODD = ['say "hi"', "100%", "%PATH%", "ends in \\", ""]
ECHO = "import json,sys;print(json.dumps(sys.argv[1:]))"


def test_the_systems_shell_gives_each_word_back(tmp_path):
    words = COMMON + ODD + (["$HOME", "`id`", "hey!"] if os.name != "nt" else [])
    (tmp_path / "echo.py").write_text(ECHO)
    line = shell.command([sys.executable, "echo.py", *words])
    assert json.loads(subprocess.run(line, shell=True, capture_output=True, check=True).stdout) == words
    assert [path.name for path in tmp_path.iterdir()] == ["echo.py"]


@pytest.mark.parametrize("text", COMMON[:-1])
def test_a_usual_word_is_in_the_double_quotes_that_all_shells_know(text):
    assert shell.word(text) == f'"{text}"'
