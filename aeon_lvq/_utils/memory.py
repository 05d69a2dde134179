"""Refusing an allocation that the system would grant, and then kill us for using."""

import contextlib
import math
import os
import sys
from pathlib import Path

# Smaller requests are not worth a look at the system's files.
_ALWAYS_TRY = 1 << 27


def _first_number(path: str, after: str = "") -> float:
    try:
        text = Path(path).read_text()
        return int(text[text.index(after) + len(after) :].split()[0])
    except (OSError, ValueError, IndexError):
        return math.inf


def available_memory() -> float:
    """Bytes that this process can still use; infinite where the system does not say."""
    if sys.platform == "win32":
        # Windows never grants more than it has, so the allocation itself fails.
        return math.inf
    import resource

    limits = [
        1024 * _first_number("/proc/meminfo", "MemAvailable:"),
        _first_number("/sys/fs/cgroup/memory.max"),
        _first_number("/sys/fs/cgroup/memory/memory.limit_in_bytes"),
    ]
    with contextlib.suppress(ValueError, OSError):
        limits.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    address_space, _ = resource.getrlimit(resource.RLIMIT_AS)
    if address_space != resource.RLIM_INFINITY:
        used = 1024 * _first_number("/proc/self/status", "VmSize:")
        limits.append(address_space - (used if math.isfinite(used) else 0))
    return min(limits)


def require_memory(size: float, purpose: str, remedy: str) -> None:
    """Raise ``MemoryError`` unless ``size`` bytes are available."""
    if size > _ALWAYS_TRY and size > (available := available_memory()):
        raise MemoryError(
            f"{purpose} needs {size / 2**30:,.1f} GiB, but {available / 2**30:,.1f} GiB "
            f"of memory is available; {remedy}"
        )
