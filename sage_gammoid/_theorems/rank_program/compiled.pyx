# cython: infer_types=True
"""
The inner loops of the rank program, as one module with a file for each job. ``doc/mathematics.rst`` defines the terms.

The general search uses `ModularCuts` and `Separator`. The other four files are the solver for small programs.
"""

cimport cython
from libc.math cimport fabs, floor, fmod, llround
from libcpp.algorithm cimport sort
from libcpp.unordered_map cimport unordered_map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from sage_gammoid._matroids.closures cimport Bounds, Closures
from sage_gammoid._matroids.table cimport Table, mask, spend
from sage_gammoid._matroids.words cimport common, first, inside, ones, pack, put, unpack, word, words_for

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import MOST_TYPES_IN_A_POINT

cdef double ZERO = 1e-7  # a smaller value of x counts as 0
cdef double VIOLATED = 1e-4  # a row that fails by less is taken to hold

include "modular_cuts.pxi"
include "separation.pxi"

include "simplex.pxi"
include "small_types.pxi"
include "small_separation.pxi"
include "small_program.pxi"
