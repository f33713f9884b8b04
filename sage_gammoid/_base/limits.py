"""
The limits of the search, and the sizes at which it changes its method, each with its reason.

Work that meets a limit raises ``PastLimit``, and another method may then take over. No value here bears on whether an
answer is right. The checker has its own table. A constant that only tunes one loop stands beside that loop.
"""

# The size of a matroid.

# A rank table on this many elements is made and searched in about a millisecond. Such a matroid goes straight to its
# table: it is not worth taking apart, and its tests need no deadline.
TABLE_IS_QUICK = 12
ALL_PAIRS_ARE_QUICK = 14  # elements, on which all pairs of bases are tried in about a second
MAX_SIZE = 20  # elements of a rank table, which then takes a megabyte
MOST_ELEMENTS = 2000  # whose ranks are asked for; a fundamental graph takes the square of this in bits

# Reading a matroid.

MOST_SUBSETS = 2_000_000  # listed bases or non-bases, each of which is a Python integer
MOST_STEPS_TO_VALIDATE = 20_000_000_000  # to show that circuit closures define a matroid, which is a hard problem
MOST_STEPS_TO_SPOT_CHECK = 200_000_000  # the same, for closures that were found or guessed rather than given
MOST_FLATS_OF_A_MATRIX = 250_000_000  # the compiled walk keeps none of them, and takes a minute or two
QUICK_WALK = 1_000_000  # possible bases, up to which that walk is quicker than any other way to the circuit closures
LONG_WALK = 10_000_000  # possible bases, past which more small minors are tried before the walk
LONG_WALK_BY_RANKS = 200_000  # likewise for a few flats, where there is only a rank function to walk by
MOST_RANK_OF_A_MATRIX = 64  # the walk holds a set of rows in one word
MOST_CONNECTED_FLATS_OF_A_MATRIX = 2_000_000  # which the walk does keep
MOST_FLATS_BY_RANKS = 2_000_000  # the walk over a bare rank function goes at Python's speed
MOST_RANK_QUERIES = 100_000_000  # in that walk, at a microsecond or more each
MOST_CIRCUITS = 2000  # that are all listed in place of a long walk, in time that is cubic in their number
MOST_VERTICES_FOR_A_MATRIX = 4000  # the equations of a digraph are solved as a dense matrix
MOST_STEPS_ON_EQUATIONS = 100_000_000  # to list the unions of a digraph's equations, at a step for each vertex
MOST_PAIRS_FOR_A_UNION = 500_000  # of cyclic flats, one from each part of a matroid union

# Circuit closures.

MOST_CLOSURES = 100_000  # each rank takes a pass over all of them
MOST_CYCLIC_FLATS = 200_000  # which can be exponentially many, even where the circuit closures are few
FEW_CYCLIC_FLATS = 5000  # which are listed in a moment; with more, other ways to the dual come first
MOST_FLATS_FOR_A_DUAL = 20_000  # cyclic flats from which the route finds the dual; it can do without

# The theorems.

MOST_FLATS_FOR_ALPHA = 200_000  # connected flats; α on each is a sum over the earlier ones
MOST_CONNECTED_UNIONS = 20_000_000  # of equations, that are closed in the exact test of Hall's condition
MOST_CLONE_CLASSES = 64  # of elements that lie in the same cyclic flats; a set of classes is held in one word
MOST_STEPS_ON_PAIRS = 30_000_000_000  # of bases, up to clones; this many take about half a minute
MOST_FREE_POINTS = 20  # taken away one by one without the circuit closures; each takes the route from its start

# The rank program.

FEW_CLOSURES = 12  # for which the program is quicker than taking the matroid apart or trying minors
MANY_CLOSURES = 500  # past which even a brief run takes longer than trying many minors
MOST_CLOSURES_IN_A_PROGRAM = 5000  # each is a generator of types, and all pairs of them are joined
MOST_TYPES = 300_000  # which are the variables, and are all kept
MOST_COEFFICIENTS = 5_000_000  # in the rows, which are kept in exact numbers as well as in the solver
MOST_TYPES_IN_A_POINT = 6000  # on which x is not zero; all pairs of them are compared
MOST_ELEMENTS_FOR_LEARNING = 64  # a set of elements is held in one word
MOST_FLATS_FOR_LEARNING = 16  # at a time; the search and the checker tabulate all sets of them
MOST_NUMBERS_IN_A_RECORD = 40_000_000  # of learnt clauses; the part that a proof needs can still be saved and checked

# Annealing.

MOST_HIDDEN_VERTICES = 24  # Hall's condition is searched over their subsets, after each change
MOST_EQUATIONS_IN_A_GUESS = 64  # one for each element, and a few more; a set of them is held in one word
MOST_FLATS_FOR_ANNEALING = 256  # a set of them is held in four words

# Tableaux and workers.

MOST_EXTENSIONS = 200_000  # of one matroid in Step 13, whose keys are all kept
LARGEST_TO_EXTEND = 14  # elements; past this, listing the hyperplanes takes longer than a deadline may be overrun
MOST_HYPERPLANES_TO_EXTEND = 500  # Sage's set-up for that many takes about a second, and cannot be interrupted
MOST_MINORS = 200_000  # of one matroid up to isomorphism, whose keys are all kept
MOST_PAUSED_SEARCHES = 4  # of earlier calls that ran out of time, which a tableau keeps in memory
CACHE_BYTES = 100_000_000  # for the findings that are kept from one call to the next
MOST_WORKERS = 1024  # more is surely a slip, and each of them loads Sage
