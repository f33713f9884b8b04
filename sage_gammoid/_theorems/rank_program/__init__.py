"""
A matroid is a gammoid exactly when its rank program has an integer solution.

The unknowns are the ranks that the intersections of its circuit closures would have in a strict gammoid that extends
it. The theorem is ours, and ``doc/mathematics.rst`` has the program and the proof.

=======================  ===============================================================================================
``plain``                The program by brute force, as the theorem states it. Begin here.
``types``                The unknowns, their boxes, and the rows.
``branch_and_bound``     The general search, with cutting planes. It stands on ``linear_program`` and ``cases``.
``small``                The same search for a few elements, wholly in ``compiled`` code.
``portfolio``            Lets the general search take turns with ``learning`` and annealing.
``solutions``            From a solution to a digraph. ``fewest`` looks for the one with the fewest vertices.
``refutation``           From the closed cases of a search to a proof with all its reasons.
``completion``           The same for the outline that the small search gives.
``shortening``           Makes a proof short before it is shown.
=======================  ===============================================================================================
"""
