from .findings import Run as Run
