"""The compiled rules for refutations: of outlines and their lemmas, and of the steps of a learnt one."""

from libcpp.vector cimport vector

from sage_gammoid._base.clock import tick
from sage_gammoid._proofs.check import Invalid, require

include "lemmas.pxi"
include "propagation.pxi"
