from .axioms import from_test as from_test
