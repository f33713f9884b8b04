from .closures cimport Bounds
