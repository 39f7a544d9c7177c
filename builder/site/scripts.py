"""Joins the page's modules into one script, so that a browser need not fetch them one by one.

It knows only the forms of import and export that the page uses, and refuses any other.
"""

import re
from collections.abc import Mapping

_IMPORT = re.compile(
    r'^import (?:\* as (\w+)|(\{\s*\w+(?:,\s+\w+)*,?\s*\})) from "\./(\w+\.js)";$', re.MULTILINE
)
_EXPORT = re.compile(r"^export ((?:async function|function|class|const) (\w+))", re.MULTILINE)
_OTHER_FORM = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)


def joined(entry: str, sources: Mapping[str, str]) -> str:
    """Returns a script that runs the module `entry`. Each module keeps a scope of its own."""
    scripts: dict[str, str] = {}

    def add(name: str, importers: tuple[str, ...]) -> None:
        if name in importers:
            raise ValueError(f"{name} imports itself, by way of {importers[-1]}.")
        if name not in scripts:
            for *_, imported in _IMPORT.findall(sources[name]):
                add(imported, (*importers, name))
            scripts[name] = _in_own_scope(name, sources[name])

    add(entry, ())
    return "const modules = {};\n" + "".join(scripts.values())


def _in_own_scope(name: str, source: str) -> str:
    exported = ", ".join(found[2] for found in _EXPORT.finditer(source))
    body = _IMPORT.sub(r'const \1\2 = modules["\3"];', _EXPORT.sub(r"\1", source))
    if other := _OTHER_FORM.search(body):
        raise ValueError(f"{name} has a form that cannot be joined: {other[0]}")
    return f'modules["{name}"] = (() => {{\n{body}return {{ {exported} }};\n}})();\n'
