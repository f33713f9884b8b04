"""The inner loops of annealing: a `Guess` at a digraph, and the `Moves` that change it."""

cimport cython
from libc.math cimport floor, log
from libcpp.vector cimport vector

from sage_gammoid._matroids.closures cimport Bounds
from sage_gammoid._matroids.words cimport first, ones, put, word, words_for

include "guess.pxi"
include "moves.pxi"
