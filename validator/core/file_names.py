"""Knows which file names Windows, macOS and Linux can all hold."""

import re
import unicodedata

_FORBIDDEN = re.compile(r'[<>:"|?*\\\x00-\x1f]')
_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³]) *(\.|$)")
_MOST_BYTES, _MOST_BYTES_OF_A_STEM = 255, 80


def fault_of_name(path: str) -> str | None:
    """Returns why some system cannot hold a relative path, or None if all can."""
    for part in path.split("/"):
        if found := _FORBIDDEN.search(part):
            character = found[0] if found[0].isprintable() else "a control character"
            return f"Windows allows no {character} in a name"
        if found := _DEVICE.match(part):
            return f"Windows keeps the name {found[1].upper()} for a device"
        if part.endswith((".", " ")) and part not in (".", ".."):
            return "Windows allows no dot or space at the end of a name"
        if len(part.encode(errors="replace")) > _MOST_BYTES:
            return f"no system allows a name of over {_MOST_BYTES} bytes"
    return None


def folded(path: str) -> str:
    """Returns a text that is equal for two paths that Windows or macOS takes for one."""
    return unicodedata.normalize("NFC", path).casefold()


def portable_stem(text: str) -> str:
    """Makes any text into the start of a file name that every system can hold."""
    words = re.sub(r"[^\w.-]+", "-", unicodedata.normalize("NFC", text))
    stem = words.encode()[:_MOST_BYTES_OF_A_STEM].decode(errors="ignore").strip(".-") or "sets"
    return f"sets-{stem}" if _DEVICE.match(stem) else stem
