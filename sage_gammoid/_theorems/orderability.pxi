# The search for two bases with no (strong) exchange ordering.
#
# Let two bases differ in k elements each. Contract what they share and delete what both lack. That leaves a minor N of
# rank k on 2k elements, in which they are disjoint. The search picks N first and the bases after it, as most N can be
# passed over whole. A bound (Z, r(Z)) of the matroid is *live* if some k elements of N break what is left of it.
#
# Clones. Elements that lie in the same bounds form a class, and any permutation of a class is an automorphism. If both
# bases had elements of one class in N, then those could be partners. So only the numbers that are contracted and
# deleted in each class matter, and the rest of the class goes to one of the bases.
#
# LEMMA 1. If k is least among the pairs with no ordering, then each element of N lies in two live bounds or more, and
# outside two or more.
#
# Proof. Let e in B₁ lie freely on a flat F of N. Then B₁ − e + f is a basis for some f in F, which lies in B₂. That
# basis is nearer to B₂, so the two have an ordering. Add the pair ef. An exchange now gives a basis as before, or one
# with e in place of f, which is a basis too as e is free on F. So no element is free in N, nor likewise in its dual.
# Now a circuit that does not span N lies in a live bound and has the same closure. If at most one live bound contains
# e, then the closures of the circuits through e form a chain, so e is free. If at most one avoids e, then the cyclic
# flats without e form a chain. Their complements are the cyclic flats of the dual with e, so e is free in the dual. ∎
#
# LEMMA 2. Let N have m non-bases, all of them circuit-hyperplanes, and let k ≥ 4. Then any two disjoint bases have an
# exchange ordering. Call two non-bases close if they share k − 2 elements. Let each be close to fewer than t others,
# and at most u be close to any. If s / k + (m − s) / C(k, 2) < 1 for s = min(m, 2t, u + 2), then there is a strong
# ordering.
#
# Proof. Two non-bases that are one exchange from the same basis are close, so they come from disjoint pairs. Single
# exchanges thus rule out two matchings between the bases, with at most s pairs in all, and for k ≥ 4 a perfect matching
# avoids both (Hall). A random bijection exchanges B₁ into a given set with j elements of B₂ with probability
# 1 / C(k, j). That is 1 / k for at most s non-bases, and at most 1 / C(k, 2) for the others. ∎


cdef struct Bound:
    word classes
    int rank, nullity, corank  # in the minor so far; the bound is live while the last two are positive
    int undecided  # how many of its elements are in the classes that are still to come
    int room[2]  # how many more of its elements each basis could take


cdef inline bint _holds(Bound* bound, int a) noexcept:
    return (bound.classes >> a) & 1


