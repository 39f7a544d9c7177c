"""The work for each finding does not grow with the feedstock. Nothing here is timed."""

import difflib
import json
import os
import shutil

import pytest

from builder.query.asked_genes import AskedGenes, Respelling, combined
from validator.core.location import Location
from validator.core.quoting import MOST_SUGGESTIONS
from validator.manifest.document import Document

from support.stock import entry, gmt


@pytest.fixture
def searches(monkeypatch):
    """The words for which a like one was searched among some."""
    words, search = [], difflib.get_close_matches

    def counted(word, choices, *rest):
        if choices:
            words.append(word)
        return search(word, choices, *rest)

    monkeypatch.setattr(difflib, "get_close_matches", counted)
    return words


def with_missing_files(stock, size):
    for number in range(size):
        stock.write(f"sets{number}.gmt", gmt())
        stock.entries.append(entry(title=f"Markers {number}", url=f"sets{number}.gmt.gz"))
    return stock.save()


def test_only_the_first_missing_files_search_the_folder(stock, searches):
    found = with_missing_files(stock, 40).validate()
    assert found.rules() == ["file-not-found"] * 40
    hints = [finding["hint"] for finding in found.all]
    assert all(hints[n].startswith(f'Did you mean "sets{n}.gmt"?') for n in range(MOST_SUGGESTIONS))
    assert all("from the manifest's folder" in hint for hint in hints[MOST_SUGGESTIONS:])
    assert len(searches) == MOST_SUGGESTIONS


def test_missing_files_that_the_base_lacks_too_are_not_searched_for(stock, searches, tmp_path):
    base = shutil.copytree(with_missing_files(stock, 40).root, tmp_path / "base")
    stock.add(url="new.gmt", data=gmt(), title="New")
    assert stock.validate("--base", base / "manifest.json").rules() == []
    assert searches == []


def test_a_place_in_a_long_line_copies_only_its_excerpt():
    copied = []

    class Text(str):
        def __getitem__(self, part):
            copied.append(len(piece := super().__getitem__(part)))
            return piece

    line = json.dumps(list(range(5000)))
    location = Document(Text(f"\n{line}\n")).location(20_001)
    assert location == Location(2, 20_001, f"…{line[19_971:20_091]}…")
    assert sum(copied) == 120


@pytest.mark.parametrize(
    ("length", "column", "excerpt"),
    [(120, 1, "x" * 120), (121, 90, "x" * 120 + "…"), (181, 91, "…" + "x" * 120), (91, 92, "…" + "x" * 29), (0, 1, "")],
)
def test_an_excerpt_stays_within_its_line(length, column, excerpt):
    assert Document(f"above\n{'x' * length}\nbelow").location(5 + column) == Location(2, column, excerpt)


def test_the_gene_folder_is_listed_once_for_all_species(stock, monkeypatch, tmp_path):
    base = shutil.copytree(stock.add().add_mouse().root, tmp_path / "base")
    listed, list_folder = [], os.listdir
    monkeypatch.setattr(os, "listdir", lambda path: listed.append(str(path)) or list_folder(path))
    assert stock.add().validate("--base", base / "manifest.json").rules() == []
    assert len([path for path in listed if path.endswith("genes")]) == 2


def test_only_the_first_unknown_names_of_a_view_are_searched_for(stock, searches):
    view = stock.add().write("all.nal", "DBLIST " + " ".join(f"sets{n}" for n in range(40)))
    found = stock.validate("--view", view)
    assert found.rules() == ["unknown-view-member"] * 40
    assert found.all[0]["hint"] == 'Did you mean "sets"?'
    assert len(searches) == MOST_SUGGESTIONS


def test_respellings_in_a_query_are_not_compared_in_pairs(monkeypatch):
    compared = []
    monkeypatch.setattr(Respelling, "__eq__", lambda one, other: compared.append(one) or vars(one) == vars(other))
    texts = [f"'GENE{number}'" for number in range(100)]
    asked = combined([AskedGenes([text[1:-1]], [text[1:-1]]).said_of(text) for text in texts * 2])
    assert [one.text for one in asked.respellings] == texts
    assert len(compared) <= 200
