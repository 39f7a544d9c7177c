"""Packs a folder into a zip, so that both are read alike and have one checksum."""

import zipfile
from pathlib import Path
from typing import IO

from validator.core.errors import InputError
from validator.core.general_rules import over_limit
from validator.core.quoting import quote_path
from validator.core.settings import Limits


def pack_folder(folder: Path, file: IO[bytes], limits: Limits) -> None:
    """Writes the files in a folder and below it, but for hidden ones and Office's lock files."""
    paths = {one.relative_to(folder).as_posix(): one for one in folder.rglob("*") if one.is_file()}
    names = [n for n in sorted(paths) if not any(p.startswith((".", "~$")) for p in n.split("/"))]
    if not names:
        raise InputError(
            f"The folder {quote_path(folder)} is empty.", "Give the one with your lists."
        )
    if sum(paths[name].stat().st_size for name in names) > limits.unpacked_bytes:
        raise over_limit("The folder is too large", "unpacked_bytes", limits.unpacked_bytes)
    with zipfile.ZipFile(file, "w") as archive:
        for name in names:
            info = zipfile.ZipInfo(name.encode(errors="replace").decode())
            info.create_system = 0  # Otherwise the checksum would depend on the system.
            archive.writestr(info, paths[name].read_bytes())
    file.seek(0)
