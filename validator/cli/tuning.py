"""Sets up the libraries for a command's own process, before any of them is imported.

The Python API does none of this, since the process is then its caller's.
"""

import ctypes
import gc
import os
import sys
from importlib.util import find_spec
from pathlib import Path

_M_ARENA_MAX = -8  # From glibc's malloc.h.


def tune_process() -> None:
    """Makes the process quicker and smaller. No result changes, and the user's variables win."""
    # We do no linear algebra, and idle BLAS threads cost time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Arrow's own allocator reserves address space by the gigabyte, which fails under `ulimit -v`.
    os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
    # Pydantic would search every installed package for plugins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # NumPy's sort for AVX-512 is four times slower on some AMD processors than its sort for AVX2.
    if _is_amd_with_avx512() and _may_switch_off_avx512():
        os.environ.setdefault("NPY_DISABLE_CPU_FEATURES", "X86_V4 AVX512_ICL AVX512_SPR")
    _share_one_heap()
    sys.meta_path.insert(0, _NoPandas())
    # Imports make many objects and no garbage.
    gc.set_threshold(200_000)


class _NoPandas:
    """Makes pandas seem absent, since Arrow takes 0.1 s to import it if it can.

    Only rdata needs it, and that runs in a process of its own.
    """

    def find_spec(self, fullname: str, path: object, target: object = None) -> None:
        if fullname == "pandas":
            raise ModuleNotFoundError("No module named 'pandas'", name=fullname)


def _share_one_heap() -> None:
    """Lets each thread use the memory that another has freed, which glibc would keep apart."""
    if sys.platform != "linux" or "MALLOC_ARENA_MAX" in os.environ:
        return
    # Not every C library has this function.
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_ARENA_MAX, 1)


def _is_amd_with_avx512() -> bool:
    try:
        with open("/proc/cpuinfo", "rb") as file:
            first_core = file.read(4096)
    except OSError:
        return False
    return b"AuthenticAMD" in first_core and b"avx512f" in first_core


def _may_switch_off_avx512() -> bool:
    """Tells whether NumPy will still start without AVX-512.

    Its published wheels do, and they have a folder numpy.libs. A build for one machine may not.
    """
    numpy = find_spec("numpy")
    if numpy is None or numpy.origin is None or "NPY_ENABLE_CPU_FEATURES" in os.environ:
        return False
    return Path(numpy.origin).parent.with_name("numpy.libs").is_dir()
