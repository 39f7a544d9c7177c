"""Runs one reader with limited memory, and prints what it yields as lines of JSON.

usage: python sandbox_child.py READER FILE LIMITS_AS_JSON
"""

import ctypes
import json
import runpy
import sys
from contextlib import suppress

_EXTENDED_LIMITS, _LIMIT_PROCESS_MEMORY = 9, 0x100  # From Windows' winnt.h.


class _JobLimits(ctypes.Structure):
    """Windows' JOBOBJECT_EXTENDED_LIMIT_INFORMATION, with names for the two fields that we set."""

    _fields_ = (
        ("times", ctypes.c_int64 * 2),
        ("flags", ctypes.c_uint32),
        ("working_set", ctypes.c_size_t * 2),
        ("processes", ctypes.c_uint32),
        ("affinity", ctypes.c_size_t),
        ("priorities", ctypes.c_uint32 * 2),
        ("io_counters", ctypes.c_uint64 * 6),
        ("process_memory", ctypes.c_size_t),
        ("other_memory", ctypes.c_size_t * 3),
    )


def _limit_memory(most_bytes: int) -> None:
    """Makes this process fail when it asks for more. macOS takes no notice."""
    if sys.platform == "win32":
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = kernel.GetCurrentProcess.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        limits = _JobLimits(flags=_LIMIT_PROCESS_MEMORY, process_memory=most_bytes)
        size = ctypes.sizeof(limits)
        kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, ctypes.byref(limits), size)
        kernel.AssignProcessToJobObject(job, ctypes.c_void_p(kernel.GetCurrentProcess()))
    else:
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))


if __name__ == "__main__":
    reader, path, limits = sys.argv[1], sys.argv[2], json.loads(sys.argv[3])
    _limit_memory(limits["workbook_memory_bytes"])
    for line in runpy.run_path(reader)["read"](path, limits):
        sys.stdout.write(json.dumps(line) + "\n")
