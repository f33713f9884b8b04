"""
The checker's own ways to see a matroid.

``reading`` makes a view of each form of transcript, from ``listed``, ``matrices`` and ``routed``. ``flats`` lists the
flats of any view. All that is compiled is in ``kernels``.
"""
