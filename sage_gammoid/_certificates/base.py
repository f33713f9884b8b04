"""What all certificates share."""

import json
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, ClassVar, Self

from sage_gammoid._base import Undecided, Unfinished, require_matroid, seconds, tick, within
from sage_gammoid._base.public import public
from sage_gammoid._proofs import Description, Digraph, OnlyMinor, Record, Whole, check, dump, parse
from sage_gammoid._proofs.views import Invalid, View, positions_of, view_of
from sage_gammoid._proofs.views.labels import Unmatched, locate, require_distinct

from . import labels
from .finishing import with_reasons
from .subject import Decided, Subject
from .written import Written

_FORMAT = "sage_gammoid certificate"
_VERSION = 4


@public
class Certificate(Written):
    """
    A proof of one claim about one matroid, in that matroid's own labels.

    Certificates come from the methods that take ``certificate=True``, from `from_json` and from pickles. Their
    constructors are not part of the interface.

    EXAMPLES::

        >>> from sage_gammoid import Certificate
        >>> M = matroids.Whirl(3)
        >>> answer, proof = M.is_gammoid(certificate=True)
        >>> copy = Certificate.from_json(proof.to_json())
        >>> copy.verify(), copy.verify(M), copy.verify(matroids.Wheel(3))
        (True, True, False)
    """

    _kind: ClassVar[str]
    _proof_type: ClassVar[Any]
    _description_type: ClassVar[Any] = Whole
    _subject = Subject()
    _final: Any = None  # the result of `_finished`, once that has been asked for

    def __init__(self, elements: Sequence[Hashable], proof: Record | dict, names: Sequence[Hashable] = ()) -> None:
        self._elements = tuple(elements)
        # The proof never changes. The search gives a draft, and pickles and JSON give a finished one as plain data.
        self._is_draft = isinstance(proof, Record)
        self._proof: Any = proof if self._is_draft else parse(proof, self._proof_type)
        self._names = tuple(names)

    def _about(self, M: Any, table: Any = None) -> Self:
        """Note the Sage matroid that this is about, and its rank table if that is at hand. This takes no time."""
        if M is not None or table is not None:
            self._subject = Decided(M, self._elements, table)
        return self

    def _about_same(self, other: "Certificate") -> Self:
        """Note that this is about the matroid of ``other``, which has the same elements in the same order."""
        self._subject = other._subject
        return self

    def _description(self) -> Description | None:
        """Return the matroid as the certificate holds it, if it does."""
        return self._subject.description()

    def _held(self) -> tuple["Certificate", Whole]:
        """Return the description of the matroid that is held, with a certificate about just that matroid."""
        if (description := self._description()) is None:
            raise ValueError(f"the certificate holds no matroid, as {self._subject.why_none}; verify(M) takes one")
        assert not isinstance(description, OnlyMinor)
        return self, description

    def _finished(self) -> Any:
        """
        Return the proof as it is shown and saved. For a draft, the first call can take longer than the search did.

        The result is the same in each run, so it does no harm if two threads work it out, or if one is interrupted.
        """
        if self._final is None:
            self._final = self._finish() if self._is_draft else self._proof
        return self._final

    def _finish(self) -> Record:
        return self._proof

    def _written_part(self) -> Record:
        return self._finished()

    def _saved(self) -> tuple[dict[str, Any], tuple[Hashable, ...]]:
        """Return the finished proof as plain data, and the names that it needs. A digraph needs none."""
        proof = self._finished()
        return dump(proof), () if isinstance(proof, Digraph) else self._names

    def groundset(self) -> frozenset:
        """Return the ground set of the matroid that this is about."""
        return frozenset(self._elements)

    def matroid(self) -> Any:
        """
        Return the matroid that the certificate holds, as a new Sage matroid with the same labels.

        It need not be of the class of the one that was decided. A certificate holds no matroid if a description would
        be too long or too slow to find, and then this raises ``ValueError``. An `Obstruction` then holds just
        its minor, which is returned, and whose name says so.

        EXAMPLES::

            >>> from sage_gammoid import Certificate
            >>> M = matroids.Wheel(3)
            >>> Certificate.from_json(M.gammoid_obstruction().to_json()).matroid().equals(M)
            True
        """
        from .describing import sage_matroid

        with plain_errors("the matroid was not made"):
            certificate, description = self._held()
            matroid = sage_matroid(description, certificate._elements)
        if certificate is not self:
            matroid.rename(f"Only the minor of an obstruction: {matroid}")
        return matroid

    def verify(self, M: Any = None, *, timeout: float | None = None, verbose: bool = False) -> bool:
        """
        Return whether this proves its claim for the matroid ``M``, or else for the matroid that it holds.

        The check is complete and exact, and trusts no code of the search. It reads the data that define ``M``, such as
        its matrix or its circuit closures, or else its rank function.

        INPUT:

        - ``M`` -- (default: ``None``) a matroid, in any of Sage's classes. Without it, the check is against the
          description of `matroid`, and includes that it describes a matroid. If there is none, this raises
          ``ValueError``.
        - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`
        - ``verbose`` -- (default: ``False``) whether to print which claim fails, or that all hold

        OUTPUT: ``True``, or ``False`` if the proof is false or is about another matroid. A check that meets one of its
        limits raises `Undecided`. An error that ``M`` raises comes through.

        EXAMPLES::

            >>> proof = matroids.Whirl(3).gammoid_representation()
            >>> proof.verify(), proof.verify(matroids.Whirl(3))
            (True, True)
            >>> proof.verify(matroids.Wheel(3), verbose=True)
            The certificate does not verify: the digraph routes a set that is dependent in the matroid.
            False
        """
        fault = self._fault(M, timeout)
        if verbose and fault is not None:
            print(f"The certificate does not verify: {fault}.")
        elif verbose:
            is_minor = M is None and isinstance(self._description(), OnlyMinor)
            print(f"The certificate verifies{' for its minor, which is all that it holds' * is_minor}.")
        return fault is None

    def _fault(self, M: Any = None, timeout: float | None = None) -> str | None:
        """Do what `verify` does, but return a clause that says which claim fails, or ``None`` if none does."""
        if M is not None:
            require_matroid(M)
        try:
            with within(seconds(timeout)):
                tick()
                if M is None:
                    self._check_held()
                else:
                    self._check_given(M)
        except Invalid as error:
            return str(error)
        except Unfinished as error:
            kind = ValueError if isinstance(error, Unmatched) else Undecided
            raise kind(f"not verified: {error}") from None
        return None

    def _check_given(self, M: Any) -> None:
        view = self._subject.check(M, locate(self._elements, M.groundset()), self._proof, self._check)
        if M is not self._subject.original and self._description() is not None:
            self._check_held(view)

    def _check_held(self, proved: View | None = None) -> None:
        """
        Check the proof for the matroid that is held, unless that is seen to be the one for which it is ``proved``.

        Comparing two large matroids can be far harder than checking a proof for both.
        """
        from sage_gammoid._proofs.rules.descriptions import described_matroid, is_the_same

        certificate, description = self._held()
        require_distinct(self._elements)
        held = described_matroid(description, len(certificate._elements))
        if proved is not None and certificate is not self:  # an obstruction that holds just its minor
            proved = proved.minor(proved.subset(self._proof.contract), self._proof.elements)
        if proved is None or not is_the_same(description, held, proved):
            certificate._check(held)

    def in_full(self, M: Any) -> "Certificate":
        """
        Return a certificate of the same claim that has the reason for every step.

        Certificates of format version 1 leave those reasons to `verify`, which reads them from the matroid. So
        without the matroid, `explain` can only outline them. Any other certificate is returned as it is.

        INPUT:

        - ``M`` -- the matroid that this is about. If the certificate does not verify, this raises ``ValueError``.

        EXAMPLES::

            >>> M = matroids.Wheel(3)
            >>> proof = M.is_gammoid(certificate=True)[1]
            >>> proof.in_full(M) == proof
            True
        """
        if (fault := self._fault(M)) is not None:
            raise ValueError(f"the certificate does not verify: {fault}")
        with plain_errors("the reasons were not found"):
            full = with_reasons(self._proof, view_of(M, locate(self._elements, M.groundset())))
        # A draft gets its reasons when it is finished.
        return self if self._is_draft or full == self._proof else type(self)(self._elements, full)._about(M)

    def to_json(self) -> str:
        """Return the certificate and its matroid as one line of JSON, which every later release can read."""
        proof, names = self._saved()
        data = {
            "format": _FORMAT,
            "version": _VERSION,
            "kind": self._kind,
            "groundset": [labels.encode(e) for e in self._elements],
            "names": [labels.encode(e) for e in names],
            **self._saved_matroid(),
            "proof": proof,
        }
        return json.dumps(data)

    def _saved_matroid(self) -> dict[str, Any]:
        with plain_errors("the matroid was not described"):
            description = self._description()
        return {} if description is None else {"matroid": dump(description)}

    @staticmethod
    def from_json(text: str | bytes) -> "Certificate":
        """Read what `to_json` wrote. This checks the format only; `verify` checks the proof."""
        try:
            text = text.removeprefix("\ufeff") if isinstance(text, str) else text
            return _from_data(json.loads(text, object_pairs_hook=check.without_repeats))
        except (Invalid, KeyError, RecursionError, ValueError) as error:
            cause = f"it has no {error}" if isinstance(error, KeyError) else error
            if isinstance(error, UnicodeDecodeError):
                cause = f"it is not text in UTF-8 or UTF-16 (at byte {error.start})"
            raise ValueError(f"cannot read the certificate: {cause}") from None

    def __reduce__(self) -> tuple:
        # Pickles name only the public class and builtins, so they outlive changes to the private modules.
        return type(self), (self._elements, *self._saved()), self._saved_matroid()

    def __setstate__(self, saved: dict[str, Any]) -> None:
        if "matroid" in saved:
            self._subject = Subject(parse(saved["matroid"], self._description_type, "matroid"))

    def __eq__(self, other: object) -> bool:
        """Certificates are equal if their labels and proofs are, however they describe their matroids."""
        if not isinstance(other, Certificate) or (self._kind, self._elements) != (other._kind, other._elements):
            return False
        return self._saved() == other._saved()

    def __hash__(self) -> int:
        return hash((self._kind, self._elements))

    def _check(self, view: View) -> None:
        raise NotImplementedError

    def _subset(self, positions: Iterable[int]) -> frozenset:
        return frozenset(self._elements[i] for i in positions)

    @cached_property
    def _position(self) -> dict[Hashable, int]:
        return positions_of(self._elements)

    def _positions(self, X: Iterable[Hashable]) -> list[int]:
        """Return the positions of a user's set of elements, in increasing order."""
        if not isinstance(X, Iterable):
            raise TypeError(f"expected a set of elements, not {X!r}")
        for e in (elements := list(X)):
            if e not in self._position:
                raise ValueError(f"{e!r} is not an element of the matroid")
        return sorted({self._position[e] for e in elements})


