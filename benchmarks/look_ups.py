"""Finding and selecting matroids in the longest list of the catalog."""

from random import Random

from sage_gammoid import catalog

from .measures import timed


def look_ups():
    """100 look-ups in gammoids(10, 5) against a scan of 10,000 entries with is_isomorphic, and a selection"""
    L, random = catalog.gammoids(10, 5), Random(0)
    places = random.sample(range(len(L)), 100)
    sought = [L[i].relabel(dict(enumerate(random.sample(range(10), 10)))) for i in places]
    entries, looking = timed(lambda: [catalog.identify(M) for M in sought])
    assert [entry.index for entry in entries] == places
    _, scanning = timed(lambda: [M.is_isomorphic(sought[0]) for M in L[:10_000]])
    print(f"100 look-ups: {looking:.2f} s, which is {looking / scanning:.2f} of the scan")
    selected, selecting = timed(lambda: L.where(three_connected=True, self_dual=False))
    print(f"where: {selecting:.2f} s for {selected}")
