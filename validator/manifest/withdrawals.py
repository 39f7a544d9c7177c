"""Reads each withdrawn/x.json beside a manifest, which says why a collection went."""

import hashlib
import json
import logging
from collections.abc import Iterable
from typing import NamedTuple

from validator.core.finding import storable
from validator.core.quoting import quote_path
from validator.core.rule import RuleError
from validator.io.document import read_up_to
from validator.io.folder import Folder

WITHDRAWN = "withdrawn"
_MOST_BYTES = 100_000
_log = logging.getLogger(__name__)


class Withdrawal(NamedTuple):
    """Why a collection was taken out."""

    species: str
    title: str
    reason: str
    sha256: str
    """Of its file, to tell one withdrawal of a collection from the next."""

    def is_of(self, species: str, title: str) -> bool:
        """Tells whether it is about this collection."""
        return (self.species, self.title) == (species, _one_line(title))


def is_withdrawal_file(path: str) -> bool:
    """Tells by its path from the manifest's folder whether a file is read as a withdrawal."""
    folder, _, name = path.rpartition("/")
    return folder == WITHDRAWN and name.endswith(".json") and not name.startswith(".")


def withdrawal_files(folder: Folder) -> list[str]:
    """Lists the withdrawals' paths from the manifest's folder."""
    paths = (f"{WITHDRAWN}/{name}" for name in folder.names(WITHDRAWN) or [])
    return list(filter(is_withdrawal_file, paths))


def read_withdrawals(folder: Folder, paths: Iterable[str]) -> dict[str, Withdrawal]:
    """Returns the withdrawals by path. A faulty file is skipped with a warning."""
    withdrawals = {}
    for path in paths:
        try:
            withdrawals[path] = _read(folder, path)
        except (RuleError, OSError, ValueError, LookupError, TypeError, RecursionError):
            _log.warning(
                "%s is skipped, so its reason is in no release's notes. It must be like "
                '{"title": "Liver markers", "species": "9606", "reason": "Retracted."}.',
                quote_path(path),
            )
    return withdrawals


def _read(folder: Folder, path: str) -> Withdrawal:
    with folder.open(path, suggest=False) as file:
        data = read_up_to(file, _MOST_BYTES)
    fields = json.loads(data)
    texts = [str(fields["species"]), fields["title"], fields["reason"]]
    if not all(isinstance(text, str) and text.strip() for text in texts):
        raise ValueError("a field is blank, or is no text")
    species, title, reason = map(_one_line, texts)
    return Withdrawal(species, title, reason, hashlib.sha256(data).hexdigest())


def _one_line(text: str) -> str:
    return " ".join(storable(text).split())
