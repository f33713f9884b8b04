"""The inner loops of the theorems. Each included file stands beside the module that it serves."""

cimport cython
from libcpp.vector cimport vector

from sage_gammoid._matroids.table cimport Table, lowest, mask, size, spend, spread
from sage_gammoid._matroids.words cimport common, first, inside, unpack, word, words_for

from sage_gammoid._base.clock import PastLimit

include "alpha.pxi"
include "orderability.pxi"
include "planes.pxi"
