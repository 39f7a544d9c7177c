"""What the comment says of a changed collection's sets."""

import hashlib

import pytest

from support.pulls import commit
from support.stock import MANY, gmt

OLD = gmt([("SAME", "a", ["TP53", "BAX"]), ("GONE", "b", ["BAX"]), ("EDITED", "c", MANY[:3])])
NEW = gmt([("EDITED", "d", MANY[1:5]), ("SAME", "a", ["BAX", "TP53"]), ("@new", "e", ["TP53"])])
COMPARED = """
  - 1 set added: `"@new"`
  - 1 set removed: `"GONE"`
  - 1 set changed: `"EDITED"` (2 genes gained, 1 gene lost and another description)
  - 1 set unchanged
"""


def pin(text):
    return hashlib.sha256(text.encode()).hexdigest()


@pytest.fixture
def comment_on(stock, propose, bot):
    """Merges an entry, then proposes other fields and files for it."""

    def changed(before, after, files=None):
        stock.write("ours.gmt", OLD)
        stock.entries[0] |= {"url": "ours.gmt"} | before
        base = commit(stock.save().root)
        stock.entries[0] |= after
        for name, text in (files or {}).items():
            stock.write(name, text)
        stock.save()
        pull = propose()
        pull["base"]["sha"] = base
        return bot(pull, "--allow-private-hosts")

    return changed


@pytest.mark.parametrize("after", [{}, {"title": "Renamed"}, {"url": "moved.gmt"}])
def test_a_committed_file_is_compared_with_the_bases(comment_on, after):
    assert COMPARED in comment_on({}, after, {after.get("url", "ours.gmt"): NEW})


def test_a_new_link_is_compared_with_the_old_one(comment_on, web):
    old, new = web.serve("/1.gmt", OLD), web.serve("/2.gmt", NEW)
    assert COMPARED in comment_on({"url": old, "sha256": pin(OLD)}, {"url": new, "sha256": pin(NEW)})


def test_a_new_title_changes_no_set(comment_on):
    assert "No set is added, removed or changed." in comment_on({}, {"title": "Renamed"})


@pytest.mark.parametrize(
    ("before", "reason"),
    [
        ({"url": "/dead.gmt"}, "404"),
        ({"url": "/new.gmt"}, "at the same link"),
        ({"url": "/new.gmt", "sha256": pin(OLD)}, "no longer gives the file that was pinned"),
        ({"url": "/new.gmt", "id": "Symbol"}, "was faulty"),
    ],
)
def test_an_old_version_that_cannot_be_had_is_said_so_and_fails_nothing(comment_on, web, before, reason):
    after = {"url": web.serve("/new.gmt", NEW), "sha256": pin(NEW), "id": "symbol"}
    body = comment_on(before | {"url": web.url + before["url"]}, after)
    (line,) = [line for line in body.splitlines() if "The old version cannot be had" in line]
    assert (reason in line, "✅ Passed" in body, "unchanged" in body) == (True, True, False)


def test_thousands_of_changed_sets_are_counted_and_a_few_named(comment_on):
    body = comment_on({}, {}, {"ours.gmt": gmt([(f"{n}{'🧬' * 200}", "a", ["TP53"]) for n in range(3000)])})
    assert ("3,000 sets added: " in body, " and 2,980 more" in body, "3 sets removed" in body) == (True, True, True)
