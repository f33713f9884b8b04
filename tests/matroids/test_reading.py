"""Every way of reading a matroid, against the ranks that Sage gives."""

from itertools import combinations
from random import Random

import pytest

from sage_gammoid._base import limits
from sage_gammoid._base.clock import OutOfTime, PastLimit, within
from sage_gammoid._base.sage import QQ, ZZ, LinearMatroid, MinorMatroid
from sage_gammoid._base.transcription.forms import StoredBases
from sage_gammoid._matroids import by_digraph, images
from sage_gammoid._matroids.bits import mask_of, members
from sage_gammoid._matroids.digraphs import digraph, table_of
from sage_gammoid._matroids.from_sage import reading, tables
from sage_gammoid._matroids.from_sage.axioms import valid_closures
from sage_gammoid._matroids.images import over_prime_field
from sage_gammoid._matroids.kinds import DirectSum, Tabled, closures_of
from sage_gammoid._matroids.oracle import Listed, Oracle
from sage_gammoid._matroids.table import Table

from ..support import GF, VAMOS, BasisMatroid, Matroid, database, graphic, matrix, matroids, named, newer_sage, up_to
from .forms import band, by_ranks, free_spike, generic, laminar, read, sage_table

SMALL = up_to(5) + database(6, 3)[::2] + database(7, 3)[::9] + database(7, 4)[::9] + database(8, 4)[::40]


def assert_reads_as(matroid, table, random, depth=2):
    """Compare all that the face offers, and then the same for the dual and for a minor."""
    assert [matroid.rank(X) for X in range(table.full + 1)] == [table.rank(X) for X in range(table.full + 1)]
    assert matroid.table() == table and len(matroid.labels) == table.n
    assert all(matroid.closure(X) == table.closure(X) for X in range(0, table.full + 1, 11))
    side = matroid.easier_side()
    assert side.circuit_closures() == (table if side is matroid else table.dual()).circuit_closures()
    assert matroid.listed().table() == table and matroid.cyclic_flats() == table.cyclic_flats()
    assert matroid.extend(0, table.full >> 1) == table.extend(0, table.full >> 1)
    assert matroid.own_closures().table() == table
    basis = matroid.first_basis(random.sample(range(table.n), table.n))
    assert matroid.fundamental_circuits(basis) == {
        e: mask_of(b for b in members(basis) if table.rank(basis ^ 1 << b | 1 << e) == table.r)
        for e in members(table.full ^ basis)
    }
    if depth:
        assert_reads_as(matroid.dual(), table.dual(), random, depth - 1)
        kept = random.sample(range(table.n), max(0, table.n - random.randint(1, 3)))
        contract = random.getrandbits(table.n + 1) & table.full & ~mask_of(kept)
        assert_reads_as(matroid.minor(contract, kept), table.minor(contract, kept), random, depth - 1)


def test_ranks_tables_closures_and_nonbases():
    random = Random(0)
    for M in SMALL:
        table, labels = tables.read(M)
        nonbases = [X for X in range(table.full + 1) if X.bit_count() == table.r > table.rank(X)]
        assert sorted(StoredBases(table.r, table.bases_bits(), [*range(table.n)]).subsets(False)) == nonbases
        for matroid in (
            Oracle(table.n, table.rank, labels),
            Tabled(table, labels),
            Listed(closures_of(table), labels),
            reading.from_nonbases(labels, table.r, nonbases),
        ):
            assert_reads_as(matroid, table, random, 1)


