"""The compiled part of the views. It is one module, as each takes seconds to build, with a file for each job."""

cimport cython
from libc.limits cimport INT_MAX
from libcpp.algorithm cimport sort
from libcpp.pair cimport pair

from sage_gammoid._base.clock import tick

ctypedef unsigned char byte

include "words.pxi"
include "masks.pxi"
include "tables.pxi"
include "matchings.pxi"
include "elimination.pxi"
include "matrix_walk.pxi"
