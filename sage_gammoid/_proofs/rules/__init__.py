"""
The rules behind ``verify``, starting from ``gammoids`` and ``obstructions``, which runs those of ``check.py``.

They share no code with the search. Each takes a proof and a view of the matroid, trusts nothing but the types of the
proof's fields, and computes exactly. It raises ``Invalid`` if a claim fails, and ``PastLimit`` at a limit.
"""
