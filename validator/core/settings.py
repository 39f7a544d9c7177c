"""feedstock.toml: the maintainer's settings and limits."""

import posixpath
import re

from pydantic import ConfigDict, Field, field_validator

from validator.core.model import Model
from validator.core.quoting import CONTROL
from validator.core.terms import TAXID

SETTINGS_FILE = "feedstock.toml"
_MIB, _GIB = 1 << 20, 1 << 30


class Limits(Model):
    """Bounds on what a contribution may cost.

    Each default is well above the largest file in public use.
    """

    model_config = ConfigDict(extra="forbid", strict=True)

    manifest_bytes: int = Field(
        16 * _MIB,
        gt=0,
        description="The size of the manifest and the entry files together, and of each file of "
        "a view.",
    )
    manifest_entries: int = Field(
        20_000, gt=0, description="Collections in the manifest and the entry files."
    )
    manifest_depth: int = Field(
        20, gt=1, le=200, description="Brackets within brackets in the manifest."
    )
    download_bytes: int = Field(2 * _GIB, gt=0, description="The size of one download.")
    download_seconds: float = Field(
        900, gt=0, le=86_400, description="One download, retries included."
    )
    stall_seconds: float = Field(30, gt=0, le=86_400, description="Waiting for a silent server.")
    retries: int = Field(
        3, ge=0, le=20, description="Further tries after 408, 429, 5xx or a lost connection."
    )
    redirects: int = Field(10, ge=0, description="Redirects followed for one download.")
    parallel_downloads: int = Field(16, gt=0, le=256, description="Downloads under way at once.")
    unpacked_bytes: int = Field(4 * _GIB, gt=0, description="The size of one file once unpacked.")
    packing_layers: int = Field(3, ge=0, le=20, description="Archives within archives.")
    line_bytes: int = Field(
        8 * _MIB, gt=0, le=_GIB // 2, description="One line of a GMT or gene file."
    )
    lines: int = Field(
        5_000_000, gt=0, le=2_000_000_000, description="Lines in one GMT or gene file."
    )
    cells: int = Field(300_000_000, gt=0, description="Cells in one GMT file, empty ones included.")
    set_text_bytes: int = Field(
        512 * _MIB, gt=0, description="Names and descriptions in one collection."
    )
    table_cells: int = Field(
        50_000_000,
        gt=0,
        description="The cells of a table that add converts. A value in JSON counts as four.",
    )
    json_bytes: int = Field(128 * _MIB, gt=0, description="JSON that add converts, unpacked.")
    workbook_memory_bytes: int = Field(
        2 * _GIB,
        ge=64 * _MIB,
        lt=1 << 62,
        description="The memory for reading a workbook or R data. macOS does not enforce it.",
    )
    workbook_seconds: float = Field(300, gt=0, le=86_400, description="Reading a workbook.")
    overlap_files: int = Field(
        100, ge=0, description="Unchanged collections searched for repeated sets."
    )
    overlap_bytes: int = Field(
        4 * _MIB, ge=0, le=_GIB, description="The unpacked size of those together."
    )
    view_depth: int = Field(32, gt=0, le=200, description="Alias files that include alias files.")


class Settings(Model):
    """The optional feedstock.toml beside the manifest."""

    model_config = ConfigDict(extra="forbid", strict=True)

    genes: str | None = Field(
        None,
        min_length=1,
        description="Where the gene files are: a folder, relative to this file, or an http(s) URL.",
    )
    entries: str | None = Field(
        None,
        min_length=1,
        description="A folder below this file's, in which each x.json is one more entry.",
        examples=["collections"],
    )
    orthologs: dict[str, list[str]] = Field(
        {},
        description="For a species, the others whose collections it also gets, translated by its "
        "orthologs. All are NCBI taxonomy IDs.",
        examples=[{"10090": ["9606"]}],
    )
    require_license: bool = Field(False, description="Whether each new entry must have a license.")
    public_search_page: bool = Field(
        False,
        description="Whether a private repository deploys its search page, "
        "although anyone can then read every set on it.",
    )
    taxonomy_url: str = Field(
        "https://api.ncbi.nlm.nih.gov/datasets/v2",
        pattern="^https?://",
        description="NCBI's Datasets API, which is asked only about species outside the "
        "built-in table.",
    )
    limits: Limits = Field(default_factory=Limits, description="Bounds on sizes and times.")

    @field_validator("orthologs", mode="before")
    @classmethod
    def _lists_of_species(cls, value: object) -> object:
        for target, others in value.items() if isinstance(value, dict) else ():
            taxids = [target, *others] if isinstance(others, list) else [None]
            if not all(isinstance(one, str) and TAXID.fullmatch(one) for one in taxids):
                raise ValueError("It must give each taxonomy ID a list of others, all in quotes")
            if len(set(taxids)) < len(taxids):
                raise ValueError("A list must not repeat a species, or hold the one that it is for")
        return value

    @field_validator("entries")
    @classmethod
    def _folder_below(cls, path: str | None) -> str | None:
        if path is None:
            return None
        folder = posixpath.normpath(path)
        leaves = folder.partition("/")[0] in ("", ".", "..", "~")
        if leaves or folder != folder.strip() or re.search(rf"[\\:{CONTROL}]", folder):
            raise ValueError("It must be a folder below the manifest's, written with /")
        return folder
