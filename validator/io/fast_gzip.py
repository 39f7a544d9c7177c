"""Gives ISA-L's fast gzip, or Python's own on Windows on ARM, for which isal has no wheel."""

try:
    from isal import igzip, isal_zlib
except ImportError:
    import gzip as igzip
    import zlib as isal_zlib

__all__ = ["igzip", "isal_zlib"]
