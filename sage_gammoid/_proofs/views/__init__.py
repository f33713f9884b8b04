"""
The checker's own ways to see a matroid.

``reading`` makes a view of each form of transcript, from ``listed``, ``matrices``, ``routed`` and ``unions``. ``flats``
and ``walks`` list the flats of any view, and to be walked a digraph gets a matrix from ``patterns``. ``echelon`` serves
to save a matrix and to compare two. All that is compiled is in ``kernels``.
"""
