"""Build the Cython kernel. Everything else is declared in ``pyproject.toml``."""

from Cython.Build import cythonize
from setuptools import Extension, setup

setup(
    ext_modules=cythonize(
        [Extension("*", ["sage_gammoid/_kernel/*.pyx"], language="c++")],
        build_dir="build/cython",
        compiler_directives={"language_level": 3, "boundscheck": False, "wraparound": False, "cdivision": True},
    )
)
