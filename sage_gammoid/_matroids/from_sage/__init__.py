"""
From the transcript of a Sage matroid to the search's matroids, and back to Sage.

`reading.read` is the way in. Sage accepts objects that are not matroids, so it also validates what it reads.
"""
