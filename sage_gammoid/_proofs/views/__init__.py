"""
The checker's own ways to see a matroid.

``reading`` makes a view of each form of transcript, from ``listed``, ``matrices``, ``routed`` and ``unions``. ``flats``
and ``walks`` list the flats of any view. A digraph is held as ``equations``, and to be walked it gets a matrix from
``patterns``. All that is compiled is in ``kernels``.
"""
