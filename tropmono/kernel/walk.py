"""The depth-first walk through the apices of all prefixes of a list of integer points.

An apex of a set of points is a maximal vector with no point strictly below it. Entry 0 of a point
stands for -inf, and the largest number of the array's type for +inf.

The root of the tree is +inf everywhere. If no point is strictly below a node, it is an apex of all
points and a leaf. Otherwise let g be the first such point; each child lowers one coordinate j to
g[j]. A *witness* of a finite coordinate is a point that equals the node there and is strictly
below it elsewhere. The child exists if each other finite coordinate keeps a witness that comes
before g (Lemma 14). Every apex of a prefix has exactly one parent, ties included, so nothing is
met twice and nothing has to be stored. A node's vector alone determines its subtree, so the walk
can stop anywhere and hand back the nodes that remain.

Sets of points are bitsets over a *frame*: a copy, column by column, of the points that still
matter, so that one vector instruction compares 64 of them. When most of a frame has dropped out,
the rest is copied to a smaller one.
"""

from typing import Any

import numpy as np

from tropmono.kernel.jit import compiled, inlined
from tropmono.kernel.lanes import PAIRS, bit_count, equal, is_set, less, less_pairwise, lowest_bit

# The columns of the stack: where a node's frame starts, counted in points; the frame's length in
# words; where the node's bitsets start; and the place in the frame of its first point below.
_FRAME, _WORDS, _SETS, _FIRST = range(4)

# Two rows come before the points: one that is below nothing, and one that is below everything.
_UNKNOWN, _NEEDLESS, _EXTRA_ROWS = range(3)


