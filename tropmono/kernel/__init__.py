"""Compiled loops on integer arrays. Importing a module of this package imports Numba."""

import sys


def is_loaded(module: str) -> bool:
    """Whether a module of this package has been imported, so that using it costs no start-up."""
    return f"{__name__}.{module}" in sys.modules
