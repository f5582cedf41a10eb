"""Small models with continuous variables, and their fronts by brute force in fractions."""

from fractions import Fraction
from itertools import combinations, product
from math import gcd, lcm

from hypothesis import strategies as st

from tropmono import Problem


def dot(w, z):
    return sum(a * b for a, b in zip(w, z, strict=True))


def null_space(rows, width):
    """A basis of the vectors that all rows annul, by Gauss and Jordan."""
    rows, pivots = [list(map(Fraction, row)) for row in rows], {}
    for j in range(width):
        if (row := next((row for row in rows if row[j]), None)) is not None:
            rows.remove(row)
            row = [x / row[j] for x in row]
            for other in (*rows, *pivots.values()):
                other[:] = [x - other[j] * y for x, y in zip(other, row, strict=True)]
            pivots[j] = row
    free = [j for j in range(width) if j not in pivots]
    return [[-pivots[j][k] if j in pivots else int(j == k) for j in range(width)] for k in free]


def whole(vector):
    unit = lcm(*(Fraction(x).denominator for x in vector))
    divisor = gcd(*(int(x * unit) for x in vector))
    return tuple(int(x * unit) // divisor for x in vector)


def extreme_rays(rows):
    """Of the pointed cone where all rows are at least 0."""
    rows, rays = list({whole(row) for row in rows if any(row)}), set()
    for chosen in combinations(rows, len(rows[0]) - 1):
        if len(space := null_space(chosen, len(rows[0]))) == 1:
            for ray in space[0], [-x for x in space[0]]:
                if all(dot(row, ray) >= 0 for row in rows):
                    rays.add(whole(ray))
    return rays


def generators(problem, fixed=()):
    """The homogeneous outcomes of all vertices and rays, with some variables fixed."""
    n, fixed = len(problem.variables), dict(fixed)
    free = [j for j in range(n) if j not in fixed]

    def form(terms, constant):
        terms = dict(terms)
        constant += sum(terms.get(j, 0) * x for j, x in fixed.items())
        return [*(terms.get(j, 0) for j in free), constant]

    sides = [(((j, 1),), *problem.variables[j][1:3]) for j in free]
    rows = [form((), 1)]
    for terms, lower, upper in sides + [row[1:] for row in problem.constraints]:
        rows += [form(terms, -lower)] if not isinstance(lower, float) else []
        rows += [[-x for x in form(terms, -upper)]] if not isinstance(upper, float) else []
    goals = [form(f.terms, f.constant) for f in problem.objectives]
    rays = extreme_rays(rows)
    images = [(*(dot(goal, ray) for goal in goals), ray[-1]) for ray in rays]
    return {whole(image) for image in images if any(image)} if any(r[-1] for r in rays) else set()


class Upper:
    """Some outcomes plus a cone, by default all that they dominate."""

    def __init__(self, outcomes, senses, cone=None):
        d = len(senses)
        signs = [1 if sense == "min" else -1 for sense in senses]
        cone = cone or [[int(i == j) for j in range(d)] for i in range(d)]
        self.cone = {(*(s * x for s, x in zip(signs, ray, strict=True)), 0) for ray in cone}
        everything = outcomes | self.cone
        self.normals = extreme_rays(everything)
        self.is_pointed = not null_space(self.normals, d + 1)
        self.facets = sorted((n[:-1], -n[-1]) for n in self.normals if any(n[:-1]))
        extreme = [g for g in everything if len(null_space(self.tight(g), d + 1)) == 1]
        self.vertices = sorted(tuple(Fraction(x, g[-1]) for x in g[:-1]) for g in extreme if g[-1])
        self.directions = sorted(g[:-1] for g in extreme if not g[-1] and g not in self.cone)

    def tight(self, generator):
        return [normal for normal in self.normals if not dot(normal, generator)]

    def holds(self, z):
        return all(dot(w, z) >= b for w, b in self.facets)

    def beats(self, z):
        """Whether it has another point that is at least as good."""
        tight = self.tight((*z, 1))
        return self.holds(z) and any(not any(dot(n, ray) for n in tight) for ray in self.cone)


def uppers(problem):
    """One for each choice of the integers that has a solution."""
    integers = {
        j: range(x.lower, x.upper + 1) for j, x in enumerate(problem.variables) if x.integer
    }
    choices = (zip(integers, values, strict=True) for values in product(*integers.values()))
    found = {frozenset(generators(problem, choice)) for choice in choices}
    return [Upper(set(outcomes), problem.senses) for outcomes in found if outcomes]


@st.composite
def models(draw, integers=0, most_objectives=3, bounded=True):
    """Small entries make them degenerate, and scaled rows and columns make them hard for floats."""
    rng = draw(st.randoms(use_true_random=True))
    d = rng.choice([1, *[*range(2, most_objectives + 1)] * 4])
    continuous, m = rng.randint(1, 3 - bool(integers)), rng.randint(0, 3)
    n, top = continuous + integers, rng.choice([1, 2, 5])
    exponents = rng.choice([[0], [0], [-12, 0, 9], [-40, 0, 0, 150]])

    def scale():
        return Fraction(10) ** rng.choice(exponents)

    def row():
        blur = rng.choice([0, 0, 0, Fraction(1, 10**14)])
        return [(rng.randint(-top, top) + blur * rng.randint(-1, 1)) * unit for unit in units]

    units = [*(scale() for _ in range(continuous)), *[1] * integers]
    lower = [rng.choice([0, 0, -1]) for _ in range(n)]
    upper = [rng.choice([1, 1, 2, *[None] * (not bounded and j < continuous)]) for j in range(n)]
    sides = {}
    for name, count in ("", m), ("_eq", int(rng.random() < 0.2)):
        if factors := [scale() for _ in range(count)]:
            sides[f"A{name}"] = [[x * factor for x in row()] for factor in factors]
            sides[f"b{name}"] = [rng.randint(-1, top + 1) * factor for factor in factors]
    return Problem(
        [[x * factor for x in row()] for factor in [scale() for _ in range(d)]],
        **sides,
        sense=[rng.choice(["min", "max"]) for _ in range(d)],
        lower=[Fraction(x) / unit for x, unit in zip(lower, units, strict=True)],
        upper=[x and Fraction(x) / unit for x, unit in zip(upper, units, strict=True)],
        integer=[j >= continuous for j in range(n)],
        constants=[Fraction(rng.randint(-3, 3), 2) for _ in range(d)],
        literal=True,
    )
