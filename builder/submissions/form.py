"""Reads the issue form out of an issue's body, which its author can edit into anything."""

import re
from dataclasses import dataclass
from typing import Any

from builder.convert.options import Options
from validator.core.errors import InputError
from validator.core.quoting import closest, listing, quote
from validator.core.terms import ID_TYPES, TAXID
from validator.genes import organisms
from validator.tables.choices import DESCRIPTIONS

LABELS = {
    "url": "Gene set file",
    "title": "Collection title",
    "description": "Description",
    "maintainer": "Maintainer",
    "source": "Source",
    "license": "Licence",
    "species": "Species",
    "id": "Identifier type",
    "layout": "Layout",
    "sheet": "Sheet",
    "header_row": "Header row",
    "set_column": "Set column",
    "gene_column": "Gene column",
    "description_column": "Description column",
    "keep": "Rows to keep",
    "split": "Split up and down by",
    "top": "Top rows of each set",
    "by": "Largest by",
    "by_lowest": "Lowest by",
    "set_name": "Set name",
    "set_prefix": "Before each name",
    "drop_unknown": "Unknown identifiers",
    "has_descriptions": "Column 2 holds",
    "encoding": "Text encoding",
}
"""The heading of each field in the body, by the name that `add` has for it."""

REQUIRED = ("url", "title", "description", "maintainer", "source")
OPTIONS: dict[str, list[str]] = {
    "id": list(ID_TYPES),
    "layout": list(DESCRIPTIONS),
    "has_descriptions": ["descriptions", "genes"],
    "drop_unknown": ["drop"],
}
"""What each drop-down list offers."""

_EMPTY = "_No response_"
_MOST_CHARACTERS = 2000
_HEADING = re.compile(r"^### +(.*)$", re.MULTILINE)
_LINK = r"https?://[^\s<>]+"
_MARKDOWN_LINK = re.compile(rf"\[.*?\]\(({_LINK})\)", re.IGNORECASE)
_BARE_LINK = re.compile(_LINK, re.IGNORECASE)


@dataclass(frozen=True)
class Form:
    """A filled-in form, as `add` takes it."""

    link: str
    """An http(s) link, and never a path."""
    fields: dict[str, Any]
    options: Options


def label(name: str) -> str:
    """Returns what a message calls a field."""
    return quote(LABELS[name])


def read_form(body: str) -> Form:
    """Returns the form in an issue's body, or raises an InputError that says what to edit."""
    texts = _filled_sections(body)
    if missing := [label(name) for name in REQUIRED if name not in texts]:
        raise InputError(
            f"There is nothing under {listing(missing)}.",
            "Write each value below its heading. A heading is a line that starts with ###.",
        )
    lines = {name: " ".join(text.split()) for name, text in texts.items()}
    picked = {name: _option(name, lines[name]) for name in OPTIONS if name in lines}
    prose = ("title", "description", "maintainer", "source", "license", "encoding")
    fields: dict[str, Any] = {name: lines[name] for name in prose if name in lines}
    if "species" in lines:
        fields["species"] = _taxid(lines["species"])
    if "id" in picked:
        fields["id"] = picked["id"]
    if "has_descriptions" in picked:
        fields["has_descriptions"] = picked["has_descriptions"] == "descriptions"
    options = Options(
        layout=picked.get("layout"),
        sheet=texts.get("sheet"),
        header_row=_number("header_row", lines),
        set_column=_each_line(texts.get("set_column", "")),
        gene_column=texts.get("gene_column"),
        description_column=texts.get("description_column"),
        keep=_each_line(texts.get("keep", "")),
        split=texts.get("split"),
        top=_number("top", lines) or None,
        by=texts.get("by"),
        by_lowest=texts.get("by_lowest"),
        set_name=lines.get("set_name"),
        # A form drops the space at the end, which a prefix that ends in a word needs.
        set_prefix=re.sub(r"(?<=[^\W_]|:)$", " ", lines["set_prefix"])
        if "set_prefix" in lines
        else None,
        drop_unknown="drop_unknown" in picked,
    )
    return Form(_link(texts["url"]), fields, options)


def _filled_sections(body: str) -> dict[str, str]:
    """Returns the text below each heading, by the field's name. Empty fields are left out."""
    _, *parts = _HEADING.split(body.replace("\r\n", "\n"))
    sections: dict[str, str] = {}
    for heading, text in zip(parts[::2], parts[1::2], strict=True):
        name = _field_of(heading.strip())
        if name in sections:
            raise InputError(
                f"The heading {label(name)} stands twice, so it is not clear which is meant.",
                "Delete one of them.",
            )
        # People write their value below the placeholder as often as in its place.
        sections[name] = text.replace(_EMPTY, "").strip()
        if len(sections[name]) > _MOST_CHARACTERS:
            raise InputError(
                f"There are over {_MOST_CHARACTERS:,} characters under {label(name)}.",
                f"Shorten it. The gene sets go into a file, attached under {label('url')}.",
            )
    return {
        name: text
        for name, text in sections.items()
        if text and not (name in OPTIONS and text == "None")
    }


def _field_of(heading: str) -> str:
    for name, known in LABELS.items():
        if heading.lower() == known.lower():
            return name
    hint = "Take the ### from the start of that line."
    if meant := closest(heading, LABELS.values()):
        hint = f"Write {quote(meant)}."
    raise InputError(f"The form has no field {quote(heading)}.", hint)


def _each_line(text: str) -> tuple[str, ...]:
    return tuple(line.strip() for line in text.splitlines() if line.strip())


def _number(name: str, lines: dict[str, str]) -> int | None:
    if name in lines and not re.fullmatch(r'"?[0-9]{1,9}"?', lines[name]):
        raise InputError(f"{label(name)} cannot be {quote(lines[name])}.", "Write a whole number.")
    return int(lines[name].strip('"')) if name in lines else None


def _option(name: str, text: str) -> str:
    option = text.strip('"`').lower()
    if option not in OPTIONS[name]:
        offered = listing(map(quote, OPTIONS[name]), 20, "or")
        raise InputError(f"{label(name)} cannot be {quote(text)}.", f"Write {offered}, or nothing.")
    return option


def _taxid(text: str) -> str:
    text = text.strip('"`')
    if taxid := text if TAXID.fullmatch(text) else organisms.certain_taxid(text):
        return taxid
    meant = organisms.meant_taxid(text)
    hint = 'Write its NCBI taxonomy ID: "9606" is human, and "10090" is mouse.'
    if meant:
        hint = f"If you mean {organisms.label(meant)}, write that number."
    raise InputError(f"It is not clear which species {quote(text)} is.", hint)


def _link(text: str) -> str:
    """Returns the one link in a text. GitHub writes an attachment as [name](link)."""
    links = {*_MARKDOWN_LINK.findall(text), *_BARE_LINK.findall(_MARKDOWN_LINK.sub(" ", text))}
    if not links:
        raise InputError(
            f"There is no attached file and no link under {label('url')}, only {quote(text)}.",
            "Drag your file to that place and wait for the upload, or paste a link that starts "
            'with "https://". GitHub refuses the ending ".gmt", so add ".txt" to such a name.',
        )
    if len(links) > 1:
        raise InputError(
            f"There are {len(links)} files or links under {label('url')}.",
            "Delete all but one. Each collection needs an issue of its own.",
        )
    return links.pop()
