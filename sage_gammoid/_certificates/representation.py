"""The certificate of a gammoid."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import pairwise
from typing import Any

from sage_gammoid._base import MAX_SIZE, DiGraph, PastLimit, count
from sage_gammoid._base.public import public
from sage_gammoid._matroids import digraphs as menger
from sage_gammoid._proofs import Digraph, Drawing, GammoidProof, Record, undrawn
from sage_gammoid._proofs.rules.digraphs import are_alike
from sage_gammoid._proofs.rules.gammoids import check_gammoid
from sage_gammoid._proofs.views import Invalid, Routed, View, require

from .base import Certificate, plain_errors
from .finishing import reduced


@public
class Representation(Certificate):
    """
    A digraph with targets that represents a gammoid.

    A set of elements is independent exactly when disjoint paths lead from it **to** the targets. Vertices that are not
    elements are called ``'v1'``, ``'v2'`` and so on, with more ``v``'s if the matroid uses those labels.

    EXAMPLES::

        >>> M = Matroid(groundset='abc', bases=['ab', 'ac', 'bc'])
        >>> R = M.gammoid_representation()
        >>> R
        Representation of a gammoid on 3 elements by a digraph with 3 vertices and 2 arcs
        >>> len(R.targets()), sorted(R.digraph()), R.verify(M)
        (2, ['a', 'b', 'c'], True)
    """

    _kind = "representation"
    _proof_type = GammoidProof | Drawing
    _proof: GammoidProof | Drawing
    _reduced: Digraph | None = None  # the result of `_shown`, once that has been asked for

    @classmethod
    def _exactly(cls, elements: Sequence[Hashable], proof: GammoidProof) -> "Representation":
        """Return a certificate that keeps this very proof."""
        self = cls(elements, proof)
        self._is_draft = False
        return self

    def _shown(self) -> Digraph:
        """Return the digraph that users see. It is worked out from the proof, unless it is a saved proof itself."""
        if self._reduced is None:
            proof = Drawing(self._proof) if self._is_draft and isinstance(self._proof, Digraph) else self._proof
            try:
                self._reduced = reduced(proof, len(self._elements))
            except (Invalid, PastLimit) as error:
                raise ValueError(f"the certificate is damaged: {error}") from None
        return self._reduced

    def _finish(self) -> Record:
        """The digraph takes the place of the draft, unless the matroid is large and the draft is easier to check."""
        is_flat = len(self._elements) <= MAX_SIZE or isinstance(undrawn(self._proof), Digraph)
        return self._shown() if is_flat else self._proof

    def _redrawn(self, targets: list[int] | None, acyclic: bool = False) -> "Representation | None":
        """Return the certificate with this basis as its targets, and without cycles if that is asked and succeeds."""
        from .small_digraphs.shown import draw

        drawing, size = Drawing(undrawn(self._proof), targets, acyclic), len(self._elements)
        if (shown := draw(drawing, size)) is None:
            return None
        redrawn = Representation(self._elements, drawing, self._names)
        redrawn._reduced = reduced(drawing, size, shown)
        return redrawn._about_same(self)

    @cached_property
    def _vertices(self) -> list[Hashable]:
        from .writing.names import new_names

        extra = len(menger.extra_vertices(self._shown(), len(self._elements)))
        return [*self._elements, *new_names("v", extra, self._elements)]

    def digraph(self) -> Any:
        """Return the digraph, as a new Sage ``DiGraph``."""
        vertices = self._vertices
        if None in vertices:
            raise ValueError("an element has the label None, which a Sage DiGraph cannot hold; relabel the matroid")
        arcs = [(vertices[u], vertices[v]) for u, v in self._shown().arcs if u != v]
        return DiGraph([vertices, arcs], format="vertices_and_edges")

    def targets(self) -> frozenset:
        """Return the targets."""
        return frozenset(self._vertices[t] for t in self._shown().targets)

    def routing(self, X: Iterable[Hashable]) -> list[list[Hashable]]:
        """
        Return r(X) disjoint paths from the set ``X`` of elements to the targets, as lists of vertices.

        They start at a basis of ``X``. A path from an element that is a target has that one vertex.

        EXAMPLES::

            >>> R = Matroid(groundset='abc', bases=['ab', 'ac']).gammoid_representation()
            >>> len(R.routing('bc')), sorted(path[0] for path in R.routing('ac'))
            (1, ['a', 'c'])
        """
        return [[self._vertices[v] for v in path] for path in menger.routing(self._shown(), self._positions(X))]

    def separator(self, X: Iterable[Hashable]) -> frozenset:
        """
        Return r(X) vertices that meet every path from the set ``X`` of elements to a target.

        A path meets its own ends. With `routing`, this shows the rank of ``X``, by Menger's theorem.

        EXAMPLES::

            >>> R = Matroid(groundset='abc', bases=['ab', 'ac']).gammoid_representation()
            >>> len(R.separator('bc')), R.separator('abc') == R.targets()
            (1, True)
        """
        return frozenset(self._vertices[v] for v in menger.separator(self._shown(), self._positions(X)))

    def gammoid(self) -> Any:
        """Return the matroid as a Sage ``Gammoid``. Sage 9.5 has no such class."""
        try:
            from sage.matroids.gammoid import Gammoid
        except ImportError:
            raise NotImplementedError(
                "the class Gammoid needs a newer Sage; digraph(), targets() and groundset() hold the same data"
            ) from None
        return Gammoid(self.digraph(), roots=self.targets(), groundset=self.groundset())

    def linear_matroid(
        self, field: Any = None, *, chance_of_error: float | None = None, timeout: float | None = None
    ) -> Any:
        """
        Return the matroid as a Sage ``LinearMatroid``, with the same labels.

        The matrix comes from weights on the arcs, and is compared with the digraph exactly, as `verify` would.

        INPUT:

        - ``field`` -- (default: ``QQ``) a finite field, or an exact field of characteristic 0. In characteristic 0,
          the entries are small integers.
        - ``chance_of_error`` -- (default: ``None``) a probability, such as ``1e-12``. If it is given and the matroid
          is too large for the exact check, return a random matrix that is wrong with at most this chance.
        - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

        OUTPUT: a ``LinearMatroid``. If the search finds no matrix over a finite field, it raises ``ValueError``, which
        does not mean that there is none. Past the limit of the exact check it raises `Undecided`, unless
        ``chance_of_error`` is given.

        EXAMPLES::

            >>> M = matroids.Whirl(3)
            >>> N = M.gammoid_representation().linear_matroid()
            >>> N.equals(M), N.base_ring(), max(abs(x) for x in N.representation().list())
            (True, Rational Field, 1)
        """
        from .small_digraphs.matrices import linear_matroid  # which needs NumPy

        with plain_errors("no matrix was found and checked", timeout):
            return linear_matroid(self._shown(), self._elements, field, chance_of_error)

    def chirotope(self, order: Iterable[Hashable] | None = None, *, timeout: float | None = None) -> str:
        """
        Return an orientation of the gammoid: the signs of the determinants of `linear_matroid`, which are exact.

        INPUT:

        - ``order`` -- (default: ``None``) a list of all the elements. By default they are sorted, by how they print if
          they cannot be compared. Every order gives the same oriented matroid.
        - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`

        OUTPUT: a string with ``+``, ``-`` or ``0`` for each set of r elements, in colex order: 123, 124, 134, 234, 125
        and so on. More than 2,000,000 signs, or 2,000 elements, raise ``ValueError``.

        EXAMPLES::

            >>> R = Matroid(groundset='abc', bases=['ab', 'ac']).gammoid_representation()
            >>> R.chirotope().replace('-', '+'), R.chirotope('bca').replace('-', '+')
            ('++0', '0++')
        """
        from .small_digraphs.matrices import chirotope  # which needs NumPy

        with plain_errors("no chirotope was found", timeout):
            return chirotope(self._shown(), self._order(order))

    def _order(self, order: Iterable[Hashable] | None) -> list[int]:
        """Return the positions of the elements in a user's order."""
        if isinstance(order, (set, frozenset)) or not (order is None or isinstance(order, Iterable)):
            raise TypeError(f"order must be a list of the elements, not {type(order).__name__!r}")
        elements = _sorted(self._elements) if order is None else list(order)
        if not len(self._positions(elements)) == len(elements) == len(self._elements):
            times = Counter(elements)
            e = next(e for e in self._elements if times[e] != 1)
            raise ValueError(f"order must list each element once, but it lists {e!r} {times[e]} times")
        return [self._position[e] for e in elements]

    def plot(self, routing: Iterable[Hashable] | None = None) -> Any:
        """
        Draw the digraph in layers, with the targets at the bottom, and return Sage ``Graphics``.

        Elements are white and round, extra vertices are grey and square, and targets have a double border. If there
        are more than 20 arcs, those that leave one vertex share a colour.

        INPUT:

        - ``routing`` -- an independent set, whose paths to the targets are drawn bold
        """
        from .pictures.plots import plot_digraph
        from .writing.names import distinct_names

        starts = self._positions(() if routing is None else routing)
        paths = menger.routing(self._shown(), starts)
        if len(paths) < len(starts):
            raise ValueError(f"the set has no routing: it has {len(starts)} elements but rank {len(paths)}")
        names = distinct_names(self._vertices)
        return plot_digraph(names, len(self._elements), self._shown().arcs, self._shown().targets, paths)

    def _check(self, view: View) -> None:
        if isinstance(self._proof, Drawing) and self._proof.targets is not None:
            targets = view.subset(self._proof.targets)
            require(targets.bit_count() == view.rank(targets) == view.full_rank(), "the targets are not a basis")
        is_unseen = self._is_draft and self._reduced is None  # and then its digraph is the last resort
        if is_unseen or not self._is_held_by(view):
            try:
                check_gammoid(undrawn(self._proof), view, self._names)
            except PastLimit:
                if not (is_unseen and self._is_held_by(view)):
                    raise

    def _is_held_by(self, view: View) -> bool:
        """Tell whether a large matroid is given by the very digraph that is shown, as `gammoid` gives it."""
        if view.size > MAX_SIZE and isinstance(held := view.held(), Routed):
            with suppress(ValueError):  # A damaged proof shows no digraph, and the rules will say what is wrong.
                return are_alike(Routed.of_digraph(view.size, self._shown().arcs, self._shown().targets), held)
        return False

    def _written_part(self) -> Record:
        return self._shown()

    def __repr__(self) -> str:
        return (
            f"Representation of a gammoid on {count(len(self._elements), 'element')} by a digraph with "
            f"{count(len(self._vertices), 'vertex', 'vertices')} and {count(len(self._shown().arcs), 'arc')}"
        )


def _sorted(labels: Sequence[Any]) -> list[Hashable]:
    with suppress(TypeError):
        increasing = sorted(labels)
        if all(a < b for a, b in pairwise(increasing)):  # which fails for sets, say
            return increasing
    return sorted(labels, key=str)
