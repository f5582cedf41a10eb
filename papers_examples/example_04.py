"""Example 4: the real part of the min halfspace of Example 2 closes up to a max cone."""

import tropmono as tm

a = (0, 1, -2, tm.INF)
d = len(a) - 1
J = [j for j in range(1, d + 1) if a[j] != tm.INF]

# One inequality x_0 + a_0 <= x_j + a_j for each j in J, now over the max semiring.
units = [tm.TropicalVector.unit(i, d + 1, tm.MAX) for i in range(d + 1)]
left, right = [a[0] * units[0] for _ in J], [a[j] * units[j] for j in J]
closure = tm.TropicalCone.from_inequalities(left, right, tm.MAX)

minus_a = -tm.TropicalVector(a, tm.MIN)
expected = sorted(g.normalized().entries for g in [minus_a, *units[1:]])

print("a =", a)
print("max halfspaces:", len(J))
print("extremal generators:", closure.generators)
print("these are -a and the unit vectors 1 to d:", closure.generators == expected)