@contextmanager
def plain_errors(failure: str, timeout: float | None = None) -> Iterator[None]:
    """Run work on a certificate, and turn the package's own exceptions into public ones."""
    try:
        with within(seconds(timeout)):
            yield
    except Invalid as error:
        raise ValueError(f"the certificate is damaged: {error}") from None
    except Unfinished as error:
        raise Undecided(f"{failure}: {error}") from None


def _from_data(data: Any) -> Certificate:
    if not isinstance(data, dict) or data.get("format") != _FORMAT:
        raise ValueError(f'it lacks "format": "{_FORMAT}"')
    if type(data["version"]) is int and data["version"] > _VERSION:
        raise ValueError(f"its format version {data['version']} needs a newer sage_gammoid")
    kinds = {cls._kind: cls for cls in Certificate.__subclasses__() if cls.__module__ == Certificate.__module__}
    match data:
        case {"version": int(version), "kind": str(kind), "groundset": [*elements], "names": [*names], "proof": {}} if (
            version > 0 and kind in kinds
        ):
            elements, names = [labels.decode(e) for e in elements], [labels.decode(e) for e in names]
        case _:
            raise ValueError("its version, kind, groundset, names or proof is missing or malformed")
    certificate = kinds[kind](elements, data["proof"], names)
    if (held := data.get("matroid")) is not None and (version < 3 or isinstance(held, dict) and "groundset" in held):
        from .upgrading import subject_of

        certificate._subject = subject_of(held, elements)
    elif held is not None:
        certificate.__setstate__(data)
    return certificate
