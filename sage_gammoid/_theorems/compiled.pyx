"""The inner loops of the theorems. Each included file stands beside the module that it serves."""

cimport cython
from libcpp.vector cimport vector

from sage_gammoid._matroids.closures cimport Bounds, Numbering
from sage_gammoid._matroids.table cimport Table, lowest, mask, size, spend, spread
from sage_gammoid._matroids.words cimport common, first, inside, pack, unpack, word, words_for

from sage_gammoid._base.clock import PastLimit
from sage_gammoid._base.limits import MOST_CONNECTED_UNIONS

include "alpha.pxi"
include "connected_unions.pxi"
include "orderability.pxi"
include "planes.pxi"
