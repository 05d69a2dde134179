"""Builds the Cython extensions. All else is declared in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNELS = Path("aeon_lvq/_kernels")
# No contraction: every sweep must round alike, and says itself where it fuses.
FLAGS = ["-std=c++17", "-O3", "-g0", "-ffp-contract=off", "-fno-strict-aliasing"]


class BuildExtensions(build_ext):
    def build_extensions(self) -> None:
        flags = FLAGS
        if self.compiler.compiler_type == "msvc":
            # Microsoft's compiler has no vector extensions; clang-cl takes its options.
            self.compiler.initialize()
            self.compiler.cc = "clang-cl"
            flags = [f"/clang:{flag}" for flag in FLAGS]
        # Unlike CXXFLAGS, these come last, and so can lower the optimisation for a debug build.
        extra = os.environ.get("AEON_LVQ_CXXFLAGS", "").split()
        for extension in self.extensions:
            extension.extra_compile_args = flags + extra
            extension.extra_link_args = extra
        self.parallel = os.cpu_count()
        super().build_extensions()


def extension(source: Path) -> Extension:
    sources, headers = [source], [KERNELS / "simd/interface.h"]
    if source.stem == "aligner":
        sources += sorted(KERNELS.glob("simd/*.cpp"))
        headers = sorted(KERNELS.glob("simd/*.h"))
    return Extension(
        ".".join(source.with_suffix("").parts),
        [path.as_posix() for path in sources],
        include_dirs=[KERNELS.as_posix()],
        depends=[path.as_posix() for path in headers],
        language="c++",
    )


setup(
    cmdclass={"build_ext": BuildExtensions},
    ext_modules=cythonize(
        [extension(source) for source in sorted(Path("aeon_lvq").rglob("*.pyx"))],
        build_dir="build/cython",
        compiler_directives={
            "boundscheck": False,
            "cdivision": True,
            "initializedcheck": False,
            "language_level": 3,
            "wraparound": False,
        },
    ),
)
