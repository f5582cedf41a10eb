"""Example 2: the generators of a min halfspace of type ({0}, J).

The paper has a general point a. We take one, and set its formula beside the computed generators.
"""

import tropmono as tm

a = (0, 1, -2, tm.INF)
d = len(a) - 1
J = [j for j in range(1, d + 1) if a[j] != tm.INF]

halfspace = tm.Halfspace([-entry for entry in a], [0], J, tm.MIN)
cone = tm.TropicalCone.from_halfspaces([halfspace])

units = [tm.TropicalVector.unit(i, d + 1, tm.MIN) for i in range(d + 1)]
formula = [units[0] + (a[0] - a[i]) * units[i] if i in J else units[i] for i in range(d + 1)]

print("a =", a)
print("type:", halfspace.type)
print("extremal generators:", cone.generators)
for i, g in enumerate(formula):
    print(f"g({i}) =", g.entries)
print("these are the same:", cone.generators == sorted(g.entries for g in formula))
