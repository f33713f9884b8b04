# The loops of planes.py: α on all minors of rank 3 of a rank table.


cdef mask _crowded(vector[mask]& lines) except? 0:
    # A set of points on which α is negative in the simple rank-3 matroid with these long lines, or 0.
    # In a minimal such set each point is on two long lines, so everything else is peeled off first.
    cdef mask points = ~0u, once, twice, line, x, pattern
    cdef int count, k = 0, excess
    cdef int places[32]
    while True:
        once = twice = count = 0
        for line in lines:
            line &= points
            if size(line) > 2:
                twice |= once & line
                once |= line
                count += 1
        if count < 4:
            return 0
        if twice == points:
            break
        points = twice
    while points:
        places[k] = lowest(points)
        points &= points - 1
        k += 1
    # Masks grow, so the first hit has no proper subset that is also one.
    for pattern in range(63, 1u << k):
        excess = 3 - size(pattern)
        if excess <= -3:
            spend(lines.size())
            x = spread(pattern, places)
            for line in lines:
                if not x & ~line:
                    break  # the count is α only for a set of rank 3
                excess += max(0, size(line & x) - 2)
            else:
                if excess > 0:
                    return x
    return 0


cdef list _positions(mask part, mask whole):
    return [size(whole & ((1u << e) - 1)) for e in range(32) if (part & whole) >> e & 1]


def rank_three_failure(Table t):
    """
    Return ``(F, X, lines)`` such that ``(M/F)|X`` is simple, has rank 3 and has α(X) < 0, or ``None``.

    The lines are those with more than two points, each as a list of positions in ``X``.
    """
    cdef vector[mask] lines
    cdef mask flat, rest, line, covered, found
    cdef int points[32]
    cdef int k, a, b, c
    if t.r < 3 or t.n - t.r < 3:
        return None
    for flat in t._flats(t.r - 3):
        k = 0
        rest = t.full & ~flat
        while rest:
            points[k] = lowest(rest)
            rest &= ~t._closure(flat | (1u << points[k]))
            k += 1
        if k < 6:
            continue
        spend(k * k * k)
        lines.clear()
        for a in range(k):
            covered = 0
            for line in lines:
                if (line >> points[a]) & 1:
                    covered |= line
            for b in range(a + 1, k):
                if not (covered >> points[b]) & 1:
                    line = (1u << points[a]) | (1u << points[b])
                    for c in range(b + 1, k):
                        if t.ranks[flat | line | (1u << points[c])] < t.r:
                            line |= 1u << points[c]
                    if size(line) > 2:
                        lines.push_back(line)
                        covered |= line
        found = _crowded(lines)
        if found:
            return flat, found, [_positions(line, found) for line in lines if size(line & found) > 2]
    return None
