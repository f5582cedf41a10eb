"""The errors that tropmono raises on purpose."""

__all__ = ["InputError", "LimitError", "MissingExtraError", "SolverError", "TropmonoError"]


class TropmonoError(Exception):
    """The base of every error that tropmono raises on purpose."""


class InputError(TropmonoError, ValueError):
    """An argument or a file is malformed, ambiguous or outside the mathematics."""


class LimitError(TropmonoError):
    """A request is well formed, but too large to carry out."""


class SolverError(TropmonoError):
    """An oracle failed, or gave an answer that does not survive an exact check."""


class MissingExtraError(TropmonoError, ImportError):
    """A feature needs an optional dependency that is not installed."""
