# The loops of alpha.py.


cdef long long _LARGEST_VALUE = 1LL << 44  # so that no sum overflows


def recursion(int n, flats, bint stop_if_negative=False, bint skip_if_negative=False):
    """
    Give each flat its nullity, less the values of the earlier flats inside it. Return the values that are not zero.

    The ``flats`` are pairs of a bit mask and a rank, each after those inside it. If they include all on which α is not
    zero, then the values are those of α.
    """
    cdef int k, words = words_for(n)
    cdef size_t i
    cdef vector[word] found, flat = vector[word](words)
    cdef vector[long long] values
    cdef long long value
    nonzero = {}
    for Z, k in flats:
        unpack(Z, flat.data(), words)
        value = common(flat.data(), flat.data(), words) - k
        spend(found.size())
        for i in range(values.size()):
            if not found[i * words] & ~flat[0] and inside(&found[i * words], flat.data(), words):
                value -= values[i]
        if not -_LARGEST_VALUE <= value <= _LARGEST_VALUE:
            raise PastLimit("a value of α is past the limit of 2^44")
        if value > 0 or value < 0 and not skip_if_negative:
            found.insert(found.end(), flat.begin(), flat.end())
            values.push_back(value)
            nonzero[Z] = value
            if stop_if_negative and value < 0:
                break
    return nonzero


def negative_set(Table t):
    """Return a set on which α is negative, or ``None`` if the matroid is a strict gammoid."""
    cdef vector[int] below
    cdef mask x, block, bit = 1
    alpha = recursion(t.n, [(Z, t.ranks[Z]) for Z in t.cyclic_flats()], True)
    below.assign(t.full + 1, 0)
    for flat, value in alpha.items():
        if value < 0:
            return flat
        below[flat] = value
    spend(<long>t.n << t.n)
    while bit <= t.full:
        block = 0
        while block <= t.full:
            for x in range(block, block + bit):
                below[x + bit] += below[x]
            block += 2 * bit
        bit *= 2
    for x in range(t.full + 1):
        if below[x] > size(x) - t.ranks[x]:
            return x
    return None
