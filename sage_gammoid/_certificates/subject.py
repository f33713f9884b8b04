"""The matroid that a certificate is about. It is noted at no cost, and described when that is first asked for."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

from sage_gammoid import _proofs as proofs
from sage_gammoid._matroids.from_sage import functions, reading
from sage_gammoid._proofs.views import View, view_of, view_of_bases

Minor = tuple[Sequence[int], Sequence[int]]  # what is contracted, and what is kept


class Subject:
    """A description that has been read, or the lack of one. The subclasses find theirs from a `view`."""

    original: Any = None  # the very Sage object that is described, which needs no comparing with its description
    why_none = "it was saved without one"

    def __init__(self, description: proofs.Description | None = None) -> None:
        # What has been found, by the minor. If two threads describe one, both find the same.
        self._found: dict[str, Any] = {} if description is None else {"None": description}

    def view(self) -> View | None:
        """Return the checker's view of the matroid, if that is at hand without a description."""
        return None

    def description(self, minor: Minor | None = None) -> proofs.Description | None:
        """Return the description. If the whole has none, that of the ``minor`` will do."""
        if (whole := self._describe(None)) is not None or minor is None:
            return whole
        return (part := self._describe(minor)) and proofs.OnlyMinor(part)

    def _describe(self, minor: Minor | None) -> Any:
        if (key := str(minor)) not in self._found and (view := self.view()) is not None:
            from .describing import describe

            self._found[key] = describe(view if minor is None else view.minor(view.subset(minor[0]), minor[1]))
            self.why_none = "a description would be too long or too slow to find"
        return self._found.get(key)

    def check(self, M: Any, labels: Sequence[Hashable], proof: proofs.Record, check: Callable[[View], None]) -> View:
        """
        Run ``check`` on the view of a Sage object, and return that. Raise ``ValueError`` if the object is no matroid.

        The checker takes for granted that it is one, so this tests that as deciding does. It can only refuse.
        """
        view = view_of(M, labels)
        if M is not self.original:
            reading.validate(view.transcript)
        if not functions.unproven(view.transcript):
            check(view)
            return view
        with reading.confirming(view.transcript) as gammoids:
            check(view)
            if isinstance(proof, proofs.TransversalSets):
                arcs = [(e, view.size + i) for i, elements in enumerate(proof.sets) for e in elements]
                gammoids.append(proofs.Digraph(arcs, list(range(view.size, view.size + len(proof.sets)))))
            elif isinstance(proof, proofs.GammoidProof | proofs.Drawing):
                gammoids.append(proofs.undrawn(proof))
        return view


class Decided(Subject):
    """A matroid that has just been decided, by the search's rank table if there is one, or else by the Sage object."""

    def __init__(self, matroid: Any, labels: Sequence[Hashable], table: Any) -> None:
        super().__init__()
        self.original, self._labels, self._table = matroid, labels, table

    def view(self) -> View:
        if (table := self._table) is None:
            return view_of(self.original, self._labels)
        return view_of_bases(table.n, table.r, int.from_bytes(table.bases_bits(), "little"))


class MinorOf(Subject):
    """A minor of the matroid, on ``size`` elements, that another certificate holds."""

    def __init__(self, whole: Subject, size: int, minor: Minor) -> None:
        super().__init__()
        self._whole, self._size, self._minor = whole, size, minor

    def view(self) -> View | None:
        from sage_gammoid._proofs.rules.descriptions import described_matroid

        if (description := self._whole.description()) is None or isinstance(description, proofs.OnlyMinor):
            self.why_none = self._whole.why_none
            return None
        view = described_matroid(description, self._size)
        return view.minor(view.subset(self._minor[0]), self._minor[1])
