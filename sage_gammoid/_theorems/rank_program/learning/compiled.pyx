"""The compiled parts of clause learning: the types, the points that the solver proposes, and its proof."""

cimport cython
from libcpp.string cimport string, to_string
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from sage_gammoid._matroids.words cimport ones, word

from sage_gammoid._base.clock import PastLimit, tick

include "lattice.pxi"
include "point.pxi"
include "trimmer.pxi"