def arrange(points: Any) -> tuple[Any, Any, Any]:
    """The points as ``walk`` reads them, in three flat arrays.

    They are the rows; for each of their entries, whether no other point has it in that column; and
    the columns, filled up to whole words.
    """
    n, d = points.shape
    top = np.iinfo(points.dtype).max
    extra = np.repeat(np.array([top, 0], points.dtype), d)
    rows = np.concatenate([extra, points.ravel(), np.zeros(PAIRS, points.dtype)])
    columns = np.full((d, -(-n // 64) * 64), top, points.dtype)
    columns[:, :n] = points.T
    untied = np.zeros((_EXTRA_ROWS + n, d), bool)
    untied[_NEEDLESS] = True
    for j, column in enumerate(columns[:, :n]):
        untied[_EXTRA_ROWS:, j] = (np.bincount(column) == 1).take(column)
    return rows, untied.ravel(), columns.ravel()


def walk(
    arranged: tuple[Any, Any, Any], roots: Any, budget: int, room: int, hurry: Any
) -> tuple[int, Any, int, Any]:
    """Walk the subtrees of ``roots``, last first, for about ``budget`` steps of some nanoseconds.

    Returns the number of leaves, the leaves themselves, the steps taken, and the nodes that remain.
    The walk also ends when it has ``room`` leaves, or soon after the flag ``hurry`` is set. With
    no room at all, leaves are only counted.
    """
    rows, untied, columns = arranged
    d = roots.shape[1]
    size, depth = len(columns) // d, 256 + min(d, 768)  # A deeper path also ends the walk.
    # The frames along one path, each about a quarter of the last, fit in twice the first.
    frames, ids = np.empty(2 * len(columns), rows.dtype), np.empty(2 * size, np.int32)
    frames[: len(columns)], ids[:size] = columns, np.arange(size) + _EXTRA_ROWS
    # Word w of a node's points strictly below is at 2 * w, that of its witnesses at 2 * w + 1.
    sets = np.empty(size // 32 * depth, np.int64)
    stack = np.empty((depth, 4), np.int64)
    nodes = np.empty((depth, d), rows.dtype)
    # Two hints for each coordinate: no witness lies in a word before its start, and its watched
    # point is a witness that comes early enough, _UNKNOWN, or _NEEDLESS while it is +inf.
    starts, watched = np.empty((2, depth, d), np.int32)
    # The coordinates that a node has still to lower, as bitsets of PAIRS each.
    children = np.empty((depth, -(-d // PAIRS)), np.int64)
    found = np.empty((room, d), rows.dtype)

    state = (rows, untied, frames, ids, sets, stack, nodes, starts, watched, children)
    least = 100_000 + len(columns)  # Setting out costs about this much, so it must pay off.
    leaves, work, waiting, levels = _walk(state, roots, found, max(budget, least), least, hurry)

    bits = children[:levels, :, None] >> np.arange(PAIRS) & 1
    level, j = np.nonzero(bits.reshape(levels, children.shape[1] * PAIRS))
    first = ids[stack[level, _FRAME] + stack[level, _FIRST]].astype(np.int64)
    remaining = nodes[level]
    remaining[np.arange(len(j)), j] = rows[first * d + j]
    return leaves, found[:leaves], work, np.concatenate([roots[:waiting], remaining])


@compiled
def _walk(state: Any, roots: Any, found: Any, budget: int, least: int, hurry: Any) -> Any:
    _, _, frames, ids, sets, stack, nodes, starts, watched, children = state
    d = nodes.shape[1]
    top = np.iinfo(nodes.dtype).max
    leaves = work = 0
    waiting = len(roots)
    level = np.int64(-1)
    while level < len(stack) - 1 and not 0 < len(found) == leaves:
        if work > least and (work > budget or is_set(hurry)):
            break
        if level < 0:
            if waiting == 0:
                break
            waiting -= 1
            level = frame = at = np.int64(0)
            words = len(ids) >> 7
            for k in range(d):
                nodes[0, k], starts[0, k] = roots[waiting, k], 0
                watched[0, k] = _NEEDLESS if nodes[0, k] == top else _UNKNOWN
            below, alive = _sets_of_root(frames, words, nodes, top, sets)
            work += words * d
        else:
            j = _take_child(children, level)
            frame, words = stack[level, _FRAME], stack[level, _WORDS]
            parent_at, first = stack[level, _SETS], stack[level, _FIRST]
            column = frame * d + j * words * 64
            value = frames[column + first]
            at = parent_at
            if _has_child(children, level):  # The last child takes the place of its parent.
                for k in range(d):
                    nodes[level + 1, k], starts[level + 1, k] = nodes[level, k], starts[level, k]
                    watched[level + 1, k] = watched[level, k]
                level += 1
                at += 2 * words
            nodes[level, j], starts[level, j] = value, first >> 6
            watched[level, j] = ids[frame + first]
            below, alive = _sets_of_child(frames, column, words, value, sets, parent_at, at)
            work += words + d

        if below == 0:
            if len(found):
                for k in range(d):
                    found[leaves, k] = nodes[level, k]
            leaves += 1
            level -= 1
            continue
        # Shrink to a quarter or less, if a pass over the frame for each point below costs more.
        if words > 1 and 4 * alive <= 64 * words and below * words >= alive * d:
            _shrink_frame(frames, ids, frame, words, d, sets, at)
            frame, words = frame + 64 * words, (alive + 63) >> 6
            for k in range(d):
                starts[level, k] = 0
            work += alive * d >> 1
        stack[level, _FRAME], stack[level, _WORDS], stack[level, _SETS] = frame, words, at
        work += _find_children(state, level)
        if not _has_child(children, level):
            level -= 1
    return leaves, work, waiting, level + 1


@inlined
def _find_children(state: Any, level: int) -> int:
    """Note the first point below a node and the coordinates that it may lower; return the work."""
    rows, untied, frames, ids, sets, stack, nodes, starts, watched, children = state
    d = nodes.shape[1]
    frame, words, at = stack[level, _FRAME], stack[level, _WORDS], stack[level, _SETS]
    word = work = earlier_children = 0
    while sets[_at(at + 2 * word)] == 0:
        word += 1
    bit = lowest_bit(sets[_at(at + 2 * word)])
    stack[level, _FIRST] = 64 * word + bit
    first = ids[_at(frame + 64 * word + bit)]
    for chunk in range(children.shape[1]):
        offset = chunk * PAIRS
        point = first * d + offset
        candidates = less_pairwise(rows, _NEEDLESS * d + offset, point)
        candidates &= (1 << min(PAIRS, d - offset)) - 1
        for k in range(d if candidates else 0):
            # A witness of k survives in child j if it is below the first point in coordinate j.
            others = candidates & ~(1 << (k - offset)) if 0 <= k - offset < PAIRS else candidates
            watch = watched[level, k] * d
            unmet = others & ~less_pairwise(rows, watch + offset, point)
            if untied[_at(watch + k)]:  # There is no other witness to look for.
                candidates &= ~unmet
                continue
            if candidates == 0:
                break
            if unmet == 0:
                continue
            watched[level, k] = _UNKNOWN  # Children inherit it, so it must hold for them all.
            column, value, w = frame * d + k * words * 64, nodes[level, k], starts[level, k]
            while unmet != 0 and w <= word:
                witnesses = sets[_at(at + 2 * w + 1)] & equal(frames, column + 64 * w, value)
                if witnesses == 0 and w == starts[level, k]:
                    starts[level, k] = w + 1
                if w == word:
                    witnesses &= (1 << bit) - 1
                while witnesses != 0 and unmet != 0:
                    witness = ids[_at(frame + 64 * w + lowest_bit(witnesses))]
                    lost = others & ~less_pairwise(rows, witness * d + offset, point)
                    if lost | earlier_children == 0:
                        watched[level, k] = witness
                    unmet &= lost
                    witnesses &= witnesses - 1
                    work += 2
                w += 1
                work += 2
            candidates &= ~unmet
        children[level, chunk] = candidates
        earlier_children |= candidates
    return work + 3 * d


@inlined
def _at(index: int) -> Any:
    """An unsigned index, for which Numba omits the test whether it counts from the end."""
    return np.uint64(index)


@inlined
def _take_child(children: Any, level: int) -> int:
    chunk = 0
    while children[level, chunk] == 0:
        chunk += 1
    mask = children[level, chunk]
    children[level, chunk] = mask & (mask - 1)
    return chunk * PAIRS + lowest_bit(mask)


@inlined
def _has_child(children: Any, level: int) -> bool:
    chunk = 0
    while chunk < children.shape[1] and children[level, chunk] == 0:
        chunk += 1
    return chunk < children.shape[1]


@inlined
def _sets_of_root(frames: Any, words: int, nodes: Any, top: int, sets: Any) -> tuple[int, int]:
    """Fill in the bitsets from the node alone; count the points below, and with the witnesses."""
    below_count = alive_count = 0
    for w in range(words):
        below, witnesses = less(frames, 64 * w, top), 0
        for k in range(nodes.shape[1]):
            if nodes[0, k] != top and (below | witnesses) != 0:
                smaller = less(frames, 64 * (k * words + w), nodes[0, k])
                witnesses &= smaller
                witnesses |= below & equal(frames, 64 * (k * words + w), nodes[0, k])
                below &= smaller
        sets[2 * w], sets[2 * w + 1] = below, witnesses
        below_count += bit_count(below)
        alive_count += bit_count(below | witnesses)
    return below_count, alive_count


@inlined
def _sets_of_child(
    frames: Any, column: int, words: int, value: int, sets: Any, parent_at: int, at: int
) -> tuple[int, int]:
    """Fill in the bitsets from those of the parent, and count as ``_sets_of_root`` does."""
    below_count = alive_count = 0
    for w in range(words):
        below, witnesses = sets[_at(parent_at + 2 * w)], sets[_at(parent_at + 2 * w + 1)]
        smaller = less(frames, column + 64 * w, value)
        witnesses = witnesses & smaller | below & equal(frames, column + 64 * w, value)
        below &= smaller
        sets[_at(at + 2 * w)], sets[_at(at + 2 * w + 1)] = below, witnesses
        below_count += bit_count(below)
        alive_count += bit_count(below | witnesses)
    return below_count, alive_count


@inlined
def _shrink_frame(
    frames: Any, ids: Any, frame: int, words: int, d: int, sets: Any, at: int
) -> None:
    """Copy the points below and the witnesses to a frame behind this one, and renumber the sets."""
    new_frame, size = frame + 64 * words, 0
    for w in range(words):
        below, alive = sets[at + 2 * w], sets[at + 2 * w] | sets[at + 2 * w + 1]
        sets[at + 2 * w] = sets[at + 2 * w + 1] = 0
        while alive != 0:
            bit = lowest_bit(alive)
            ids[_at(new_frame + size)] = 64 * w + bit  # For now, its place in the old frame.
            sets[_at(at + 2 * (size >> 6) + (~below >> bit & 1))] |= np.int64(1) << (size & 63)
            size += 1
            alive &= alive - 1
    for k in range(d):
        source, target = frame * d + k * words * 64, new_frame * d + k * ((size + 63) & -64)
        for i in range(size):
            frames[_at(target + i)] = frames[_at(source + ids[_at(new_frame + i)])]
    for i in range(size):
        ids[_at(new_frame + i)] = ids[_at(frame + ids[_at(new_frame + i)])]