def test_a_direct_sum():
    first, second = (tables.read(M)[0] for M in (database(5, 2)[4], database(5, 3)[6]))
    parts = [(Tabled(first, range(5)), range(0, 10, 2)), (Oracle(5, second.rank, range(5)), range(1, 10, 2))]
    ranks = (sum(part.rank(mask_of(e // 2 for e in members(X) if e in at)) for part, at in parts) for X in range(1024))
    assert_reads_as(DirectSum(parts, range(10)), Table.from_ranks(10, bytes(ranks)), Random(0))


@pytest.mark.parametrize("ring", [GF(2), GF(3), GF(4, "a"), GF(9, "a"), GF(2**70, "a"), GF(2**89 - 1), QQ])
def test_matrices(ring):
    random = Random(0)
    values = [0, 0, 1, -1, ring.gen(), QQ(2) / 3 if ring is QQ else 2]
    for rows in range(7):
        M = Matroid(matrix(ring, rows, 8, random.choices(values, k=8 * rows)))
        assert_reads_as(read(M), sage_table(M), random)


@pytest.mark.parametrize(
    ("prime", "degree"), [(2, 3), (2, 17), (2, 64), (3, 5), (3, 32), (5, 21), (127, 9), (2**21 - 9, 3), (2**28 - 57, 2)]
)
def test_matrices_over_fields_that_are_not_prime(prime, degree):
    """Some columns are combinations of others, which only right arithmetic can see."""
    field, random = GF(prime**degree, "t"), Random(degree)

    def number():
        return sum(random.choice([prime - 1, random.randrange(prime)]) * field.gen() ** i for i in range(degree))

    for rows in range(2, 6):
        columns = [[number() for _ in range(rows)] for _ in range(rows + 1)]
        while len(columns) < 9:
            terms = [(number(), column) for column in random.sample(columns, random.randint(1, rows - 1))]
            columns.append([sum(c * column[i] for c, column in terms) for i in range(rows)])
        M = Matroid(matrix(field, random.sample(columns, 9)).transpose())
        assert isinstance(read(M), images.Linear)
        assert_reads_as(read(M), sage_table(M), random)


def test_rational_matrices_whose_first_images_are_false():
    p, q = images.large_prime(0), images.large_prime(1)
    random = Random(0)
    for _ in range(12):
        A = matrix(ZZ, 3, 7, random.choices([0, 1, 1, 1 + p, 1 + p * q, p], k=21))
        assert_reads_as(read(LinearMatroid(A)), sage_table(Matroid(A.change_ring(QQ))), random)


@pytest.mark.parametrize("base", [QQ, GF(3)])
def test_polynomial_matrices(base):
    x, y = base["x,y"].gens()
    A = matrix([[1, 0, 0, 1, 0, x, x * y], [0, 1, 0, 1, 1, 0, x * y], [0, 0, 1, 0, 1, y, 0]])
    ranks = [max(k for k in range(4) if k == 0 or any(A.matrix_from_columns(members(X)).minors(k))) for X in range(128)]
    assert_reads_as(read(Matroid(A)), Table.from_ranks(7, bytes(ranks)), Random(0), 1)


@pytest.mark.parametrize("base", [QQ, GF(2), GF(3)])
def test_rational_functions_in_one_variable(base):
    x, random = base["x"].fraction_field().gen(), Random(0)
    for rows in range(1, 5):
        M = Matroid(matrix(x.parent(), rows, 7, random.choices([0, 1, x, x + 1, 1 / x, x / (x + 1)], k=7 * rows)))
        assert_reads_as(read(M), sage_table(M), random, 1)


def test_a_large_matrix_over_a_field_that_the_compiled_code_lacks():
    field, random = GF(2**70, "a"), Random(0)
    M = Matroid(matrix(field, 3, 22, random.choices([0, 1, field.gen(), field.gen() + 1], k=66)))
    assert read(M).own_closures().bounds() == read(by_ranks(M)).own_closures().bounds()


def test_digraphs_by_unions_of_equations_and_by_a_walk(monkeypatch):
    random = Random(0)
    for quick_walk in (1000, 0) * 12:
        monkeypatch.setattr("sage_gammoid._matroids.by_digraph.QUICK_WALK", quick_walk)
        arcs = [(u, v) for u in range(11) for v in random.sample(range(11), random.randint(0, 3)) if u != v]
        proof = digraph(arcs, random.sample(range(11), 4))
        assert_reads_as(by_digraph.read_digraph(proof, range(8)), table_of(proof, 8), random, 1)


@newer_sage
def test_the_other_classes():
    from sage.matroids.transversal_matroid import TransversalMatroid
    from sage.matroids.union_matroid import PartitionMatroid

    line, square = matroids.Uniform(1, 3), Matroid(matrix(GF(2), [[1, 0, 1, 1, 0], [0, 1, 1, 0, 0]]))
    for M in (
        graphic([*combinations(range(4), 2), (0, 1), (2, 2), (3, 4)]),
        PartitionMatroid(["ab", "c", "def"]),
        Matroid(flats={k: list(VAMOS.flats(k)) for k in range(5)}),
        Matroid(circuits=list(VAMOS.circuits())),
        named.R10(),
        Matroid(reduced_matrix=matrix(GF(7), [[1, 2, 0], [2, 4, 1]]), groundset=list("dacbe")),
        line.direct_sum(square.dual()),
        line.union(square),
        line.union(TransversalMatroid([[0, 3], [2, 3, 4]]).dual()),
        square.union([square, Matroid(groundset=[4, 5, 6], bases=[[4], [5]])]),
        MinorMatroid(line.direct_sum(square), [(0, 0), (0, 1)], [(1, 4)]).dual(),
    ):
        assert_reads_as(read(M), sage_table(M), Random(0), 1)


def test_one_large_matroid_in_several_classes():
    M = generic(22, [range(12), range(6, 18), range(9, 22), [0, 1, 20, 21]])
    expected = read(M).own_closures()
    forms = [by_ranks(M), BasisMatroid(M), tables.write_closures(expected, range(22)), by_ranks(M.dual()).dual()]
    if hasattr(matroids, "AllMatroids"):
        forms += [Matroid(circuits=list(M.circuits())), Matroid(flats={k: list(M.flats(k)) for k in range(5)})]
    assert all(read(N).own_closures().bounds() == expected.bounds() for N in forms)
    assert all(M.rank(members(Z)) == k for Z, k in expected.bounds()) and len(expected) > 3


def test_few_closures_among_very_many_flats():
    assert len(read(laminar(100)).easier_side().own_closures()) < 100
    assert len(read(free_spike(30)).easier_side().own_closures()) == 30 * 29 // 2 + 1
    two = matrix.block_diagonal([generic(16, band(16)).representation()] * 8)
    assert len(read(Matroid(two)).own_closures()) == 8 * len(read(generic(16, band(16))).own_closures())


def test_a_walk_by_ranks_asks_little_more_than_once_for_each_basis():
    asked = []
    uniform = Oracle(24, lambda X: asked.append(X) or min(4, X.bit_count()), range(24))
    assert uniform.easier_side().own_closures().bounds() == [(uniform.full, 4)]
    assert len(asked) < 1.4 * 10626


def uniform_matrix(r, n):
    return over_prime_field(10007, r, {(i, j): pow(j, i, 10007) for i in range(r) for j in range(n)}, range(n))


def uniform_ranks(r, n):
    return Oracle(n, lambda X: min(r, X.bit_count()), range(n))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: uniform_matrix(15, 50), f"{limits.MOST_FLATS_OF_A_MATRIX:,} flats"),
        (lambda: uniform_matrix(90, 200), f"{limits.MOST_FLATS_OF_A_MATRIX:,} flats"),
        (lambda: uniform_ranks(9, 40), f"{limits.MOST_FLATS_BY_RANKS:,} flats"),
        (lambda: uniform_ranks(30, 60), f"{limits.MOST_FLATS_BY_RANKS:,} flats"),
    ],
)
def test_what_is_past_a_limit_is_refused_and_the_limit_named(make, message):
    with pytest.raises(PastLimit, match=message):
        make().listed()


def test_a_walk_stops_at_the_deadline(clock):
    for matroid in (uniform_matrix(14, 28), uniform_ranks(4, 100)):
        with pytest.raises(OutOfTime), within(50):
            matroid.listed()


def is_matroid(table):
    return table.broken_axiom() is None


def test_validating_bounds_and_nonbases_agrees_with_the_axioms(monkeypatch):
    random, outcomes = Random(0), set()
    for trial in range(1500):
        monkeypatch.setattr("sage_gammoid._matroids.from_sage.axioms._FEW_BOUNDS", 300 * (trial % 2))
        sets = [random.getrandbits(7) for _ in range(random.randint(1, 5))]
        bounds = [(X, max(0, X.bit_count() - random.randint(1, 2))) for X in sets] + [(127, random.randint(2, 5))]
        table = Table.from_bounds(7, bounds)
        outcomes.add(is_matroid(table))
        if is_matroid(table):
            assert valid_closures(range(7), bounds).table() == table
        else:
            with pytest.raises(ValueError, match="not a matroid: (submodularity|the augmentation axiom) fails"):
                valid_closures(range(7), bounds)

        r = random.randint(1, 5)
        subsets = [mask_of(X) for X in combinations(range(6), r)]
        nonbases = random.sample(subsets, random.randint(0, 5))
        table = Table.from_bounds(6, [(63, r), *((X, r - 1) for X in nonbases)])
        stored = Table.from_bases(6, r, table.bases_bits())
        if is_matroid(stored):
            assert reading.from_nonbases(range(6), r, nonbases).table() == stored
        else:
            with pytest.raises(ValueError, match="basis exchange axiom fails"):
                reading.from_nonbases(range(6), r, nonbases)
    assert outcomes == {False, True}


def test_a_few_nonbases_on_many_elements():
    lines = [(0, 1, 2), (2, 3, 4), (4, 5, 0), (298, 299, 300)]
    expected = sorted([(mask_of(line), 2) for line in lines]) + [(2**301 - 1, 3)]
    for M in (BasisMatroid(groundset=range(301), nonbases=lines), tables.from_nonbases(range(301), 3, lines)):
        assert sorted(read(M).easier_side().own_closures().bounds(), key=lambda bound: bound[::-1]) == expected
    M = tables.from_nonbases(range(100), 60, [range(60), range(2, 62)])
    assert (M.rank(range(60)), M.rank(range(1, 61)), M.full_rank()) == (59, 60, 60)