@cython.final
cdef class PairSearch:
    """A matroid with at most 64 classes of these ``sizes``. Each bound is a set of classes, with its rank."""

    cdef vector[int] sizes
    cdef int n, rank, k
    cdef bint strong
    cdef long long work, most_work
    cdef vector[vector[Bound]] live  # before each class is decided, and at last in N
    cdef vector[int] contracted, kept, unpaired  # for each class
    cdef vector[int] sides[2]  # the classes of N that each basis has so far

    def __init__(self, vector[int] sizes, bounds, int rank, bint strong):
        cdef Bound bound
        cdef int a
        self.sizes, self.n, self.rank, self.strong = sizes, sum(sizes), rank, strong
        self.contracted = self.kept = self.unpaired = sizes
        self.live.resize(sizes.size() + 1)
        for bound.classes, bound.rank in bounds:
            bound.undecided = 0
            for a in range(<int>sizes.size()):
                bound.undecided += sizes[a] * _holds(&bound, a)
            bound.nullity, bound.corank = bound.undecided - bound.rank, rank - bound.rank
            self.live[0].push_back(bound)

    def find(self, distances, long long steps):
        """
        Return how many elements of each class two bases with no ordering have, or raise `PastLimit` after these steps.

        The values of k are tried in the order given. ``None`` means that none of them is the least k of such a pair.
        """
        cdef int a
        self.work, self.most_work = 0, steps
        for self.k in distances:
            if self._choose_minor(0, self.rank - self.k, self.n - self.rank - self.k, self.n, 0):
                counts = [list(self.contracted), list(self.contracted)]
                for side in range(2):
                    for a in self.sides[side]:
                        counts[side][a] += self.kept[a]
                return tuple(counts)
        return None

    cdef inline int _spend(self, long steps) except -1:
        self.work += steps
        if self.work > self.most_work:
            raise PastLimit(f"the search through the pairs of bases has met its limit of {self.most_work:,} steps")
        return spend(steps)

    cdef bint _choose_minor(self, int a, int to_contract, int to_delete, int undecided, word kept) except -1:
        """Contract and delete so many of the ``undecided`` elements, which are those from class ``a`` on."""
        cdef int c, d
        cdef word now_kept
        if a == <int>self.sizes.size():
            self.sides[0].clear()
            self.sides[1].clear()
            return not self._has_few_nonbases(kept) and self._choose_bases(kept, self.k, self.k)
        undecided -= self.sizes[a]
        for c in range(min(self.sizes[a], to_contract) + 1):
            for d in range(min(self.sizes[a] - c, to_delete) + 1):
                self.contracted[a], self.kept[a] = c, self.sizes[a] - c - d
                now_kept = kept | (<word>(self.kept[a] > 0) << a)
                if self._narrow(a, c, d, to_contract - c, to_delete - d, undecided, now_kept):
                    if self._choose_minor(a + 1, to_contract - c, to_delete - d, undecided, now_kept):
                        return True
        return False

    cdef bint _narrow(self, int a, int c, int d, int to_contract, int to_delete, int undecided, word kept) except -1:
        """List the bounds that can stay live after class ``a`` is decided. Tell whether Lemma 1 allows that choice."""
        cdef Bound bound
        cdef word once_in = 0, twice_in = 0, once_out = 0, twice_out = 0
        cdef int b, to_keep = undecided - to_contract - to_delete
        if to_keep < 0 or self.kept[a] > self.k:
            return False
        self._spend(30 + 8 * self.live[a].size())
        self.live[a + 1].clear()
        for bound in self.live[a]:
            if _holds(&bound, a):
                bound.rank -= c
                bound.nullity -= d
                bound.undecided -= self.sizes[a]
            else:
                bound.corank -= c
            if bound.rank < 0:  # the contracted set is dependent
                return False
            if bound.corank > max(0, to_contract - bound.undecided):
                if bound.nullity > max(0, to_delete - (undecided - bound.undecided)):
                    bound.room[0] = bound.room[1] = bound.rank
                    self.live[a + 1].push_back(bound)
                    twice_in |= once_in & bound.classes
                    twice_out |= once_out & ~bound.classes
                    once_in |= bound.classes
                    once_out |= ~bound.classes
        for b in range(a + 1, <int>self.sizes.size()):
            to_keep -= self.sizes[b] * <int>(((twice_in & twice_out) >> b) & 1)
        return to_keep <= 0 and not kept & ~(twice_in & twice_out)

    cdef bint _has_few_nonbases(self, word kept) except -1:
        """Tell whether Lemma 2 applies. A non-basis may be counted twice, which only makes the test stricter."""
        cdef Bound one, other
        cdef int near, shared, t = 0, u = 0, k = self.k, m = self.live.back().size()
        cdef word both
        if k < 4 or self.strong and 2 * m >= k * (k - 1):
            return False
        for one in self.live.back():
            if one.nullity > 1 or one.corank > 1:
                return False
            self._spend(m * k)
            near = 0
            for other in self.live.back():
                both, shared = one.classes & other.classes & kept, 0
                while both:
                    shared += self.kept[first(both)]
                    both &= both - 1
                if shared == k - 1:
                    return False
                near += shared >= k - 2
            t, u = max(t, near), u + (near > 1)
        return not self.strong or min(m, 2 * t, u + 2) * (k - 3) + 2 * m < k * (k - 1)

    cdef bint _choose_bases(self, word rest, int missing, int other_missing) except -1:
        """Share out the ``rest`` of the classes of N. Tell whether some way gives two bases with no ordering."""
        if not rest:
            self.unpaired = self.kept
            return not self._pair_off(0, 0)
        cdef int side, a = first(rest), count = self.kept[a]
        cdef word others = rest & (rest - 1)
        cdef bint fits
        self._spend(20 + 8 * self.live.back().size())
        for side in range(2 if self.sides[0].size() else 1):
            if count <= (other_missing if side else missing):
                fits = self._take(a, side, count)
                self.sides[side].push_back(a)
                if fits and self._choose_bases(others, missing - count * (1 - side), other_missing - count * side):
                    return True
                self.sides[side].pop_back()
                self._take(a, side, -count)
        return False

    cdef inline bint _take(self, int a, int side, int count) noexcept:
        """Give elements of a class to a basis, and tell whether it still obeys the bounds."""
        cdef Bound* bounds = self.live.back().data()
        cdef int z, least = 0
        for z in range(<int>self.live.back().size()):
            bounds[z].room[side] -= count * _holds(bounds + z, a)
            least = min(least, bounds[z].room[side])
        return least == 0

    cdef bint _pair_off(self, size_t i, size_t j) except -1:
        """
        Choose how many pairs join the i-th class of one basis to the j-th of the other, and go on to pair off the rest.

        A pair with just one element in a bound needs room there in the other basis. A strong pair uses that room up.
        """
        if i == self.sides[0].size():
            return True
        cdef int a = self.sides[0][i]
        if not self.unpaired[a]:
            return self._pair_off(i + 1, 0)
        while j < self.sides[1].size() and not self.unpaired[self.sides[1][j]]:
            j += 1
        if j == self.sides[1].size():
            return False
        cdef Bound* bounds = self.live.back().data()
        cdef int z, room, b = self.sides[1][j], most = min(self.unpaired[a], self.unpaired[b]), count
        cdef bint is_paired = False
        self._spend(20 + 8 * self.live.back().size())
        for z in range(<int>self.live.back().size()):
            room = bounds[z].room[_holds(bounds + z, a)]
            if room < most and (self.strong or not room) and _holds(bounds + z, a) != _holds(bounds + z, b):
                most = room
        for count in range(most, -1, -1):
            self._join(a, b, count)
            is_paired = self._pair_off(i, j + 1)
            self._join(a, b, -count)
            if is_paired:
                break
        return is_paired

    cdef inline void _join(self, int a, int b, int count) noexcept:
        cdef Bound* bounds = self.live.back().data()
        cdef int z
        self.unpaired[a] -= count
        self.unpaired[b] -= count
        for z in range(<int>self.live.back().size() if self.strong and count else 0):
            bounds[z].room[_holds(bounds + z, a)] -= count * (_holds(bounds + z, a) != _holds(bounds + z, b))
