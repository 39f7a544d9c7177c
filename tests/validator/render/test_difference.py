from validator.core.difference import Difference
from validator.render.difference import as_markdown, as_text

RECORD = {
    "title": "@all <b>",
    "species": "9606",
    "change": "changed",
    "causes": ["source"],
    "sets_added": ["C"],
    "sets_removed": ["B"],
    "sets_changed": [{"name": "A", "gained": ["MYC"], "lost": []}, {"name": "D", "gained": [], "lost": ["BAX"]}],
}


def test_lost_genes_come_first_and_optional_keys_are_left_out():
    difference = Difference.model_validate({"collections": [RECORD]})
    assert as_text(difference).splitlines()[1:] == [
        '  - Removed: "B"',
        '  - Added: "C"',
        '  - "D" lost "BAX"',
        '  - "A" gained "MYC"',
    ]
    assert difference.as_dict() == {"collections": [RECORD]}


def test_markdown_keeps_text_harmless_and_fits_its_room():
    text = as_markdown(Difference.model_validate({"collections": [RECORD] * 50}), 1000)
    assert text.startswith('- `"@all <b>"`, ')
    assert (len(text) < 1100, text.endswith("more collections.")) == (True, True)
