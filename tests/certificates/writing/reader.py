"""
A reader of written proofs. It sees only the printed text, from which it also takes the matroid.

It takes the cited theorems on trust, and works every other line again. A paragraph that it cannot read is rejected, so
no number goes unchecked. It imports nothing from the package.
"""

import re
from functools import cache
from itertools import combinations

from ...definitions import subsets
from . import digraph_reader
from .definition_reader import digraph, matroid
from .digraph_reader import LINKED, Part
from .exchange_reader import ExchangeReader
from .page import ALPHA, INGLETON_AND_PIFF, MASON, SET, Page, Rejected, integer, match, names_in, need, read
from .refutation_reader import RefutationReader

_ALL_SETS_UP_TO = 9  # elements


def proved(text, M=None):
    """
    Return the claim that the text proves, or raise :class:`Rejected`.

    If a Sage matroid is given, the text must be about that one. It is needed where the text has no definition.
    """
    page = Page(text)
    E, rank = _setting(page, M)
    (claim,) = page.read("Claim. ~")
    need(page.at("Proof. "), "it is no proof")
    page.blocks[0] = page.blocks[0].removeprefix("Proof. ")
    if claim == "M is not a gammoid.":
        _not_a_gammoid(page, E, rank)
    elif claim == "M is an excluded minor for the class of gammoids.":
        _excluded_minor(page, E, rank)
    elif claim in ("M is a gammoid.", "M is a strict gammoid."):
        part = Part("M", E, rank, *digraph(page.read("Take the digraph on the ground set of M with ~.")[0], E))
        need(part.heads.keys() == E or "strict" not in claim, "a strict gammoid needs no extra vertex")
        page.fact(LINKED)
        digraph_reader.check(page, [part])
    elif claim == "M is transversal.":
        _transversal(page, E, rank)
    elif claim == "M is not transversal.":
        page.fact(
            f"are the duals of the strict gammoids ({INGLETON_AND_PIFF})", "ranks and flats below are those of M*"
        )
        _negative_set(page, E, _dual(E, rank))
    elif claim == "M is not a strict gammoid.":
        _negative_set(page, E, rank)
    else:
        (strongly,) = match(r"M is not (strongly )?base-orderable\.", claim)
        ExchangeReader(page, rank, E, "M", bool(strongly)).read()
    if page.at("Remark."):  # which is no part of the proof
        page.read("Remark. Up to isomorphism, ~ the excluded minor ~.")
    need(not page.blocks, "the text goes on after the proof")
    return claim


def accepts(text, M=None):
    try:
        return bool(proved(text, M))
    except Rejected:
        return False


def _agreeing(E, rank, other_E, other_rank):
    """Return the rank function of two matroids. Large ones are compared on just the sets that the proof uses."""

    @cache
    def both(X):
        need(rank(X) == other_rank(X), "the definition is of another matroid")
        return rank(X)

    need(other_E == E, "the definition has another ground set")
    for X in combinations(E, both(E)) if len(E) <= _ALL_SETS_UP_TO else ():
        both(frozenset(X))
    return both


def _setting(page, M):
    (text,) = page.read("Let M be ~.")
    if M is not None:
        elements = {str(e): e for e in M.groundset()}
        given = frozenset(elements), cache(lambda X: M.rank([elements[name] for name in X]))
    if "holds no definition" in text:
        need(M is not None and names_in(read("the matroid on @ for ~", text)[0]) == given[0], "no matroid")
        E, rank = given
    elif text.startswith("any matroid"):
        E, formula, text = read("any matroid on @ such that ~, which is all that the certificate holds, is ~", text)
        E = page.elements = names_in(E)
        contracted, kept, _ = _minor(page, formula)
        own_E, own_rank = matroid(text, page)
        if M is not None:
            own_rank = _agreeing(own_E, own_rank, kept, _contraction(given[1], contracted))

        def rank(X):
            """Only the ranks in the minor are known, up to that of the contracted set."""
            need(contracted <= X <= contracted | own_E, "that set is not in the minor")
            return own_rank(X - contracted)
    else:
        E, rank = matroid(text, page)
        rank = rank if M is None else _agreeing(E, rank, *given)
    page.elements = E
    if page.at("We write"):
        short, long = page.read("We write @ for the set @, and so on.")
        need(page.set(short) == page.set(long), "the notation is wrong")
    return E, rank


def _minor(page, formula):
    """Return what is contracted, what is kept, and whether the dual is taken."""
    contracted, sign, X, dual = match(rf"\(*M(?: / {SET})?\)?(?: ([\\|]) {SET})?\)?(\*)?", formula)
    contracted, X = page.set(contracted or "∅"), page.set(X or "∅")
    need(not contracted & X, "a contracted element is used again")
    return contracted, X if sign == "|" else page.elements - contracted - X, bool(dual)


def _contraction(rank, C):
    return lambda X: rank(X | C) - rank(C)


def _dual(E, rank):
    return lambda X: len(X) + rank(E - X) - rank(E)


