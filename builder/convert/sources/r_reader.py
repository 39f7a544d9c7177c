"""Yields the tables and lists of an R data file, in the sandbox.

Only rdata's parser is used, and nothing in the file is run. Its conversion to pandas would lose a
name that occurs twice, and stop at a column of lists.
"""

import json
import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Any

TABLE, LIST, OTHER = "table", "list", "other"
"""The kinds of object."""
SAVE_AGAIN = "In R, save only a data frame or a named list of genes, with saveRDS."
_VECTORS = ("STR", "INT", "REAL", "LGL")
_LATIN1 = 1 << 2
_RAW, _CHAR = 24, 9
_NOT_A_MEMBER = {"0", "FALSE", "NA", ""}

RObject = Any
"""A node of rdata's parser."""


class _TooManyCells(Exception):
    """A sequence is longer than the limit table_cells."""


def _type(node: RObject) -> str:
    return str(node.info.type.name)


def _string(node: RObject) -> str:
    """Returns the text of a symbol or of one string. NA has none."""
    node = node.referenced_object or node
    if _type(node) == "SYM":
        return _string(node.value)
    data: bytes = node.value or b""
    if not node.info.gp & _LATIN1:
        with suppress(UnicodeDecodeError):
            return data.decode()
    return data.decode("cp1252", "replace")


def _tagged(node: RObject) -> dict[str, RObject]:
    """Returns the members of a pairlist, which is how R holds attributes and saved objects."""
    members = {}
    while node is not None and _type(node) == "LIST":
        members[_string(node.tag)], node = node.value
    return members


def _attribute(node: RObject, name: str) -> list[str]:
    found = _tagged(node.attributes).get(name)
    return _texts(found) if found else []


def _names(node: RObject) -> list[str]:
    """Returns the names of the members. An array, as tapply makes, has them for each dimension."""
    if labels := _tagged(node.attributes).get("dimnames"):
        return [" - ".join(parts[::-1]) for parts in product(*map(_texts, labels.value[::-1]))]
    return _attribute(node, "names")


def _number(value: float | None) -> str:
    if value is None or math.isnan(value):
        return "NA"
    if math.isinf(value):
        return "Inf" if value > 0 else "-Inf"
    return str(int(value)) if value == int(value) and abs(value) < 1e15 else repr(value)


def _texts(node: RObject) -> list[str]:
    """Returns a vector as cells. In a column of lists, tabs separate the genes of a cell."""
    kind = _type(node)
    if kind == "STR":
        return list(map(_string, node.value))
    if kind == "S4" and "Rle" in _attribute(node, "class"):
        runs = zip(_attribute(node, "values"), _attribute(node, "lengths"), strict=True)
        return [cell for text, times in runs for cell in [text] * int(times)]
    # These are lists of fields, such as a date's days and months, and not of cells.
    if kind == "VEC" and not {"POSIXlt", "vctrs_rcrd"} & set(_attribute(node, "class")):
        return ["\t".join(_genes(member)) for member in node.value]
    if kind not in _VECTORS:
        return []
    values = node.value.tolist()
    if kind == "LGL":
        return ["NA" if value is None else str(value).upper() for value in values]
    if "factor" in _attribute(node, "class"):
        levels = dict(enumerate(_attribute(node, "levels"), 1))
        return ["" if code is None else levels[code] for code in values]
    return list(map(_number, values))


def _is_flags(node: RObject) -> bool:
    """Recognises c(CD3D = 1, CD4 = 0). Among other numbers, 0 may be the best p-value."""
    may_be = _type(node) != "STR" and any(_names(node))  # As text, "1" is an Entrez ID.
    return may_be and set(_texts(node)) - _NOT_A_MEMBER <= {"1", "-1", "TRUE"}


def _genes(node: RObject) -> list[str]:
    """Returns a set's genes. Of c(CD3D = 1.2), they are the names, and a negative weight stays."""
    texts, names = _texts(node), _names(node)
    pairs = zip(names, texts, strict=True)
    if _is_flags(node):
        return [gene + ",-1" * (flag == "-1") for gene, flag in pairs if flag not in _NOT_A_MEMBER]
    if _type(node) not in ("INT", "REAL") or "factor" in _attribute(node, "class"):
        return texts
    if not any(names):
        return ["" if text == "NA" else text for text in texts]
    return [f"{gene},{weight}" if weight.startswith("-") else gene for gene, weight in pairs]


def _members(node: RObject) -> list[tuple[str, RObject]]:
    """Returns the members of a list. One without a name is called by its number."""
    names = _names(node) or [""] * len(node.value)
    pairs = enumerate(zip(names, node.value, strict=True), 1)
    return [(name or str(number), member) for number, (name, member) in pairs]


def _is_table(node: RObject) -> bool:
    """Recognises a data frame, a matrix, and Bioconductor's DataFrame, which DESeq2 returns."""
    if _type(node) == "S4":
        return {"listData", "nrows"} <= _tagged(node.attributes).keys()
    is_matrix = _type(node) in _VECTORS and len(_attribute(node, "dim")) == 2
    return is_matrix or (_type(node) == "VEC" and "data.frame" in _attribute(node, "class"))


def _holds_a_table(node: RObject) -> bool:
    return _is_table(node) or (_type(node) == "VEC" and any(map(_holds_a_table, node.value)))


