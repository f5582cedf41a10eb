"""Machine operations that Numba does not offer: bit counts, and 64 comparisons in one step.

They are written in LLVM's portable vector types, which become the widest instructions that the
processor has. Each has a plain Python body, which defines it and runs under NUMBA_DISABLE_JIT.
Bit masks are int64 throughout, because Numba turns a mix of uint64 and int64 into a float.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.extending import overload

intrinsic: Any = extending.intrinsic  # Its own type hints do not drop the first parameter.

PAIRS = 32

_WORD = ir.IntType(64)


def _unary(emit: Callable[[Any, Any, Any, Any], Any]) -> Callable[[Any], Any]:
    """Give a function of one argument a compiled form that ``emit`` writes."""

    @intrinsic
    def instruction(_: Any, argument: Any) -> Any:
        kind = types.int64 if isinstance(argument, types.Integer) else argument
        return types.int64(kind), lambda context, builder, _, values: emit(
            context, builder, kind, values[0]
        )

    def attach(function: Any) -> Any:
        overload(function, strict=False)(lambda argument: lambda argument: instruction(argument))
        return function

    return attach


@_unary(lambda context, builder, kind, word: builder.cttz(word, ir.IntType(1)(0)))
def lowest_bit(word: int) -> int:
    """The place of the lowest set bit of a word that has one."""
    return (int(word) & -int(word)).bit_length() - 1


@_unary(lambda context, builder, kind, word: builder.ctpop(word))
def bit_count(word: int) -> int:
    """The number of set bits among 64."""
    return (int(word) % (1 << 64)).bit_count()


def _load_flag(context: Any, builder: Any, kind: Any, flag: Any) -> Any:
    data = context.make_array(kind)(context, builder, flag).data
    return builder.zext(builder.load_atomic(data, "monotonic", 1, typ=ir.IntType(8)), _WORD)


@_unary(_load_flag)
def is_set(flag: Any) -> int:
    """Read a one-byte array that another thread writes; a plain read could be optimized away."""
    return int(flag[0])


def _load(context: Any, builder: Any, kind: Any, array: Any, start: Any, lanes: int) -> Any:
    vector = ir.VectorType(context.get_value_type(kind.dtype), lanes)
    entry = builder.gep(context.make_array(kind)(context, builder, array).data, [start])
    return builder.load(builder.bitcast(entry, vector.as_pointer()), align=1)


def _packed(truths: Any) -> int:
    return int(np.packbits(np.pad(truths, (0, 64 - len(truths))), bitorder="little").view("<i8")[0])


def _comparison(symbol: str, compare: Callable[[Any, Any], Any]) -> Callable[[Any, Any, Any], Any]:
    def mask(array: Any, start: int, bound: int) -> int:
        return _packed(compare(array[start : start + 64], bound))

    @intrinsic
    def instruction(_: Any, array: Any, start: Any, bound: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            entries = _load(context, builder, array, values[0], values[1], 64)
            first = builder.insert_element(entries.type(None), values[2], ir.IntType(32)(0))
            bounds = builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), 64)(None))
            return builder.bitcast(builder.icmp_signed(symbol, entries, bounds), _WORD)

        return types.int64(array, types.int64, array.dtype), emit

    overload(mask, strict=False)(
        lambda array, start, bound: lambda array, start, bound: instruction(array, start, bound)
    )
    return mask


# Bit i of the result compares array[start + i] with bound. The array is flat, contiguous and of
# signed integers, and the caller sees to it that all 64 entries exist.
less = _comparison("<", operator.lt)
equal = _comparison("==", operator.eq)


def less_pairwise(array: Any, first: int, second: int) -> int:
    """Bit i, for i below PAIRS, says whether array[first + i] < array[second + i]."""
    return _packed(array[first : first + PAIRS] < array[second : second + PAIRS])


@intrinsic
def _less_pairwise(_: Any, array: Any, first: Any, second: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        left, right = (_load(context, builder, array, values[0], at, PAIRS) for at in values[1:])
        truths = builder.icmp_signed("<", left, right)
        return builder.zext(builder.bitcast(truths, ir.IntType(PAIRS)), _WORD)

    return types.int64(array, types.int64, types.int64), emit


overload(less_pairwise)(
    lambda array, first, second: lambda array, first, second: _less_pairwise(array, first, second)
)
