"""The tableau as users see it."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property, reduce
from typing import Any, Self

from sage_gammoid._base import MAX_SIZE, Undecided, Unfinished, seconds, stage, tick, within
from sage_gammoid._base.public import public
from sage_gammoid._certificates import Certificate, ExchangeFailure, Representation, certify
from sage_gammoid._matroids import members
from sage_gammoid._matroids.from_sage.tables import read, subset_mask, write
from sage_gammoid._proofs import Digraph, UnorderablePair
from sage_gammoid._theorems import alpha, orderability, planes
from sage_gammoid._theorems.minors import lift

from . import derivations, procedure
from .display import MOST_NODES, Excerpt
from .findings import Findings
from .goals import EXCLUDED, FAMILIES, GAMMOIDS, INTERMEDIATES, LINK, Evidence, Goal, inverse
from .storage import records, store
from .storage.batches import Batch


@public
class MatroidTableau:
    """
    A matroid tableau (G, 𝒢, ℳ, 𝒳, ≃): a goal, gammoids, intermediates, excluded matroids, and an equivalence.

    Members are isomorphism classes. Each keeps its proof, and the labels under which it first came. Derivations return
    new tableaux. Two tableaux are equal if their goals, families and equivalences agree up to isomorphism.

    INPUT:

    - ``goal`` -- a matroid on at most 20 elements, or ``None`` for a tableau that only gathers knowledge

    EXAMPLES::

        >>> from sage_gammoid import MatroidTableau
        >>> T = MatroidTableau(matroids.Wheel(4))
        >>> T.is_decisive()
        False
        >>> T = T.join(MatroidTableau.from_rank_three(matroids.Wheel(3)))
        >>> T.is_decisive(), T.verdict()
        (True, False)
    """

    _batches: Mapping[str, Batch] = {}  # of the census store that this was loaded from

    def __init__(self, goal: Any = None) -> None:
        self._matroid, self._findings = goal, Findings()
        self._goal = None if goal is None else Goal(*read(goal))

    @cached_property
    def _goal(self) -> Goal | None:
        # A run can end before it has read its matroid, and then this is put off.
        return None if self._matroid is None or len(self._matroid) > MAX_SIZE else Goal(*read(self._matroid))

    def _with(self, *parts: Findings) -> "MatroidTableau":
        """Return the tableau that has our goal, and all these findings."""
        return self._of(self._matroid, reduce(Findings.join, parts, Findings()), self._goal)

    @classmethod
    def _of(cls, matroid: Any, findings: Findings, goal: Goal | None = None) -> Self:
        """Wrap some findings, without reading the goal again."""
        self: Any = cls.__new__(cls)
        self._matroid, self._findings = matroid, findings
        if goal is not None:
            self._goal = goal
        return self

    @classmethod
    def _with_dual(cls, M: Any, goal: Goal, proof: Evidence) -> Self:
        """Return the tableau that has this verdict on the goal and on its dual, and nothing else."""
        findings, dual = Findings().add_verdict(goal, proof), goal.dual()
        return cls._of(M, findings.add_verdict(dual, derivations.proof_for_dual(goal, dual, proof)), goal)

    # The valid tableaux of the paper's Section 3.1, from which all others are derived.

    @classmethod
    def from_strict_gammoid(cls, M: Any) -> Self:
        """Return the tableau with 𝒢 = {M, M*}, for a matroid with α ≥ 0 (Corollary 3.13)."""
        goal = Goal(*read(M))
        if alpha.violation(goal.table) is not None:
            raise ValueError("the condition α ≥ 0 fails: the matroid is not a strict gammoid")
        return cls._with_dual(M, goal, alpha.strict_digraph(goal.table))

    @classmethod
    def from_rank_three(cls, M: Any, X: Iterable[Hashable] | None = None) -> Self:
        """
        Return the tableau with 𝒳 = {M, M*}, for a set ``X`` of rank 3 with α(X) < 0 (Corollary 3.14).

        Without ``X``, look for one.
        """
        goal = Goal(*read(M))
        for subset in goal.table.flats(3) if X is None else [_negative(goal, X)]:
            if (rank := goal.table.rank(subset)) != 3:
                raise ValueError(f"the condition r(X) = 3 fails: the set has rank {rank}")
            if (proof := planes.rank_three_obstruction(goal.table.minor(0, members(subset)))) is not None:
                return cls._with_dual(M, goal, lift(proof, members(subset)))
        raise ValueError("the condition α(X) < 0 fails for every set X of rank 3")

    @classmethod
    def from_negative_alpha(cls, M: Any, X: Iterable[Hashable] | None = None) -> Self:
        """
        Return the tableau with ℳ = {M}, for a set ``X`` with α(X) < 0 (Remark 3.15).

        Without ``X``, look for one.
        """
        goal = Goal(*read(M))
        proof = alpha.violation(goal.table, None if X is None else _negative(goal, X))
        if proof is None:
            raise ValueError("the condition α(X) < 0 fails for every set X: the matroid is a strict gammoid")
        return cls._of(M, Findings().add(INTERMEDIATES, goal, proof), goal)

    @classmethod
    def from_series_parallel(cls, M: Any) -> Self:
        """Return the tableau with 𝒢 = {M, M*}, for a matroid with no minor M(K4) or U(2,4) (Corollary 3.16)."""
        goal = Goal(*read(M))
        if (digraph := procedure.series_parallel_digraph(goal.table)) is None:
            raise ValueError("the condition fails: the matroid has a minor isomorphic to M(K4) or to U(2,4)")
        return cls._with_dual(M, goal, digraph)

    @classmethod
    def from_exchange_failure(cls, M: Any, bases: tuple[Iterable[Hashable], Iterable[Hashable]] | None = None) -> Self:
        """
        Return the tableau with 𝒳 = {M, M*}, for two ``bases`` with no strong exchange (Corollary 3.17).

        Without ``bases``, look for two.
        """
        goal = Goal(*read(M))
        if bases is None:
            if (proof := orderability.exchange_obstruction(goal.table)) is None:
                raise ValueError("the condition fails: the matroid is strongly base-orderable")
        else:
            first, second = (subset_mask(goal.labels, basis) for basis in bases)
            claim = UnorderablePair((members(first), members(second)), strong=True)
            if not ExchangeFailure(goal.labels, claim).verify(M):
                raise ValueError("the condition fails: the two sets are not bases without a strong exchange")
            proof = orderability.pair_obstruction(first, second)
        return cls._with_dual(M, goal, proof)

    # What a tableau holds.

    def goal(self) -> Any:
        """Return the goal G, or ``None``."""
        return self._matroid

    def _family(self, family: str) -> list:
        keys = [key for key in sorted(self._findings.members(family)) if self._findings.proof(family, key) is not None]
        return [_matroid(self._findings.goal(key)) for key in keys]

    def gammoids(self) -> list:
        """Return 𝒢, the matroids known to be gammoids, smallest first."""
        return self._family(GAMMOIDS)

    def intermediates(self) -> list:
        """Return ℳ, the matroids known not to be strict gammoids, smallest first."""
        return self._family(INTERMEDIATES)

    def excluded(self) -> list:
        """Return 𝒳, the matroids known not to be gammoids, smallest first."""
        return self._family(EXCLUDED)

    def are_equivalent(self, M: Any, N: Any) -> bool:
        """Return whether ``M`` ≃ ``N``. Isomorphic matroids always are."""
        return self._findings.path(Goal(*read(M)).key, Goal(*read(N)).key) is not None

    def is_valid(self, timeout: float | None = None) -> bool:
        """
        Return whether the tableau is valid, by checking the proof of every entry.

        For a tableau that was loaded from a census store, this also checks what the store says of each matroid, and so
        its counts. If a check meets a limit, that raises `Undecided`, and never gives ``False``.

        INPUT:

        - ``timeout`` -- (default: ``None``) seconds after which to raise `Undecided`
        """
        from .census.batches import counts_hold

        entries = sorted(self._findings.entries().items(), key=lambda entry: entry[0][1][0])  # the smallest first
        with _in_time(timeout, self):
            with stage("checking the proofs", len(entries), "entries") as progress:
                for claim, (proof, _) in entries:
                    tick()
                    if not self._findings.check(claim, proof):
                        return False
                    progress.done += 1
            return not self._batches or counts_hold(self._batches, self._findings, is_timed=timeout is not None)

    def _proof(self) -> Evidence | None:
        """Return the proof of the goal's verdict, if the tableau is decisive."""
        with _in_time(None, self):
            return None if self._goal is None else derivations.decisive_proof(self._findings, self._goal)

    def _decisive(self) -> tuple[Goal, Evidence]:
        """Return the goal and its proof, or say why the tableau is not decisive."""
        if self._goal is None or (proof := self._proof()) is None:
            why = "its goal is equivalent to none of its gammoids, and has no minor among its excluded matroids"
            raise ValueError(f"the tableau is not decisive: {why if self._goal else 'it has no goal'}")
        return self._goal, proof

    def is_decisive(self) -> bool:
        """
        Return whether one of the paper's three cases holds.

        (i) The goal is equivalent to one of the gammoids. (ii) One of the excluded matroids is a minor of the goal.
        (iii) Every extension of the goal, of the same rank r and with r²n + r + n elements, is an intermediate.
        The last never holds here, since it needs at least 63 elements and a tableau's members have at most 20.
        """
        return self._proof() is not None

    def verdict(self) -> bool | None:
        """Return whether the goal is a gammoid, or ``None`` if the tableau is not decisive."""
        proof = self._proof()
        return None if proof is None else isinstance(proof, Digraph)

    def certificate(self) -> Certificate:
        """Return the goal's `Representation` or `Obstruction`, read off a decisive tableau."""
        goal, proof = self._decisive()
        # The certificate has the elements in the order in which the goal came.
        places, proof = inverse(goal.order), goal.carry_back(proof)
        labels = [goal.labels[i] for i in places]
        table = goal.table.minor(0, places)
        found = Representation(labels, proof) if isinstance(proof, Digraph) else certify(labels, proof, table.rank)
        return found._about(self._matroid, table)

    # The paper's derivations.

    def join(self, *others: "MatroidTableau") -> "MatroidTableau":
        """Return the joint tableau. Its goal is this tableau's."""
        for other in others:
            if not isinstance(other, MatroidTableau):
                raise TypeError(f"can only join tableaux, not an object of type {type(other).__name__}")
        return self._with(self._findings, *(other._findings for other in others))

    def subtableau(
        self,
        gammoids: Iterable | None = None,
        intermediates: Iterable | None = None,
        excluded: Iterable | None = None,
        equivalences: Iterable[tuple] | None = None,
    ) -> "MatroidTableau":
        """
        Return a sub-tableau.

        INPUT:

        - ``gammoids``, ``intermediates``, ``excluded`` -- the members to keep; by default all
        - ``equivalences`` -- pairs of equivalent matroids, which generate the new ≃; by default ≃ stays as it is
        """
        old, new = self._findings, Findings()
        for family, kept in zip(FAMILIES, (gammoids, intermediates, excluded)):
            for key in old.members(family) if kept is None else [Goal(*read(M)).key for M in kept]:
                if (proof := old.proof(family, key)) is None:
                    raise ValueError(f"not a sub-tableau: a matroid on {key[0]} elements is not among the {family}")
                new.put((family, key), [old.labels[key]], proof)
        pairs = [claim[1:] for claim in old.entries() if claim[0] == LINK]
        if equivalences is not None:
            pairs = [tuple(sorted((Goal(*read(M)).key, Goal(*read(N)).key))) for M, N in equivalences]
        for first, last in pairs:
            if (chain := old.proof(LINK, first, last) or old.path(first, last)) is None:
                raise ValueError("not a sub-tableau: two of the matroids to be equivalent are not so in this tableau")
            new.add_link(old.goal(first), old.goal(last), chain)
        return self._of(self._matroid, new, self._goal)

    def expansion(self) -> "MatroidTableau":
        """Return the expansion tableau, in which whatever is equivalent to a member of 𝒢 or 𝒳 is one too."""
        result = self._with(self._findings)
        findings = result._findings
        for key in filter(findings.links, findings.members(GAMMOIDS) + findings.members(EXCLUDED)):
            findings.join(derivations.expand(findings, key))
        return result

    def extended(self) -> "MatroidTableau":
        """
        Return the extended tableau: 𝒢 and 𝒳 gain their duals, and ℳ gains 𝒳.

        The goal and every matroid that the tableau names become equivalent to their duals.
        """
        found = derivations.extend(self._findings)
        named = [self._findings.goal(key) for key in list(self._findings.labels) if key not in found.labels]
        for goal in named + ([self._goal] if self._goal else []):
            found.add_dual(goal, goal.dual())
        return self._with(self._findings, found)

    def conclusion(self) -> "MatroidTableau":
        """Return the conclusion tableau: all minors of the goal join 𝒢, or the goal joins 𝒳. It must be decisive."""
        goal, proof = self._decisive()
        if not isinstance(proof, Digraph):
            return self._with(self._findings, Findings().add(EXCLUDED, goal, proof))
        with _in_time(None, self):
            return self._with(self._findings, derivations.minors_of_gammoid(goal, proof))

    def identify(self, M: Any, N: Any) -> "MatroidTableau":
        """
        Return the identified tableau, in which ``M`` ≃ ``N``.

        One must be a deflate of the other, up to isomorphism. Both must be in the tableau or be minors of its goal.
        """
        small, large = sorted((Goal(*read(M)), Goal(*read(N))), key=lambda goal: goal.table.n)
        if (chain := derivations.find_deflation(large, small.key)) is None:
            raise ValueError("cannot identify the two matroids: neither is a deflate of the other")
        with _in_time(None, self):
            for key in large.key, small.key:
                if key not in self._findings.labels and not (self._goal and derivations.has_minor(self._goal, key)):
                    raise ValueError(
                        f"cannot identify the two matroids: the one on {key[0]} elements is neither in the "
                        "tableau nor a minor of its goal"
                    )
        return self._with(self._findings, Findings().add_link(large, small, chain))

    # Files and display.

    def save(self, path: store.StrPath, timeout: float | None = None) -> None:
        """
        Write the tableau to an SQLite file, atomically.

        This replaces a tableau file, but refuses to replace a census store, a newer format or any other file. If
        another process has the old file locked, this waits, and raises `Undecided` after ``timeout`` seconds.
        """
        with _in_time(timeout, self):
            store.save(path, self._goal, self._findings)

    @classmethod
    def load(cls, path: store.StrPath, timeout: float | None = None) -> "MatroidTableau":
        """
        Read a tableau file or a census store.

        Loading runs no code from the file, and each entry's proof is checked before its first use. A bad file raises
        `TableauFileError`, here or at that first use. After ``timeout`` seconds of reading, or of waiting for
        another process that has the file locked, this raises `Undecided`.
        """
        with _in_time(timeout, None):
            goal, findings, batches = store.load(path)
        self = cls._of(goal and _matroid(goal), findings, goal)
        self._batches = batches
        return self

    def plot(self) -> Any:
        """Draw up to 40 of the matroids, with their reasons and equivalences, and return Sage ``Graphics``."""
        from sage_gammoid._certificates.pictures.plots import plot_tableau

        return plot_tableau(*Excerpt(self._findings, self._goal, MOST_NODES).graph())

    def __eq__(self, other: object) -> bool:
        return self._contents() == other._contents() if isinstance(other, MatroidTableau) else NotImplemented

    def _contents(self) -> tuple:
        families = [set(self._findings.members(family)) for family in FAMILIES]
        return self._goal and self._goal.key, families, self._findings.classes()

    def __reduce__(self) -> tuple:
        # As records, so that a pickle opens in a later release.
        goal = self._goal and records.write_goal(self._goal.key, self._goal.labels)
        state = {"version": records.VERSION, "goal": goal, "records": list(records.write_findings(self._findings))}
        return type(self), (), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > records.VERSION:
            raise ValueError(f"the tableau's format version {state['version']} needs a newer sage_gammoid")
        self._goal = state["goal"] and records.read_goal(state["goal"])
        self._matroid, self._findings = self._goal and _matroid(self._goal), records.read_findings(state["records"])

    def __repr__(self) -> str:
        return Excerpt(self._findings, self._goal).text()

    def _repr_html_(self) -> str:
        return Excerpt(self._findings, self._goal).html()

    def _latex_(self) -> str:
        return Excerpt(self._findings, self._goal).latex()


def _matroid(goal: Goal) -> Any:
    return write(goal.table, goal.labels)


def _negative(goal: Goal, X: Iterable[Hashable]) -> int:
    """Return the mask of a set that the user says has α < 0, if it has."""
    mask = subset_mask(goal.labels, X)
    if (value := alpha.alpha(goal.table, mask)) >= 0:
        raise ValueError(f"the condition α(X) < 0 fails: α(X) = {value}")
    return mask


@contextmanager
def _in_time(timeout: float | None, tableau: MatroidTableau | None) -> Iterator[None]:
    """Run a block under a user's ``timeout``, and report a deadline or a limit as `Undecided`."""
    with within(seconds(timeout)):
        try:
            yield
        except Unfinished as error:
            raise Undecided._because(error, tableau=tableau) from None
