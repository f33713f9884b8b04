from .axioms import check_pairs as check_pairs
