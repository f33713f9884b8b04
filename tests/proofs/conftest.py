import pytest

from sage_gammoid._proofs.rules import descriptions


@pytest.fixture(scope="module")
def proof_alone():
    """Let only the proof be at fault. Otherwise a certificate fails for any matroid but the one that it holds."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(descriptions, "is_the_same", lambda *matroids: True)
        yield
