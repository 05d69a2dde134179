"""Builds the Cython extensions. All else is declared in pyproject.toml.

Every ``.pyx`` file is a module, and names its C++ files in a ``# distutils: sources`` line.
Objects are kept in ``build/``, and compiled again only when their source or a header changes.
"""

import copy
import hashlib
import os
import re
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

PACKAGE = Path("aeon_lvq")
# Cython's memoryview runtime, which every module would otherwise compile again.
RUNTIME = "aeon_lvq._kernels.runtime"
# No contraction: every sweep must round alike, and says itself where it fuses.
# The hot loops are unrolled by hand, so -O3 would only make the build slower.
FLAGS = [
    "-std=c++17",
    "-O2",
    "-ftree-vectorize",
    "-g0",
    "-ffp-contract=off",
    "-fno-strict-aliasing",
]
# A C++ file whose first line lists instruction sets is compiled once for each.
INSTRUCTION_SETS = {
    "baseline": [],
    "avx2": ["-mavx2", "-mfma"],
    "avx512": ["-mavx2", "-mfma", "-mavx512f", "-mavx512dq", "-mavx512vl"],
}
# Unlike CXXFLAGS, these come last, and so can lower the optimisation for a debug build.
EXTRA_FLAGS = os.environ.get("AEON_LVQ_CXXFLAGS", "").split()


class Unit(NamedTuple):
    """One run of the compiler. ``level`` is the place of its instruction set."""

    level: int
    source: Path


def units(extension: Extension) -> list[Unit]:
    """The baseline first: of a function in several objects, the linker keeps the first copy."""
    found = []
    for source in map(Path, extension.sources):
        listed = re.match(r"// instruction sets: (.*)", source.read_text("utf-8"))
        names = listed[1].split() if listed else ["baseline"]
        found += [Unit(list(INSTRUCTION_SETS).index(name), source) for name in names]
    return sorted(found)


def with_headers(source: Path, seen: set[Path]) -> set[Path]:
    """``source``, and every header of ours that it includes."""
    seen.add(source)
    for name in re.findall(r'^#include "(.+)"', source.read_text("utf-8"), re.MULTILINE):
        for header in (source.parent / name, PACKAGE / name):
            if header.exists() and header not in seen:
                with_headers(header, seen)
    return seen


class BuildExtensions(build_ext):
    def build_extensions(self) -> None:
        if self.compiler.compiler_type == "msvc":
            # Microsoft's compiler has no vector extensions; clang-cl takes its options.
            self.compiler.initialize()
            self.compiler.cc = "clang-cl"
        # The vector code takes longest, so it starts first.
        wanted = {unit for extension in self.extensions for unit in units(extension)}
        ordered = sorted(wanted, key=lambda unit: (unit.source.parts[0] == "build", unit))
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            self.objects = dict(zip(ordered, pool.map(self.compile, ordered), strict=True))
        super().build_extensions()

    def compile(self, unit: Unit) -> str:
        """The object file of a unit, which is compiled only if it is out of date."""
        wide = self.on_x86(list(INSTRUCTION_SETS.values())[unit.level])
        flags = self.spelled([*FLAGS, f"-DLVQ_LEVEL={unit.level}", *wide]) + EXTRA_FLAGS
        command = getattr(self.compiler, "compiler_so_cxx", None), self.debug, flags
        # pip gives each build a new temporary folder, so the objects have one of their own.
        key = repr([command, self.plat_name, sysconfig.get_config_var("EXT_SUFFIX")])
        folder = f"build/objects/{hashlib.sha1(key.encode()).hexdigest()[:10]}"
        sources = [unit.source.as_posix()]
        (target,) = self.compiler.object_filenames(sources, output_dir=folder)
        changed = max(path.stat().st_mtime for path in with_headers(unit.source, set()))
        if self.force or not Path(target).exists() or Path(target).stat().st_mtime < changed:
            self.compiler.compile(
                sources,
                output_dir=folder,
                include_dirs=[PACKAGE.as_posix()],
                debug=self.debug,
                extra_postargs=flags,
            )
        return target

    def build_extension(self, extension: Extension) -> None:
        linked = copy.copy(extension)
        linked.extra_objects = linked.depends = [self.objects[unit] for unit in units(extension)]
        linked.sources, linked.language, linked.extra_link_args = [], "c++", EXTRA_FLAGS
        super().build_extension(linked)

    def spelled(self, flags: list[str]) -> list[str]:
        prefix = "/clang:" if self.compiler.compiler_type == "msvc" else ""
        return [prefix + flag for flag in flags]

    def on_x86(self, flags: list[str]) -> list[str]:
        if self.plat_name.startswith("macosx"):
            # One command may compile for Intel and for Arm.
            return [word for flag in flags for word in ("-Xarch_x86_64", flag)]
        return flags if self.plat_name.lower().endswith(("x86_64", "amd64")) else []


modules = [
    Extension(".".join(source.with_suffix("").parts), [source.as_posix()], language="c++")
    for source in sorted(PACKAGE.rglob("*.pyx"))
]
setup(
    cmdclass={"build_ext": BuildExtensions},
    ext_modules=cythonize(
        [*modules, Extension(RUNTIME, ["aeon_lvq/_kernels/runtime.cpp"])],
        build_dir="build/cython",
        shared_utility_qualified_name=RUNTIME,
        compiler_directives={
            "auto_pickle": False,
            "binding": False,
            "boundscheck": False,
            "cdivision": True,
            "initializedcheck": False,
            "language_level": 3,
            "wraparound": False,
        },
    ),
)