def _not_a_gammoid(page, E, rank):
    name, everything = "M", page.elements
    if page.at("Minors and duals"):
        (formula,) = page.read(
            f"Minors and duals of gammoids are gammoids ({MASON}; {INGLETON_AND_PIFF}). So it is enough to show that "
            "N = ~ is not a gammoid."
        )
        contracted, E, dual = _minor(page, formula)
        name, page.elements, rank = "N", E, _contraction(rank, contracted)
        rank = _dual(E, rank) if dual else rank
        if page.at("Here N is"):
            rank = _agreeing(*matroid(page.read("Here N is ~.")[0], page), E, rank)
    if page.at(f"Suppose that {name} is a gammoid."):
        RefutationReader(page, rank).read()
    elif page.at("Every gammoid"):
        page.read(f"Every gammoid is strongly base-orderable ({MASON}). We show that {name} is not.")
        ExchangeReader(page, rank, E, name, strong=True).read()
    else:
        _plane(page, E, rank, name)
    page.elements = everything


def _plane(page, E, rank, name):
    size, lines = page.read(
        f"{name} is simple, has rank 3 and # elements, and its lines with more than two points are ~."
    )
    lines, pairs = page.sets(lines), list(map(frozenset, combinations(E, 2)))
    need(size == len(E) and rank(E) == 3 and all(rank(pair) == 2 for pair in pairs), "it is no such matroid")
    spanned = {frozenset(e for e in E if rank(pair | {e}) == 2) for pair in pairs}
    need(set(lines) == spanned - set(pairs) and len(set(lines)) == len(lines), "it has other lines")
    values = [len(line) - 2 for line in lines]
    alpha = size - 3 - sum(values)
    page.fact(ALPHA, f"it is {size} − 3 − ({' + '.join(map(str, values))}) = −{-alpha}.")
    need(alpha < 0, "α is not negative")
    page.fact(f"never negative in a strict gammoid ({MASON})", f"gammoid of rank 3 is strict ({INGLETON_AND_PIFF})")


def _alpha(working, X, rank, inside):
    """Check the working of α on a set, given the sum of α inside it, and return the value."""
    *numbers, value = read("# − # − # = #", re.sub("[()]", "", working))
    need(numbers == [len(X), rank(X), inside] and value == len(X) - rank(X) - inside, f"{working} is wrong")
    return value


def _negative_set(page, E, rank):
    page.fact(ALPHA, f"never negative in a strict gammoid ({MASON})")
    X, claimed, rest = page.read("Take X = @, of rank #. ~")
    X = page.set(X)
    need(rank(X) == claimed and not re.search(r"\d", rest), "X has another rank")
    flats = [F for F in subsets(X) if F != X and all(rank(F | {e}) > rank(F) for e in E - F)]
    values = {}
    for elements, claimed, contains, working in page.numbered_table("F", "flat", "elements", "rank", "contains", "α"):
        F = page.set(elements)
        need(F in flats and F not in values and rank(F) == integer(claimed), f"{elements} is no such flat")
        need(not any(F < G for G in values), f"{elements} comes too late")
        need(contains == (", ".join(f"F{i}" for i, G in enumerate(values, 1) if G < F) or "—"), "it contains others")
        values[F] = _alpha(working, F, rank, sum(value for G, value in values.items() if G < F))
    for F in flats:
        need(len(F) - rank(F) == sum(value for G, value in values.items() if G <= F), "a flat is missing")
    total, working = page.read("These values add up to #. Hence α(X) = ~, which is negative.")
    need(total == sum(values.values()) and _alpha(working, X, rank, total) < 0, "α is not negative")


def _excluded_minor(page, E, rank):
    page.fact("First we show that M is not a gammoid.")
    _not_a_gammoid(page, E, rank)
    page.fact(f"Minors of gammoids are gammoids ({MASON})")
    parts = []
    for _ in range(2 * len(E)):
        sign, e, words = page.read("M ~ ~ has a digraph with ~.")
        own_rank = _contraction(rank, frozenset([page.element(e)])) if sign == "/" else rank
        parts.append(Part(f"M {sign} {e}", E - {e}, own_rank, *digraph(words, E - {e})))
    need({part.name for part in parts} == {f"M {sign} {e}" for sign in "\\/" for e in E}, "a minor is missing")
    page.fact(LINKED)
    digraph_reader.check(page, parts)


def _transversal(page, E, rank):
    (family,) = page.read("Take ~. Make each set a target, with an arc to it from each of its elements.")
    written = [] if family == "the empty family" else read("the sets ~", family)[0].split("; ")
    sets = {f"A{i}": page.set(read(f"A{i} = @", text)[0]) for i, text in enumerate(written, 1)}
    heads = {v: {A for A in sets if v in sets[A]} for v in [*E, *sets]}
    page.fact(LINKED, "The linked sets are the partial transversals")
    digraph_reader.check(page, [Part("M", E, rank, heads, frozenset(sets))])
