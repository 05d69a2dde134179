"""What to paste into a bug report."""

import platform
from importlib import metadata

from aeon_lvq import __version__
from aeon_lvq._kernels.aligner import instruction_set

_PACKAGES = (
    "aeon",
    "numpy",
    "scipy",
    "scikit-learn",
    "pandas",
    "tslearn",
    "matplotlib",
    "dask",
)


def _version_of(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"


def show_versions() -> None:
    """Print the instruction set in use, the platform, and the packages' versions.

    The widest instruction set that the processor has is used. Setting the environment variable
    ``AEON_LVQ_SIMD=baseline`` forces the one that every processor has. Instruction sets round
    differently in the last bits, so they train slightly different models.

    Examples
    --------
    >>> show_versions()  # doctest: +ELLIPSIS
    aeon-lvq: ...
    SIMD: ...
    """
    facts = {
        "aeon-lvq": __version__,
        "SIMD": instruction_set(),
        "Python": platform.python_version(),
        "platform": platform.platform(),
    }
    for name, value in (facts | {name: _version_of(name) for name in _PACKAGES}).items():
        print(f"{name}: {value}")
