import json

import pytest

from validator.core.settings import Limits
from validator.io.folder import LocalFolder
from validator.manifest.editor import Editor
from validator.manifest.manifest import Manifest

ENTRIES = [{"id": "x", "title": f"Naïve 🧬 ], {number}", "url": "a.gmt"} for number in range(3)]


@pytest.mark.parametrize("indent", [None, 1, "\t"])
@pytest.mark.parametrize(
    ("encoding", "newline"),
    [("utf-8", "\n"), ("utf-8", "\r"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n")],
)
def test_edits_keep_every_other_byte(tmp_path, indent, encoding, newline):
    def written(entries):
        text = json.dumps(entries, indent=indent, ensure_ascii=False, separators=("," if indent else ", ", " : "))
        return f" {text}\n\n".replace("\n", newline).encode(encoding)

    editor = Editor(Limits())
    manifest = Manifest.from_bytes("manifest.json", written(ENTRIES), LocalFolder(tmp_path), Limits())
    for at, old in enumerate(ENTRIES):
        before, after = ENTRIES[:at], ENTRIES[at + 1 :]
        assert editor.remove(manifest, at).data == written(before + after)
        for new in (old, old | {"url": 'é"', "name": "n", "has_descriptions": False}, {"title": old["title"]}):
            assert editor.replace(manifest, at, new).data == written([*before, new, *after])
    for _ in ENTRIES:
        manifest = editor.remove(manifest, 0)
    assert manifest.data == written([])
