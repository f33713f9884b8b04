"""Sphinx settings. The pictures are drawn by the package itself at each build."""

from pathlib import Path

import sage_gammoid  # isort: skip  (this imports Sage in the right order)

from sage.matroids.advanced import BasisMatroid

project = "sage_gammoid"
release = sage_gammoid.__version__
extensions = ["sphinx.ext.autodoc"]
default_role = "py:obj"  # so that a docstring needs no markup that would show at the prompt
autodoc_member_order = "bysource"
autodoc_typehints = "none"
html_theme = "furo"
html_title = project
html_show_copyright = False
smartquotes = False  # which would turn --json into a dash

G = BasisMatroid(groundset=range(1, 9), nonbases=[(1, 3, 7, 8), (1, 5, 6, 8), (2, 3, 6, 8), (4, 5, 6, 7), (2, 4, 7, 8)])
P8pp = BasisMatroid(groundset="abcdefgh", nonbases=["abfh", "acef", "acgh", "adeg", "bceg", "bdeh", "bdfg", "cdfh"])
T = sage_gammoid.MatroidTableau(G)
G.is_gammoid(tableau=T)

folder = Path(__file__).with_name("_pictures")
folder.mkdir(exist_ok=True)
T.certificate().plot(routing=[1, 2, 3, 7]).save(str(folder / "digraph.png"))
T.plot().save(str(folder / "tableau.png"))
P8pp.gammoid_obstruction().plot().save(str(folder / "refutation.png"))
del G, P8pp, T, folder
