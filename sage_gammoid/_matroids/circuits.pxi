# All circuits of a matroid that has few, such as a wheel, in time that is cubic in their number.
#
# Take the fundamental circuits of a basis B, and add circuits until, whenever two of them share an element e and have
# at most r + 2 elements together, their union less e contains a third. Then none is missing. For let D be a missing one
# with the fewest elements outside B, and add elements of B to it for as long as it contains no known circuit. That
# gives a set I of nullity 1 which spans B and lacks some b in B. Now I + b has a known circuit through b and some e
# outside B, and I + b − e has one with fewer elements outside B than D. These two leave a known circuit in I.


def all_circuits(int n, int r, fundamental, circuit_in, int most):
    """Return all circuits. ``circuit_in`` finds one in a dependent set. Raise `PastLimit` past ``most`` of them."""
    cdef int i = 0, j, k, w, words = words_for(n)
    cdef vector[word] both = vector[word](words), shared = both, found = both
    cdef Numbering known = Numbering(words)
    for circuit in fundamental:
        unpack(circuit, found.data(), words)
        known.number(found.data())
    while i < known.count <= most:
        for j in range(i):
            for w in range(words):
                both[w], shared[w] = known.at(i)[w] | known.at(j)[w], known.at(i)[w] & known.at(j)[w]
            if known.count > most or common(both.data(), both.data(), words) > r + 2:
                continue
            # ``shared`` keeps the elements that lie in all circuits of the union so far.
            k = 0
            while common(shared.data(), shared.data(), words):
                while k < known.count and not inside(&known.sets[k * words], both.data(), words):
                    k += 1
                if k == known.count:
                    rest = pack(shared.data(), words)
                    unpack(circuit_in(pack(both.data(), words) ^ (rest & -rest)), found.data(), words)
                    if known.number(found.data()) < k:
                        raise ValueError("not a matroid: the circuit elimination axiom fails")
                for w in range(words):
                    shared[w] &= known.at(k)[w]
                k += 1
            spend(k * words)
        i += 1
    if known.count > most:
        raise PastLimit(f"it has more than the limit of {most:,} circuits")
    return [pack(known.at(i), words) for i in range(known.count)]
