"""Giving freed memory back between the steps of a large run."""

import ctypes
import platform

import pyarrow as pa


def release_memory() -> None:
    """Arrow and glibc each keep what they have freed, where the other cannot use it."""
    pa.default_memory_pool().release_unused()
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)
