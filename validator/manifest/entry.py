"""Defines a manifest entry. The published schema is generated from this model."""

import codecs
import re
from typing import Annotated
from urllib.parse import unquote

from pydantic import AfterValidator, ConfigDict, Field

from validator.core.conversion_record import ConversionRecord, Origin
from validator.core.model import Model
from validator.core.quoting import CONTROL, closest
from validator.core.terms import TAXID, IdType, is_remote

FORBIDDEN = re.compile(rf"[{CONTROL}\ud800-\udfff]")
VISIBLE = re.compile(r"[^\s\u200b-\u200d\u2060\ufeff]")
_FILE_SUFFIXES = re.compile(r"(?<=.)(\.(gmt|txt|tsv|gz|bz2|xz|zip))+$", re.IGNORECASE)
_PROSE_FIELDS = ("title", "description", "maintainer", "source")
_BREAK = re.compile(r"(?<! ) *[\t\n\r][ \t\n\r]*")
_LINK_OR_WINDOWS_PATH = re.compile(r"[^:]*://|[A-Za-z]:")


def stem(path_or_url: str) -> str:
    """Returns the file's name without the suffixes that tell its format."""
    path = unquote(re.split("[?#]", path_or_url)[0]) if is_remote(path_or_url) else path_or_url
    return _FILE_SUFFIXES.sub("", path.rstrip("/").rpartition("/")[2])


def on_one_line(field: str, text: str) -> str | None:
    """Returns a value without its tabs and line breaks, or None if what they stand for is unclear.

    Between words they stand for a space. In a link or a path they may stand for nothing, or be a
    backslash and a letter, as in "data\\tables".
    """
    *broken, last = _BREAK.split(text.strip(" \t\n\r"))
    # The parser asks before a misspelt name is mended.
    if broken and not closest(field, _PROSE_FIELDS):
        return None
    if any(_LINK_OR_WINDOWS_PATH.match(part.rpartition(" ")[2]) for part in broken):
        return None
    line = " ".join([*broken, last])
    return None if FORBIDDEN.search(line) else line


def _one_visible_line(text: str) -> str:
    if FORBIDDEN.search(text) or not VISIBLE.search(text):
        raise ValueError("must be one line of visible text")
    return text


def is_text_encoding(name: str) -> bool:
    """Tells whether Python knows an encoding of this name that is safe to read a file with."""
    # Python also counts transformations as encodings, and some of those can be made very slow.
    transformations = {"idna", "punycode", "raw-unicode-escape", "unicode-escape", "utf-7"}
    # Only Windows knows these two, and they mean something else on each computer.
    transformations |= {"mbcs", "oem"}
    try:
        "a".encode(name)
        return codecs.lookup(name).name not in transformations
    except (LookupError, ValueError):
        return False


def _known_encoding(name: str) -> str:
    if not is_text_encoding(name):
        raise ValueError("must name a text encoding")
    return name


def as_spdx(text: str) -> str | None:
    """Returns a licence as SPDX spells it, or None if that does not know it."""
    from packaging.licenses import InvalidLicenseExpression, canonicalize_license_expression

    try:
        return canonicalize_license_expression(text) if len(text) <= 200 else None
    except InvalidLicenseExpression:
        return None


def _known_licence(text: str) -> str:
    if not as_spdx(text):
        raise ValueError("must be an SPDX licence expression")
    return text


# `not` is used because `$` in a pattern lets a final newline through in Python's validators.
_ONE_LINE = Field(json_schema_extra={"not": {"type": "string", "pattern": f"[{CONTROL}]"}})
Text = Annotated[str, Field(pattern=r"\S"), AfterValidator(_one_visible_line), _ONE_LINE]


class Entry(Model):
    """One collection of gene sets."""

    model_config = ConfigDict(extra="forbid", strict=True)

    title: Text = Field(
        description="The collection's title, unique within its species.",
        examples=["Liver cell markers"],
    )
    description: Text = Field(
        description="A sentence or two on what the sets are and how they were made.",
        examples=["Marker genes of liver cell types, from single-cell RNA-seq."],
    )
    species: Annotated[str, _ONE_LINE] = Field(
        pattern=f"^{TAXID.pattern}$",
        description='The NCBI taxonomy ID, in quotes: "9606" is human, "10090" is mouse.',
        examples=["9606", "10090"],
    )
    maintainer: Text = Field(description="Who looks after the collection.", examples=["Your Name"])
    source: Text = Field(
        description="Where the sets come from, for people to read: an article, or the "
        "code that made them.",
        examples=["https://doi.org/..."],
    )
    id: IdType = Field(
        description="The kind of gene identifier in the GMT file: entrez (7157), ensembl "
        "(ENSG00000141510) or symbol (TP53). The first two are more stable.",
        examples=["symbol"],
    )
    url: Text = Field(
        description="The GMT file: a direct http(s) link, or a path below the manifest's folder.",
        examples=["https://example.org/sets.gmt", "collections/sets.gmt"],
    )
    sha256: Annotated[str, Field(pattern="^[0-9a-fA-F]{64}$"), _ONE_LINE] | None = Field(
        None, description="The file's SHA-256 checksum. With it, a file that changes is refused."
    )
    encoding: Annotated[Text, AfterValidator(_known_encoding)] | None = Field(
        None,
        description="The GMT file's text encoding, where it is neither UTF-8 nor UTF-16.",
        examples=["windows-1252", "mac_roman"],
    )
    has_descriptions: bool | None = Field(
        None,
        description="false if genes start in column 2. true if column 2 describes the set but "
        "reads like a gene. Otherwise leave it out.",
        examples=[False],
    )
    name: (
        Annotated[str, Field(pattern=r'^[^"/\\]+$'), AfterValidator(_one_visible_line), _ONE_LINE]
        | None
    ) = Field(
        None,
        description="A short handle for views. The default is the GMT file's name without "
        "suffixes.",
        examples=["liver-markers"],
    )
    license: Annotated[Text, AfterValidator(_known_licence)] | None = Field(
        None,
        description="The licence of the sets, as an SPDX identifier: see https://spdx.org/licenses.",
        examples=["CC-BY-4.0", "CC0-1.0"],
    )
    conversion: ConversionRecord | None = Field(
        None, description="How the file was made from a table. feedstock add writes this."
    )
    origin: Origin | None = Field(
        None, description="What the file was imported or copied from. feedstock writes this."
    )
