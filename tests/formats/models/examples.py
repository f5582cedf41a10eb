"""One model in each of the three formats."""

import json
from fractions import Fraction
from io import StringIO

from tropmono import INF, read_problem

LP = """\\ A comment
Maximize multi-objectives
 gain: Priority=2 Weight=1 AbsTol=0 RelTol=0
  3 x + 0.1 y + 7
 loss: Priority=1 Weight=-2
  x - y + 2 z
Subject To
 room: x + 2 y + z <= 4.5
 span: -1 <= x - z <= 2
Bounds
 -2 <= x <= 3
 y <= 2
Generals
 x y
Binaries
 z
End
"""

MPS = """* A comment
NAME          example
OBJSENSE
    MAX
ROWS
 N  gain 2 1 0 0
 N  loss 1 -2 0 0
 L  room
 G  span
COLUMNS
    M1        'MARKER'                 'INTORG'
    x         gain      3              loss      1
    x         room      1              span      1
    y         gain      0.1            loss      -1
    y         room      2
    M2        'MARKER'                 'INTEND'
    z         loss      2              room      1
    z         span      -1
RHS
    RHS       room      4.5            span      -1
    RHS       gain      -7
RANGES
    RNG       span      3
BOUNDS
 LO BND       x         -2
 UP BND       x         3
 UP BND       y         2
 BV BND       z
ENDATA
"""


def affine(constant=0, **coefficients):
    terms = [{"coefficient": c, "variable": name} for name, c in coefficients.items()]
    return {"type": "ScalarAffineFunction", "terms": terms, "constant": constant}


def vector(*forms):
    terms = [
        {"output_index": place, "scalar_term": term}
        for place, form in enumerate(forms, 1)
        for term in form["terms"]
    ]
    constants = [form["constant"] for form in forms]
    return {"type": "VectorAffineFunction", "terms": terms, "constants": constants}


def within(function, kind, **members):
    function = {"type": "Variable", "name": function} if isinstance(function, str) else function
    return {"function": function, "set": {"type": kind, **members}}


def mof(*constraints, **members):
    objectives = vector(affine(7, x=3, y=0.1), affine(x=-1, y=1, z=-2))
    document = {
        "version": {"major": 1, "minor": 7},
        "variables": [{"name": name} for name in "xyz"],
        "objective": {"sense": "max", "function": objectives},
        "constraints": constraints,
    }
    return json.dumps(document | members, indent=1)


MOF = mof(
    within(affine(0.5, x=1, y=2, z=1), "LessThan", upper=5),
    within(affine(x=1, z=-1), "Interval", lower=-1, upper=2),
    within("x", "Interval", lower=-2, upper=3),
    within("y", "GreaterThan", lower=0),
    within("y", "LessThan", upper=2),
    within("x", "Integer"),
    within("y", "Integer"),
    within("z", "ZeroOne"),
)

VARIABLES = (("x", -2, 3, True), ("y", 0, 2, True), ("z", 0, 1, True))
ROWS = [(((0, 1), (1, 2), (2, 1)), -INF, Fraction(9, 2)), (((0, 1), (2, -1)), -1, 2)]
OBJECTIVES = (
    ("gain", ((0, 3), (1, Fraction(1, 10))), 7, "max"),
    ("loss", ((0, 1), (1, -1), (2, 2)), 0, "min"),
)


def read(text):
    return read_problem(StringIO(text))


def rows(problem):
    return [row[1:] for row in problem.constraints]
