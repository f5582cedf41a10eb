"""When to use a compiled search, and how to run one whose arrays grow."""

from typing import Any

import numpy as np

from tropmono._runtime.messages import Progress
from tropmono._runtime.resources import ensure_memory
from tropmono.ideals.exponents import slices
from tropmono.kernel import is_loaded

# Steps of plain Python: about a tenth of a second, and about the cost of calling a loaded kernel.
_COLD_BUDGET, _WARM_BUDGET = 150_000, 1_000


def plain_budget(kernel: str) -> int:
    """The steps to spend in plain Python before turning to the module ``kernel``."""
    return _WARM_BUDGET if is_loaded(kernel) else _COLD_BUDGET


def run_growing(kernel: Any, arrays: list[Any], others: list[Any], what: str) -> int:
    """Call ``kernel(*arrays, *others, stop)`` until it returns a negative number, and return that.

    Any other number is the position of an array to double. The last argument is the kernel's
    state, which begins with the number of steps taken.
    """
    from tropmono.kernel.jit import run_stoppably

    state, reported = others[-1], 0

    def tick() -> None:
        nonlocal reported
        steps = int(state[0])
        progress.advance(steps - reported)
        reported = steps

    with Progress(what, "steps") as progress:
        while (full := run_stoppably(kernel, *arrays, *others, tick=tick)) >= 0:
            old = arrays[full]
            ensure_memory(2 * old.nbytes, what, "try a smaller ideal")
            arrays[full] = np.empty((2 * len(old), *old.shape[1:]), old.dtype)
            for part in slices(len(old), old[0].size):
                arrays[full][part] = old[part]
    return full
