"""Example 20: two objectives on the corners of a cube."""

from itertools import product

import tropmono as tm

problem = tm.Problem([[-3, 1, 1], [2, 1, 1]], upper=1)
feasible = [x for x in product((0, 1), repeat=3) if problem.is_feasible(x)]
front = tm.nondominated_set(problem)

print("feasible points:", len(feasible))
print("outcome space:", sorted({problem.evaluate(x) for x in feasible}))
print("nondominated points:", front.points)
print("apices:", front.cone().dual().generators)
