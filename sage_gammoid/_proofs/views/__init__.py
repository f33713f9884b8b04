"""
The checker's own ways to see a matroid.

``reading`` makes a view of each form of transcript, from ``listed``, ``matrices``, ``routed`` and ``unions``. ``flats``
and ``walks`` list the flats of any view. To be walked, a digraph gets a matrix from ``patterns``.
All that is compiled is in ``kernels``.
"""
