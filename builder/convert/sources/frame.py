"""Reads what a Python program holds: a pandas or Polars frame, a dict of lists, or one list."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import Any

from builder.convert.context import Context
from builder.convert.options import Options
from builder.convert.sources.found import Found
from builder.convert.sources.json import MOST_LEVELS, nested_sheet, once_each
from validator.core.errors import InputError
from validator.core.finding import storable
from validator.tables.sheet import Sheet


class InMemory:
    """The data as plain lists and texts. Neither library is imported."""

    def __init__(self, data: Any) -> None:
        if hasattr(data, "collect_schema") and hasattr(data, "collect"):
            data = data.collect()  # It is one of Polars' lazy frames.
        self._is_frame = hasattr(data, "columns")
        self._value = _rows(data) if self._is_frame else _plain(data)
        if not isinstance(self._value, list | dict):
            hint = "Give a path, a link, a dict of lists, or a pandas or Polars frame."
            raise InputError(f"Gene sets cannot be read from a {type(data).__name__}.", hint)
        self.sha256 = hashlib.sha256(json.dumps(self._value).encode()).hexdigest()

    def sheets(self, options: Options, context: Context) -> list[Found]:
        """Returns the one sheet."""
        if not self._is_frame:
            return [nested_sheet(self._value, options, context, "Python lists")]
        rows = ((number, row) for number, row in enumerate(self._value, 1) if any(row))
        sheet = Sheet.of(rows, context.limits.table_cells, unit="row")
        return [Found(sheet, {"header_row": 1} if options.header_row is None else {})]


def _rows(frame: Any) -> list[list[str]]:
    """Returns the headings and the rows. An index counts unless it only numbers the rows."""
    index = getattr(frame, "index", None)
    if index is not None and (any(index.names) or index.dtype.kind not in "iu"):
        names = [name or "" for name in index.names]
        frame = frame.reset_index(names=names, allow_duplicates=True)
    headings = [
        "_".join(filter(None, map(_text, name))) if isinstance(name, tuple) else _text(name)
        for name in frame.columns
    ]
    rows = frame.iter_rows() if index is None else frame.itertuples(index=False, name=None)
    return [headings, *([_text(value) for value in row] for row in rows)]


def _plain(value: Any, level: int = 0) -> Any:
    if level > MOST_LEVELS:
        raise InputError("The lists are nested too deeply.", "Give a dict of lists of genes.")
    if hasattr(value, "columns"):
        raise InputError("A dict or list holds a frame.", "Join the frames into one, with concat.")
    if getattr(getattr(value, "dtype", None), "kind", "") in ("f", "b") and hasattr(value, "index"):
        raise InputError("A series holds numbers, not genes.", "Give its to_frame(), or its index.")
    if isinstance(value, Mapping):
        return once_each([(_text(key), _plain(one, level + 1)) for key, one in value.items()])
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        members = [_plain(one, level + 1) for one in value]
        return sorted(members, key=str) if isinstance(value, set | frozenset) else members
    return _text(value)


def _text(value: Any) -> str:
    if isinstance(value, bytes):
        return value.decode(errors="replace").strip()
    if isinstance(value, Iterable) and not isinstance(value, str):
        return "\t".join(map(_text, sorted(value, key=str) if isinstance(value, set) else value))
    if value is None or (not isinstance(value, str) and str(value) in ("nan", "<NA>", "NaT")):
        return ""
    # A column of IDs with a blank in it holds floats.
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return str(int(value)) if is_whole else storable(str(value)).strip()
