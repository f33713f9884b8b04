"""The layout of digraphs: what makes an arc easy to follow can be measured."""

from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks import planting
from sage_gammoid._certificates.pictures.layout import BORDER, RADIUS, Layers, lay_out


def points_on(route):
    shares = [(1 - k / 12, k / 12) for k in range(13)]
    return [s**3 * a + 3 * s * t * (s * b + t * c) + t**3 * d for a, b, c, d in route for s, t in shares]


def assert_legible(widths, size, arcs, targets):
    boxes, routes = lay_out(widths, size, arcs, targets)

    def clearance(point, v):
        """How far the point lies outside the rectangle around a vertex."""
        dx, dy = abs((point - boxes[v][0]).real), abs((point - boxes[v][0]).imag)
        return max(dx - boxes[v][1].real, dy - RADIUS) - BORDER * (v in targets)

    for u, v in combinations(range(len(widths)), 2):
        assert clearance(boxes[u][0], v) > min(boxes[u][1].real, RADIUS)
    assert all(boxes[t][0].imag == 0 for t in targets) and set(routes) == set(arcs)
    for (u, v), route in routes.items():
        points = points_on(route)
        assert clearance(points[0], u) < 1e-9 and clearance(points[-1], v) < 1e-9
        assert all(clearance(point, w) > 0.02 for w in range(len(widths)) if w not in (u, v) for point in points)
    tips = [route[-1][-1] for route in routes.values()]
    assert all(abs(p - q) > 0.04 for p, q in combinations(tips, 2))


@settings(max_examples=30)
@given(
    st.lists(st.sampled_from([0.1, 0.1, 0.2, 1.5]), min_size=10, max_size=10),
    st.sets(st.tuples(st.integers(3, 9), st.integers(0, 9)), max_size=30),
)
def test_arcs_keep_clear_of_other_vertices(widths, arcs):
    assert_legible(widths, 7, sorted((u, v) for u, v in arcs if u != v), [0, 1, 2])


@pytest.mark.parametrize("size", [14, 20])
def test_hard_cases_are_legible(size):
    case = next(case for case in planting.load("planted", "made") if case["n"] == size)
    arcs = [(u, v) for u, v in case["arcs"]]
    assert_legible([0.2] * (1 + max(map(max, arcs))), size, arcs, case["targets"])


def test_a_shuffled_tree_is_drawn_without_crossings():
    name = [7 * v % 31 for v in range(31)]
    arcs = [(name[v], name[(v - 1) // 2]) for v in range(1, 31)]
    assert Layers(31, arcs, [name[0]]).crossings == 0
    assert Layers(6, [(u, v) for u in (3, 4, 5) for v in (0, 1, 2)], [0, 1, 2]).crossings == 9
