from .closures cimport Numbering