def _columns(node: RObject, unread: list[str]) -> list[list[str]]:
    """Returns each column below its heading. Row names come first, as write.csv puts them."""
    attributes = _tagged(node.attributes)
    if _type(node) == "S4":
        row_names = _attribute(node, "rownames")
        columns = _of_frame(attributes["listData"], unread)
    elif _type(node) == "VEC":
        row_names, columns = _attribute(node, "row.names"), _of_frame(node, unread)
        # R saves the row numbers 1 to n as NA and n.
        if row_names[:1] == ["NA"] and _type(attributes["row.names"]) == "INT":
            row_names = []
    elif _is_table(node):
        height, width = map(int, _attribute(node, "dim"))
        labels = attributes.get("dimnames")
        row_names, headings = map(_texts, labels.value) if labels else ([], [])
        cells = _texts(node)
        columns = [
            [headings[at] if headings else "", *cells[at * height : (at + 1) * height]]
            for at in range(width if cells else 0)
        ]
    else:
        row_names = _names(node)
        columns = [["value" if row_names else "gene", *_texts(node)]]
    return [["", *row_names], *columns] if row_names else columns


def _of_frame(node: RObject, unread: list[str]) -> list[list[str]]:
    """Returns a data frame's columns, and adds the headings of unreadable ones to `unread`."""
    columns = []
    for heading, column in _members(node):
        if _is_table(column):
            inner = _columns(column, unread)
            columns += [[f"{heading}.{name}", *cells] for name, *cells in inner]
        elif cells := _texts(column):
            columns.append([heading, *cells])
        elif column.value is None or len(column.value):
            unread.append(heading)
    return columns


def _as_json(node: RObject) -> str:
    """Writes a list so that a name used twice stays, for the reader of JSON to report."""
    if _type(node) != "VEC":
        genes = _genes(node)
        return json.dumps(genes[0] if len(genes) == 1 else genes, ensure_ascii=False)
    if not _names(node):
        return "[" + ",".join(map(_as_json, node.value)) + "]"
    pairs = (f"{json.dumps(name)}:{_as_json(member)}" for name, member in _members(node))
    return "{" + ",".join(pairs) + "}"


def _objects(name: str, node: RObject) -> Iterator[tuple[str, str, RObject]]:
    """Yields the name, the kind and the object. A list that holds tables yields its members."""
    if _is_table(node) or _type(node) in _VECTORS:
        yield name, TABLE, node
    elif _holds_a_table(node):
        for inner, member in _members(node):
            yield from _objects(f"{name} - {inner}" if name else inner, member)
    else:
        yield name, LIST if _type(node) == "VEC" else OTHER, node


def _parsed(data: bytes, most_cells: int) -> RObject:
    """Parses the file. R saves 1:1e9 as three numbers, so its length is counted beforehand."""
    import numpy as np
    from rdata.parser import DEFAULT_ALTREP_MAP, _parser, parse_data

    # rdata stops at a raw vector. It is saved like one string, and so can be passed over as one.
    kind_of = _parser.parse_r_object_info
    _parser.parse_r_object_info = lambda n: kind_of(n - _RAW + _CHAR if n & 0xFF == _RAW else n)  # type: ignore[assignment]

    def counted(name: bytes) -> Any:
        def expand(state: RObject) -> Any:
            nonlocal most_cells
            if (most_cells := most_cells - abs(int(state.value[0]))) < 0:
                raise _TooManyCells
            # rdata cuts a sequence short if it counts down, as 9:1 does.
            length, start, step = state.value
            return DEFAULT_ALTREP_MAP[name](state)[0], start + step * np.arange(int(length))

        return expand

    sequences = {name: counted(name) for name in (b"compact_intseq", b"compact_realseq")}
    return parse_data(data, altrep_constructor_dict={**DEFAULT_ALTREP_MAP, **sequences}).object


def _parts(data: bytes, most_cells: int) -> Iterator[Any]:
    root = _parsed(data, most_cells)
    saved = _tagged(root) if data.startswith(b"RD") else {"": root}
    for outer, whole in saved.items():
        # The members of a file's only object need no name before theirs.
        for name, kind, node in _objects(outer if len(saved) > 1 else "", whole):
            as_json = _as_json(node) if kind == LIST else ""
            if kind == TABLE and not _is_table(node) and _is_flags(node):
                as_json = json.dumps(_genes(node))
            unread: list[str] = []
            columns = _columns(node, unread) if kind == TABLE else []
            yield {"name": name or outer, "kind": kind, "json": as_json, "unread": unread}
            yield from enumerate(zip(*columns, strict=True))


def read(path: str, limits: dict[str, int]) -> Iterator[Any]:
    """Yields each object with its kind, or why that fails. Lists and flags come as JSON."""
    try:
        yield from _parts(Path(path).read_bytes(), limits["table_cells"])
    except ImportError:
        message = "The file is R data, and reading that needs the extra r, which is not installed."
        hint = 'In your clone of gesel-feedstock, run uv tool install ".[r]", or the same with pipx'
        yield {"error": message, "hint": f"{hint} or pip. Or write it out from R, with write.csv."}
    except _TooManyCells:
        yield {"limit": "table_cells"}
    except RecursionError:
        message = "The R data is nested too deeply, or has too many objects."
        yield {"error": message, "hint": SAVE_AGAIN}
    except MemoryError:
        raise
    except Exception:
        # rdata has no error of its own: damage shows as whatever fails first.
        message = "The R data is damaged or cut off, or holds an object that cannot be read."
        yield {"error": message, "hint": SAVE_AGAIN}
