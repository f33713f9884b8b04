"""Build the Cython modules, one on each core. Everything else is declared in ``pyproject.toml``."""

import os

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

CORES = min(os.cpu_count() or 1, 8)
DIRECTIVES = {"language_level": 3, "boundscheck": False, "wraparound": False, "cdivision": True}
FLAGS = ["-O2", "-g0"]  # -O3 takes about a quarter longer to compile


class BuildBesideTheSource(build_ext):
    """A Python that starts in the clone finds the source before the installed package, so the source is built too."""

    def run(self):
        super().run()
        if not self.inplace:
            self.copy_extensions_to_source()


modules = Extension("*", ["sage_gammoid/**/*.pyx"], language="c++", include_dirs=["."], extra_compile_args=FLAGS)

if __name__ == "__main__":  # on some systems, Cython's processes import this file again
    setup(
        ext_modules=cythonize([modules], build_dir="build/cython", compiler_directives=DIRECTIVES, nthreads=CORES),
        cmdclass={"build_ext": BuildBesideTheSource},
        options={"build_ext": {"parallel": CORES}},
    )
