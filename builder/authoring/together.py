"""Writes several collections' files and entries: all of them, or none."""

from contextlib import ExitStack
from pathlib import Path

from builder.authoring.staging import written_beside
from validator.manifest.editor import Editor
from validator.manifest.edits import delete_file, replace_file
from validator.manifest.manifest import Manifest


def write_together(
    editor: Editor, old: Manifest, new: Manifest, files: dict[Path, bytes]
) -> list[str]:
    """Writes `files`, and the entries that `new` adds or changes. Returns what was written.

    If any step fails, those before it are undone.
    """
    with ExitStack() as temporaries, ExitStack() as undo:
        # All that needs room on the disk comes first, so that the rest is only renaming.
        fresh, spare = {}, {}
        for target, data in files.items():
            fresh[target] = temporaries.enter_context(written_beside(target, data))
            if target.exists():
                copy = written_beside(target.with_name(f"{target.name}.old"), target.read_bytes())
                spare[target] = temporaries.enter_context(copy)
        undo.callback(_restore_entries, old, new)
        written = editor.save(old, new)
        for target, temporary in fresh.items():
            undo.callback(_restore_file, target, temporary, spare.get(target))
            temporary.replace(target)
        undo.pop_all()
    return written + [target.as_posix() for target in files]


def _restore_file(target: Path, temporary: Path, spare: Path | None) -> None:
    was_replaced = not temporary.exists()
    if was_replaced and spare:
        spare.replace(target)
    elif was_replaced:
        target.unlink()


def _restore_entries(old: Manifest, new: Manifest) -> None:
    """Takes back those of the files with entries that were written, and leaves the others."""
    before = old.files
    for name, data in new.files.items():
        path = Path(name)
        if before.get(name) == data or not path.is_file() or path.read_bytes() != data:
            continue
        if name in before:
            replace_file(path, data, before[name])
        else:
            delete_file(path, data)
