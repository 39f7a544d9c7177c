"""Gets the bytes of a submission's sets: from an attachment, a link, or text that was pasted."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlsplit

from validator.core.errors import InputError
from validator.core.quoting import quote
from validator.core.rule import RuleError
from validator.io.sources import Network
from validator.rules.urls import url_finding

LARGEST_FILE = 25 << 20
"""GitHub's limit on an attachment. A larger GMT file stays where it is, with its checksum."""
_PACKINGS = {b"\x1f\x8b": ".gz", b"PK\x03\x04": ".zip", b"BZh": ".bz2", b"\xfd7zXZ": ".xz"}
_LINK = r"https?://[^\s<>]+"
_MARKDOWN_LINK = re.compile(rf"\[.*?\]\(({_LINK})\)", re.IGNORECASE)
_BARE_LINK = re.compile(_LINK, re.IGNORECASE)
_LIKE_A_PATH = re.compile(
    r"(?i)[^\n\t,]*(\.(gmt|txt|[ct]sv|xlsx?|gz|zip|json|rd[as])|://\S+|\]\(.*)\)?"
)
_BELOW_A_HEADER = re.compile(r"[ |:-]*(?:--[ :]*\||\|[ :]*--)[ |:-]*")


@dataclass(frozen=True)
class GivenSets:
    """What `add` is to read."""

    path_or_url: str
    name: str
    """What its author calls it."""
    link: str | None = None
    """Where the saved file came from, unless that is an attachment, which never changes."""


def fetch(text: str, network: Network, folder: Path, title: str, issue: int) -> GivenSets:
    """Saves the sets in `folder`, under the name that they get in the repository."""
    if link := _link_in(text):
        if finding := url_finding(link):
            raise RuleError(finding)
        with network.open(link) as source:
            data = source.file.read(LARGEST_FILE + 1)
        name = unquote(urlsplit(link).path).rpartition("/")[2] or link
        if len(data) > LARGEST_FILE:
            return GivenSets(link, name)
    else:
        data, name = _pasted(text).encode(errors="replace"), "pasted text"
    plain = unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode().lower()
    words = re.sub("[^a-z0-9]+", "-", plain)[:60].strip("-") or "sets"
    packing = next((suffix for start, suffix in _PACKINGS.items() if data.startswith(start)), "")
    # The issue's number keeps two submissions apart.
    path = folder / f"{words}-{issue}.gmt{packing}"
    path.write_bytes(data)
    return GivenSets(str(path), name, None if "/user-attachments/" in (link or "") else link)


def _link_in(text: str) -> str | None:
    """Returns the one link, unless it only stands in a cell of a pasted table."""
    attached = set(_MARKDOWN_LINK.findall(text))
    links = attached | set(_BARE_LINK.findall(_MARKDOWN_LINK.sub(" ", text)))
    lines = [line.strip() for line in text.splitlines() if _BARE_LINK.search(line)]
    if any(re.search(r"\t|\S *\| *\S|\S,http", line) for line in lines):
        return None
    if len(links) > 1:
        message = f"The gene sets are given as {len(links)} files or links."
        raise InputError(message, "Delete all but one, or put the files into one zip.")
    if not links and _LIKE_A_PATH.fullmatch(text.strip()):
        raise InputError(
            f"There is no attached file and no link, only {quote(text)}.",
            "Edit the issue. Drag your file there and wait for the upload, or paste a link that "
            'starts with "https://". GitHub refuses the ending ".gmt", so zip such a file.',
        )
    return links.pop() if links else None


def _pasted(text: str) -> str:
    """Undoes what GitHub makes of cells from a spreadsheet, which is a table in Markdown."""
    lines = [line for line in text.splitlines() if not line.startswith("```")]
    rules = [at for at, line in enumerate(lines) if at and _BELOW_A_HEADER.fullmatch(line)]
    if rules:
        has_edges = lines[rules[0]].lstrip().startswith("|")
        rows = [line for at, line in enumerate(lines) if "|" in line and at not in rules]
        rows = [re.sub(r"^\s*\||\|\s*$", "", row) if has_edges else row for row in rows]
        cells = (re.split(r"(?<!\\)\|", row) for row in rows)
        lines = ["\t".join(cell.strip().replace("\\|", "|") for cell in row) for row in cells]
    return "".join(f"{line}\n" for line in lines)
