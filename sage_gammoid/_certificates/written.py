"""The methods by which a certificate is written out for a reader. Each loads the writers when it is called."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import Any

from sage_gammoid._base import Undecided, Unfinished
from sage_gammoid._proofs import Description, Record
from sage_gammoid._proofs.views import Invalid


class Written:
    _elements: tuple[Hashable, ...]

    def explain(self, *, name: str = "M", full: bool = False) -> str:
        """
        Return the proof in words. It begins by defining the matroid, so that a reader can check each line.

        The proof is not checked here; `verify` does that. If the text lacks a part of the proof, it says so.

        INPUT:

        - ``name`` -- (default: ``'M'``) what to call the matroid
        - ``full`` -- (default: ``False``) whether to write out the parts that would take the text past about five
          pages. If not, each is summarised.

        OUTPUT: a string, which shows as its lines at the prompt

        EXAMPLES::

            >>> K4 = Matroid(groundset='abcdef', circuit_closures={2: ['abc', 'aef', 'bdf', 'cde'], 3: ['abcdef']})
            >>> K4.gammoid_obstruction().explain(name='K')
            Let K be the matroid of rank 3 on abcdef whose non-bases are abc, aef, bdf and cde.
            ...
            K is not a gammoid.
            ...
        """
        with self._writer(name, full) as writer:
            return writer.document().plain()

    def to_latex(self, standalone: bool = False, *, name: str = "M", full: bool = False) -> str:
        r"""
        Return the proof of `explain` in LaTeX, with each digraph drawn in TikZ.

        INPUT:

        - ``standalone`` -- (default: ``False``) whether to return a whole file for pdflatex. If not, the result is for
          the body of a paper that loads amsmath, amssymb, booktabs, longtable and tikz.
        - ``name``, ``full`` -- as for `explain`. A name such as ``'TQ8'``, ``'TQ_8'``, ``'U_{2,4}'``, ``'F_7^*'`` or
          ``'M(K4)'`` is typeset as in a paper. Any other is printed as it is, and no name is read as LaTeX.

        OUTPUT: a string in ASCII. Sage's ``latex(proof)`` gives a summary for math mode instead.

        EXAMPLES::

            >>> proof = matroids.Wheel(3).is_gammoid(certificate=True)[1]
            >>> print(proof.to_latex(standalone=True).splitlines()[0])
            \documentclass[a4paper]{article}
        """
        from .writing.tex import latex

        with self._writer(name, full) as writer:
            return latex(writer.document(), standalone)

    def _repr_html_(self) -> str:
        with self._writer(full=False) as writer:
            return writer.document().html()

    def _latex_(self) -> str:
        from .writing.symbols import latex_array, latex_cell

        with self._writer(held=False) as writer:
            return latex_array(map(latex_cell, [*writer.summary(), *(part.text for part in writer.names.legend())]))

    def _plot(self, case: int = 1) -> Any:
        with self._writer() as writer:
            return writer.plot(case)

    @contextmanager
    def _writer(self, name: str = "M", full: bool = True, held: bool = True) -> Iterator[Any]:
        """Give the writer of the finished proof. One from a file may not hang together, and gets a clear error."""
        from .writing.names import Names
        from .writing.obstructions import WRITERS

        try:
            names = Names(self._elements, name, self._description() if held else None)
            proof = self._written_part()
            yield WRITERS[type(proof)](proof, names, full)
        except (Invalid, LookupError, OverflowError) as error:
            cause = error if isinstance(error, Invalid) else "it names a position that does not exist"
            raise ValueError(f"the certificate is damaged: {cause}") from error
        except Unfinished as error:
            raise Undecided(f"the proof was not written out: {error}") from None

    def _written_part(self) -> Record:
        """Return the finished proof, with the digraph that is shown in place of each proof of a gammoid."""
        raise NotImplementedError

    def _description(self) -> Description | None:
        """Return the matroid as the certificate holds it, if it does."""
        raise NotImplementedError
