"""Defines the few terms that every part needs: types of identifier, taxonomy IDs and links."""

import re
from typing import Literal, get_args

IdType = Literal["entrez", "ensembl", "symbol"]
ID_TYPES: tuple[IdType, ...] = get_args(IdType)
TAXID = re.compile(r"[1-9][0-9]{0,9}")


def is_remote(path_or_url: str) -> bool:
    """Tells a link from a path."""
    return path_or_url[:8].lower().startswith(("http://", "https://"))
