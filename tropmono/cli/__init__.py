"""The ``tropmono`` command."""

from tropmono.cli.program import main

__all__ = ["main"]
