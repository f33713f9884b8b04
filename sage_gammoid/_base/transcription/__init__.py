"""
Sage's matroids as plain data. This is the only code that knows how Sage stores them, and it does no mathematics.

The search, the checker and the certificates all start from a `Transcript`. Its attribute ``stored`` has one of the
``forms``. Reading never changes the user's object, and whatever has to be asked of Sage is asked of a private copy.

EXAMPLES::

    >>> from sage_gammoid._base.transcription.classes import Transcript
    >>> transcript = Transcript(matroids.Uniform(2, 4).dual())
    >>> transcript.labels, transcript.is_dual, transcript.stored
    ([0, 1, 2, 3], True, StoredSets(noun='circuit closure', bounds=[(15, 2)]))
"""

# Other parts import these names from here.
# ruff: noqa: F401

from .classes import Transcript
from .forms import *  # noqa: F403
