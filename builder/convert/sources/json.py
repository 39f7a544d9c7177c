"""Reads JSON: as sets where it maps names to lists, and else as the rows of a table."""

import json
from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from builder.convert.context import Context
from builder.convert.options import Options
from builder.convert.sources.found import Found
from validator.core.errors import InputError
from validator.core.general_rules import over_limit
from validator.core.quoting import quote
from validator.core.rule import RuleError
from validator.core.settings import Limits
from validator.tables.choices import DESCRIPTIONS, JSON, SHEETS
from validator.tables.gene_cells import GeneFinder
from validator.tables.headings import Role, is_heading, role_of
from validator.tables.sheet import NumberedRow, Sheet
from validator.tables.values import is_counting

KEY = "key"
"""The heading of the column that holds the keys of an object of records."""
_SHAPES = 'Use lists with names, as in {"T cell": ["CD3D", "CD3E"]}, or a list of records.'
CELLS_OF_A_VALUE = 4
MOST_LEVELS = 20
_PROBED_GENES = _MOST_FIELDS = 50


def nested_sheet(value: Any, options: Options, context: Context, format_name: str) -> Found:
    """Makes a sheet of nested lists or records. The layout "json" stands for all such formats."""
    most, holds = context.limits.table_cells, f"its sets as {format_name}"
    is_a_table = options.layout in DESCRIPTIONS.keys() - {JSON, SHEETS}
    is_open = not (is_a_table or options.choices.named_columns or options.keep)
    finder = context.finder(options.species)
    if _has_each_type_apart(value, finder):
        value = {name: {k: value[k][name] for k in value} for name in next(iter(value.values()))}
    if is_open and (rows := _rows_of_lists(value, finder)):
        settled = {"layout": "long", "set_column": KEY, "gene_column": "gene"}
        return Found(Sheet.of(rows, most, unit="key"), settled, JSON, f"{holds}, one for each key")
    rows = _rows_of_table(value)
    keys = [row[0] for _, row in rows]
    keys_name_sets = keys[:1] == [KEY] and not all(map(str.isdigit, keys[1:]))
    keyed = {"set_column": KEY} if keys_name_sets and not options.set_column else {}
    sheet = Sheet.of(rows, most, unit="record")
    return Found(sheet, keyed) if is_a_table else Found(sheet, keyed, JSON, holds)


def parse_json(text: bytes, limits: Limits) -> Any:
    """Parses JSON. Numbers stay as they are written, and a key may not occur twice."""
    # They are counted first, since each takes far more memory than its text.
    values = text.count(b",") + 2 * (text.count(b"[") + text.count(b"{"))
    if values * CELLS_OF_A_VALUE > limits.table_cells:
        raise too_many_values(limits)
    try:
        value = json.loads(text, object_pairs_hook=once_each, parse_int=str, parse_float=str)
    except json.JSONDecodeError as error:
        message = f"The file is not valid JSON at line {error.lineno}, column {error.colno}."
        raise InputError(message, f"Correct that place. {_SHAPES}") from None
    except RecursionError:
        raise InputError("The JSON is nested too deeply.", _SHAPES) from None
    if isinstance(value, dict) and all(map(_is_column_by_row_number, value.values())):
        return {heading: list(column.values()) for heading, column in value.items()}
    return value


def too_many_values(limits: Limits) -> RuleError:
    """Returns the error for nested data that would take too much memory."""
    what = f"The file has too many values, of which each counts as {CELLS_OF_A_VALUE} cells"
    return over_limit(what, "table_cells", limits.table_cells)


def _is_column_by_row_number(value: Any) -> bool:
    """Recognises a column as pandas writes it by default: {"0": "CD3D", "1": "CD3E"}."""
    return isinstance(value, dict) and is_counting(value) and _is_flat(list(value.values()))


