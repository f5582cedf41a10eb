"""Compiled loops on integer arrays. Importing a module of this package imports Numba."""
