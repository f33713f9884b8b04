"""The compiled parts of clause learning: the types, the search for violated rows, and the record of the proof."""

cimport cython
from libcpp.algorithm cimport sort
from libcpp.string cimport string, to_string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from sage_gammoid._matroids.words cimport first, ones, put, word

from sage_gammoid._base.clock import PastLimit, tick
from sage_gammoid._base.limits import MOST_VERTICES_IN_A_POINT

include "lattice.pxi"
include "violators.pxi"
include "record.pxi"
