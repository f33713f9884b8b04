"""
The small gammoids and excluded minors, for browsing. Deciding never reads this.

It has every rank on up to 10 elements, and rank or corank at most 3 on up to 12.
As far as Sage's database goes (Yoshitake Matsumoto's *Database of Matroids*), the matroids are in its order and
labelling. The lists of ranks 4 and 5 on 10 elements and of rank 3 on 12 were grown by `sage_gammoid.census`.
"""

from sage_gammoid._matroids.catalog_files import CatalogEntry

from ._sequences import CatalogList, excluded_minors, gammoids, identify

__all__ = ["CatalogEntry", "CatalogList", "excluded_minors", "gammoids", "identify"]
