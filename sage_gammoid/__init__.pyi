"""The public names, each with its home. Type checkers read this file, and so does ``__init__.py``."""

from . import catalog as catalog
from ._base.progress import show_progress as show_progress
from ._base.undecided import Undecided as Undecided
from ._certificates import AlphaViolation as AlphaViolation
from ._certificates import Certificate as Certificate
from ._certificates import ExchangeFailure as ExchangeFailure
from ._certificates import ExcludedMinorCertificate as ExcludedMinorCertificate
from ._certificates import Obstruction as Obstruction
from ._certificates import Presentation as Presentation
from ._certificates import Representation as Representation
from ._files import read_matroids as read_matroids
from ._matroids.from_cyclic_flats import matroid_from_cyclic_flats as matroid_from_cyclic_flats
from ._questions.classify import classify as classify
from ._questions.comparing import distinguishing_set as distinguishing_set
from ._questions.decide import is_gammoid as is_gammoid
from ._questions.excluded_minors import gammoid_obstruction as gammoid_obstruction
from ._questions.excluded_minors import is_gammoid_excluded_minor as is_gammoid_excluded_minor
from ._questions.methods import alpha_invariant as alpha_invariant
from ._questions.methods import cyclic_flats as cyclic_flats
from ._questions.methods import deflate as deflate
from ._questions.methods import is_base_orderable as is_base_orderable
from ._questions.methods import is_deflated as is_deflated
from ._questions.methods import is_strict_gammoid as is_strict_gammoid
from ._questions.methods import is_strongly_base_orderable as is_strongly_base_orderable
from ._questions.methods import is_transversal as is_transversal
from ._questions.represent import gammoid_representation as gammoid_representation
from ._tableaux.census.coordinator import census as census
from ._tableaux.census.results import Census as Census
from ._tableaux.census.results import CensusRow as CensusRow
from ._tableaux.findings import TableauFileError as TableauFileError
from ._tableaux.tableau import MatroidTableau as MatroidTableau

__version__: str
