"""
The limits of the checker, and the sizes at which it changes its method, each with its reason.

A check that meets a limit raises ``PastLimit``, which is neither answer. The values differ from the search's on
purpose. Those on flats are higher, since all that the search can decide must verify. Those on the parts of a proof are
such that a forged certificate of 100 kB takes about ten seconds and 1 GB at most. ``LARGEST_TABLE`` is fixed in the
compiled ``views.kernels``, and a constant that only tunes one loop stands beside that loop.
"""

# The size of a matroid.

ALL_SETS_ARE_QUICK = 10  # elements, on which the ranks of all sets are listed whatever holds the matroid
TABLES_ARE_QUICK = 14  # elements, on which a digraph's independent sets are listed if the matroid is a table already
MOST_NONBASES = 2_000_000  # that are listed, for a matroid that is too large for a table
STEPS_FOR_A_SAMPLE = 3000  # of pivots, for each set whose rank is compared with Sage's

# Flats.

MOST_FLATS_OF_A_MATRIX = 500_000_000  # the compiled walk keeps none of them
MOST_FLATS_BY_RANKS = 3_000_000  # the walk over a bare rank function goes at Python's speed
MOST_FLATS_TIMES_VERTICES = 3_000_000  # for Hall's condition, which closes each connected flat in the whole digraph
MOST_FLATS_FROM_EQUATIONS = 20_000  # connected flats of a digraph that are listed, to be closed again in the matroid
MOST_CLOSURES_TO_JOIN = 100_000  # that a walk may find, as each later dependent set is looked up among them
MOST_JOINS = 500_000  # of circuit closures, each of which is kept
MOST_FLATS_FOR_ALPHA = 120_000  # connected flats; α on each is a sum over the earlier ones
MOST_INTERSECTIONS = 2_000_000  # of cyclic flats, one from each part of a matroid union

# Matrices.

MOST_DETERMINANTS = 20_000  # of one size, which are all kept while a rank over a ring is worked out
MOST_EDGES_IN_A_MATRIX = 3000  # the incidence matrix of a graph is dense
MOST_EXTRA_VERTICES = 1200  # that sparse elimination leaves in a digraph; dense elimination is cubic
MOST_CELLS_OF_EQUATIONS = 10_000_000  # in that dense matrix

# The parts of a proof.

DEEPEST_PROOF = 150  # proofs inside proofs, well within Python's own limit on recursion
FREE_STEPS_OF_A_REFUTATION = 3_000_000  # to expand its rows, at about half a microsecond each
STEPS_FOR_A_PART = 200  # of a refutation, allowed beyond those; true refutations take about 15
MOST_STEPS_FOR_AN_ORDERING = 20_000_000  # exchanges that are tried, where a proof about two bases has no argument

# The matroid that a certificate holds.

MOST_STEPS_ON_LISTED_FLATS = 20_000_000  # to show that they define a matroid; a pair that meets takes a pass over all
LARGEST_CHARACTERISTIC = 2**128  # which has to be proved prime
MOST_STEPS_ON_VECTORS = 2_000_000_000  # of elimination on machine words; one on larger numbers counts for far more

# Labels. One that is past these is saved by how it prints.

DEEPEST_LABEL = 100  # tuples and sets inside each other, well within Python's limit on recursion
LONGEST_NUMBER_IN_A_LABEL = 10_000  # characters, or bits of precision; reading a number takes quadratic time
LARGEST_FIELD_OF_A_LABEL = 2**256  # whose characteristic has to be proved prime, and its polynomial irreducible

# What is worth holding. Past these, an obstruction holds just its minor, and any other certificate holds no matroid.

ALWAYS_BY_FLATS = 16  # elements, on which the description is the circuit closures, for the standalone checker to read
MOST_FLATS_HELD = 2000  # which take about 100 kB
MOST_ENTRIES_HELD = 200_000  # of a matrix, which take about 600 kB; a long number counts as several
LONGEST_ENTRY_HELD = 10_000  # bits, since Python does not read much longer numbers from JSON
MOST_FLATS_TO_DESCRIBE = 200_000  # that a walk passes to find the circuit closures, in about a second
MOST_CELLS_TO_DESCRIBE = 20_000  # elements times rank, past which no walk is tried
MOST_JOINS_TO_DESCRIBE = 20_000  # of circuit closures, to find the connected flats or the cyclic flats of the dual
MOST_STEPS_TO_DESCRIBE = 5_000_000  # to show that the flats define a matroid, so that verifying stays quick
