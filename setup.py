"""Builds the Cython extensions. All else is declared in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

KERNELS = Path("aeon_lvq/_kernels")
# No contraction: every sweep must round alike, and says itself where it fuses.
FLAGS = ["-std=c++17", "-O3", "-g0", "-ffp-contract=off", "-fno-strict-aliasing"]
# The files that are compiled with instructions which not every x86 processor has.
X86_FLAGS = {
    "avx2.cpp": ["-mavx2", "-mfma"],
    "avx512.cpp": ["-mavx2", "-mfma", "-mavx512f", "-mavx512dq", "-mavx512vl"],
}
# The folder of C++ that a module is linked with.
VECTOR_CODE = {"aligner": KERNELS / "simd", "views": KERNELS / "describe"}
SHARED_HEADERS = [KERNELS / "simd" / name for name in ("interface.h", "band.h", "series.h")]


class BuildExtensions(build_ext):
    def build_extensions(self) -> None:
        if self.compiler.compiler_type == "msvc":
            # Microsoft's compiler has no vector extensions; clang-cl takes its options.
            self.compiler.initialize()
            self.compiler.cc = "clang-cl"
        self.parallel = os.cpu_count()
        super().build_extensions()

    def build_extension(self, extension: Extension) -> None:
        # Unlike CXXFLAGS, these come last, and so can lower the optimisation for a debug build.
        extra = os.environ.get("AEON_LVQ_CXXFLAGS", "").split()
        extension.extra_compile_args = self.spelled(FLAGS) + extra
        extension.extra_link_args = extra
        if folder := VECTOR_CODE.get(extension.name.rpartition(".")[2]):
            # Extra objects are linked last, so that where a debug build leaves an inline
            # function in several objects, the linker keeps a copy that every processor can run.
            extension.extra_objects = [
                self.compiler.compile(
                    [(folder / name).as_posix()],
                    output_dir=self.build_temp,
                    debug=self.debug,
                    extra_postargs=self.spelled(FLAGS + self.on_x86(flags)) + extra,
                )[0]
                for name, flags in X86_FLAGS.items()
                if (folder / name).exists()
            ]
        super().build_extension(extension)

    def spelled(self, flags: list[str]) -> list[str]:
        prefix = "/clang:" if self.compiler.compiler_type == "msvc" else ""
        return [prefix + flag for flag in flags]

    def on_x86(self, flags: list[str]) -> list[str]:
        if self.plat_name.startswith("macosx"):
            # One command may compile for Intel and for Arm.
            return [word for flag in flags for word in ("-Xarch_x86_64", flag)]
        return flags if self.plat_name.lower().endswith(("x86_64", "amd64")) else []


def extension(source: Path) -> Extension:
    sources, depends = [source], set(SHARED_HEADERS)
    if folder := VECTOR_CODE.get(source.stem):
        sources += sorted(path for path in folder.glob("*.cpp") if path.name not in X86_FLAGS)
        depends |= {*folder.glob("*.cpp"), *folder.glob("*.h")}
        depends |= {KERNELS / "simd/target.h", KERNELS / "simd/vector.h"}
    return Extension(
        ".".join(source.with_suffix("").parts),
        [path.as_posix() for path in sources],
        include_dirs=[KERNELS.as_posix()],
        depends=sorted(path.as_posix() for path in depends),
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