def once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Returns the members of an object, none of whose keys may occur twice."""
    members = dict(pairs)
    if len(members) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise InputError(f"The file has the key {quote(key)} twice.", "Rename or delete one.")
    return members


def _has_each_type_apart(value: Any, finder: GeneFinder) -> bool:
    """Recognises {"symbol": {"T": […]}, "ensembl": {"T": […]}}, which are columns of one table."""
    parts = (
        list(value.values()) if isinstance(value, dict) and all(map(_heads_genes, value)) else []
    )
    if not parts[1:] or not all(isinstance(p, dict) and p.keys() == parts[0].keys() for p in parts):
        return False
    found = (finder.find(map(_cell, part.values())).values() for part in parts)
    return len({frozenset(cell.id_type for cell in cells) for cells in found}) > 1


def _heads_genes(key: str) -> bool:
    return role_of(key) is Role.GENE and is_heading(key)


def _rows_of_lists(value: Any, finder: GeneFinder) -> list[NumberedRow] | None:
    """Returns an object of lists, or of such objects, as a long table.

    It returns None for anything else, such as records or the columns of a table.
    """
    if not isinstance(value, dict):
        return None
    leaves = list(_leaves(value, ()))
    if not all(_is_flat(leaf) for _, leaf in leaves):
        return None
    lists = {" - ".join(keys): _texts(leaf) for keys, leaf in leaves}
    if len(lists) < len(leaves):
        raise InputError("Two of the nested lists would have one name.", "Rename one.")
    starts = [genes[:_PROBED_GENES] for genes in lists.values()]
    known = finder.find(gene for start in starts for gene in start).keys()
    may_be_columns = len(lists) > 1 and len({len(genes) for genes in lists.values()}) == 1
    if any(len(keys) > 1 for keys, _ in leaves):
        # These may be records, whose fields hold other things or are called "genes".
        are_fields = all(_heads_genes(keys[-1]) for keys, _ in leaves)
        # A lone number, such as a PubMed ID, may be an Entrez ID by chance.
        has_numbers = any(isinstance(leaf, str) and leaf.isdigit() for _, leaf in leaves)
        has_numbers &= len({keys[-1] for keys, _ in leaves}) <= _MOST_FIELDS
        have_genes = [bool(known & start) for start in starts if any(start)]
        are_fields |= not all(have_genes) and any("genes" in keys[1:] for keys, _ in leaves)
        if are_fields or has_numbers or sum(have_genes) * 10 < len(have_genes) * 8:
            return None
    elif may_be_columns and any(len(set(s)) * 2 <= len(s) or not known & s for s in starts):
        return None
    pairs = ([name, gene] for name, genes in lists.items() for gene in genes or [""])
    return list(enumerate([[KEY, "gene"], *filter(any, pairs)]))


def _leaves(value: dict[str, Any], above: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any]]:
    if len(above) > MOST_LEVELS:
        raise InputError("The lists are nested too deeply.", _SHAPES)
    for key, member in value.items():
        if isinstance(member, dict):
            yield from _leaves(member, (*above, _cell(key)))
        else:
            yield (*above, _cell(key)), [] if member is None else member


def _rows_of_table(value: Any) -> list[NumberedRow]:
    """Returns records, columns or a plain list as a table below a header."""
    if isinstance(value, list) and _is_flat(value):
        rows = [["gene"], *([gene] for gene in _texts(value))]
    elif isinstance(value, dict) and all(map(_is_flat, value.values())):
        rows = [list(value), *map(list, zip_longest(*map(_texts, value.values()), fillvalue=""))]
    else:
        records = _records(value)
        headings = list(dict.fromkeys(key for record in records for key in record))
        rows = [headings, *([_cell(r.get(key)) for key in headings] for r in records)]
    return [(number, row) for number, row in enumerate(rows) if any(row)]


def _records(value: Any) -> list[dict[str, Any]]:
    members = list(value.values()) if isinstance(value, dict) else value
    if not all(isinstance(member, dict) for member in members):
        raise InputError("The file does not hold gene sets in a form that can be read.", _SHAPES)
    if len({key for member in members for key in member}) > 1000:
        raise InputError("The file's records have over 1,000 different keys.", _SHAPES)
    if isinstance(value, dict):
        return [{KEY: key} | record | {KEY: key} for key, record in _ungrouped(value)]
    return members


def _ungrouped(value: dict[str, Any]) -> list[tuple[str, Any]]:
    """Returns the records by name. One without genes of its own may be a group of records."""
    records = []
    for key, one in value.items():
        is_group = all(isinstance(m, dict) and any(map(_heads_genes, m)) for m in one.values())
        if one and is_group and not any(map(_heads_genes, one)):
            records += [(f"{key} - {name}", record) for name, record in one.items()]
        else:
            records.append((key, one))
    # Beside records with genes, those without are settings. Their fields make no columns.
    has_genes = [any(map(_heads_genes, one)) for _, one in records]
    is_kept = (has or sum(has_genes) * 2 <= len(records) for has in has_genes)
    return [(key, one if kept else {}) for (key, one), kept in zip(records, is_kept, strict=True)]


def _is_flat(value: Any) -> bool:
    """Tells whether a value is a list of plain values. R writes a list of one as that value."""
    if isinstance(value, list):
        return not any(isinstance(member, list | dict) for member in value)
    return isinstance(value, str)


def _texts(value: Any) -> list[str]:
    return list(map(_cell, value if isinstance(value, list) else [value]))


def _cell(value: Any) -> str:
    if isinstance(value, dict) and all(isinstance(part, list) for part in value.values()):
        value = [gene for part in value.values() for gene in part]
    if isinstance(value, list):
        return "\t".join(_texts(value)) if _is_flat(value) else ""
    if value is None or isinstance(value, dict):
        return ""
    return str(value).encode(errors="replace").decode().strip()
