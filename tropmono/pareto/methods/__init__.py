"""The ways to a front, and the rules by which "auto" chooses among them."""

from tropmono._runtime.extras import has_ortools
from tropmono.pareto.methods.interface import ALONE, Choice, Odds
from tropmono.pareto.methods.listing import is_tiny
from tropmono.pareto.models.arrays import Arrays

_FEW_ROWS, _FAVOURED = 10, Odds(0.5, 0, 0.5)
_SOME_ROWS, _DOUBTFUL = 64, Odds(0.08, 0.2, 20)
_HOPEFUL, _LONG_SHOT = Odds(0.12, 0.12, 20), Odds(0.01, 0.01, 20)
_MOST_DENSE_ROWS, _MOST_DENSE_ENTRIES = 1000, 2_000_000
_VERY_MANY_ROWS = 10_000
_NETWORK = Odds(0.15, 0.04, 20)


def _is_mostly_equations(arrays: Arrays) -> bool:
    return bool(2 * (arrays.least == arrays.most).sum() >= len(arrays.least))


def _listing_odds(arrays: Arrays) -> Odds | None:
    return ALONE if is_tiny(arrays) else None


def _sums_odds(arrays: Arrays) -> Odds | None:
    return ALONE if len(arrays.least) >= _VERY_MANY_ROWS and has_ortools() else None


def _slab_odds(arrays: Arrays) -> Odds | None:
    """Rows like those of a network give a tight relaxation, and few states in a diagram."""
    m, (d, n) = len(arrays.least), arrays.costs.shape
    a_column = 3 if _is_mostly_equations(arrays) else 2
    is_network = len(arrays.entries) <= a_column * n and (abs(arrays.entries) == 1).all()
    return _NETWORK if is_network and m > (_FEW_ROWS if d <= 5 else _SOME_ROWS) else None


def _tree_odds(arrays: Arrays) -> Odds | None:
    """The tree's fixed multipliers weaken as the rows grow in number."""
    if len(arrays.least) <= _FEW_ROWS:
        return _FAVOURED
    return _DOUBTFUL if len(arrays.least) <= _SOME_ROWS else None


def _warm_tree_odds(arrays: Arrays) -> Odds | None:
    """It is best on equations. Some dozens of inequalities are left to the one tree."""
    m, n = len(arrays.least), len(arrays.upper)
    if not _FEW_ROWS < m <= _MOST_DENSE_ROWS or m * n > _MOST_DENSE_ENTRIES:
        return None
    if _is_mostly_equations(arrays):
        return _HOPEFUL
    return _LONG_SHOT if m > _SOME_ROWS else None


# The first that has odds begins, and the next follows if it steps aside. CP-SAT does the rest.
METHODS = (
    Choice("enumeration", "listing:Listing", _listing_odds, by_apices=False),
    Choice("slabs", "slabs:Slabs", _slab_odds),
    Choice("warm tree", "warm_tree:WarmTree", _warm_tree_odds),
    Choice("sums", "weighted_sums:WeightedSums", _sums_odds, by_apices=False),
    Choice("tree", "tree.driver:Tree", _tree_odds, by_apices=False),
)
