"""Suggestions on entry files, which are new from their first line to their last."""

import json

from support.commands import git
from support.pulls import commit, start_repository
from support.stock import entry, gmt

RIGHT = entry(title="Ünï ``` @all", url=None)
TEXT = json.dumps(RIGHT, indent=2, ensure_ascii=False)
FAULTY = {
    "one line": json.dumps(RIGHT | {"species": "human", "id": "Symbol"}, ensure_ascii=False),
    "Windows": "\ufeff" + TEXT.replace('"9606"', "9606").replace("\n", "\r\n"),
    "trailing comma": TEXT.removesuffix("\n}") + ",\n}",
    "misspelt": TEXT.replace('"title"', '"titel"'),
}


def test_suggestions_mend_several_entry_files_at_once(stock, github, bot):
    stock.use_entry_files().add_file("old")
    github.repository, base = stock.root, start_repository(stock.root)
    git(stock.root, "checkout", "--quiet", "--detach")
    for name, text in FAULTY.items():
        stock.write(f"collections/{name}.gmt", gmt())
        stock.write(f"collections/{name}.json", text.replace("@all", f"@all {name}").encode())
    pull = github.open_pull(commit(stock.root), base)
    git(stock.root, "checkout", "--quiet", "main")
    bot(pull)
    github.apply_suggestions(pull)
    body = bot(pull)
    assert ("✅ Passed" in body, github.review_comments) == (True, [])
    for name in FAULTY:
        text = git(stock.root, "show", f"{pull['head']['sha']}:collections/{name}.json")
        assert json.loads(text.lstrip("\ufeff")) == RIGHT | {"title": f"{RIGHT['title']} {name}"}
