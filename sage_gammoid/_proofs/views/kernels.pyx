"""The compiled part of the views. It is one module, as each takes seconds to build, with a file for each job."""

cimport cython
from libc.limits cimport INT_MAX
from libc.stdint cimport uint64_t as word
from libcpp.algorithm cimport count, sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from sage_gammoid._base.clock import tick

ctypedef unsigned char byte

include "masks.pxi"
include "tables.pxi"
include "matchings.pxi"
include "elimination.pxi"
include "matrix_walk.pxi"
