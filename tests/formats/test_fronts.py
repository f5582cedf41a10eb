import json
import pickle
import random
from contextlib import suppress
from dataclasses import astuple, replace
from fractions import Fraction
from io import StringIO
from pathlib import Path

import pytest

from tests.pareto.reference import example_24
from tropmono import INF, InputError, Problem, TropmonoError, load, nondominated_set, save
from tropmono.formats.fronts import front_json_text
from tropmono.pareto import supported

SAMPLE = Path(__file__).parents[1] / "pareto" / "samples" / "front-1.json"


def sample_front():
    return nondominated_set(example_24(), max_points=2, workers=1)


@pytest.mark.parametrize(
    "make",
    [
        sample_front,
        lambda: nondominated_set([(INF, 10**5000), (Fraction(1, 3), -INF)], sense=["min", "max"]),
        lambda: nondominated_set(Problem([[1]], lower=1, upper=0)),
        lambda: nondominated_set(Problem([[1, -1]], [[-1, 1]], [0], variables=["=1", '"\\'])),
        lambda: nondominated_set(Problem([[1], [-1]], upper=1, integer=False), eps="1/3"),
        lambda: replace(nondominated_set([(1,)]), solutions=({(1, "a"): (None, "7/2", 0.5)},)),
    ],
)
def test_every_member_comes_back(make, tmp_path):
    front = make()
    save(front, tmp_path / "front.json")
    assert astuple(load(tmp_path / "front.json")) == astuple(front)


def test_the_stored_sample_loads():
    front = load(SAMPLE)
    assert front.points == [(0, 3, 3), (3, 0, 0)] and front.status == "point limit"
    assert front.solutions == ((0, 1, 0, 0), (1, 0, 0, 0))
    assert front.open_regions == [(3, 3, INF), (3, INF, 3), (INF, 0, INF)]


def test_a_solution_that_json_cannot_hold_is_refused(tmp_path):
    with pytest.raises(InputError, match="cannot be stored"):
        save(replace(nondominated_set([(1,)]), solutions=(object(),)), tmp_path / "front.json")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 4}, "newer"),
        ({"complete": True}, "disagree"),
        ({"open_regions": []}, "disagree"),
        ({"status": "fine"}, "not known"),
        ({"points": [[0, 3, 3], [0, 3, 4]]}, "dominates"),
        ({"points": [[3, 0, 0], [0, 3, 3]]}, "not sorted"),
        ({"points": [[0, 3, 3], [3, 0]]}, "row 2 must be a list of 3"),
        ({"solutions": []}, "0 solutions"),
        ({"senses": ["min"]}, "senses"),
        ({"exact": False}, "eps"),
    ],
)
def test_members_that_disagree_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        load(StringIO(json.dumps(json.loads(SAMPLE.read_text()) | change)))


def test_any_member_gives_a_front_or_our_error():
    document, generator = json.loads(SAMPLE.read_text()), random.Random(0)
    atoms = [None, True, -1, 0.5, "inf", "min", [], {}, {"items": [[[], 1], 2]}, {"number": []}]
    values = [*atoms, *([atom] * 3 for atom in atoms), *([[atom] * 3] * 2 for atom in atoms)]
    accepted = 0
    for _ in range(500):
        change = {key: generator.choice(values) for key in generator.sample(list(document), 1)}
        change |= generator.choice([{}, {"variables": []}])
        with suppress(TropmonoError):
            accepted += bool(repr(load(StringIO(json.dumps(document | change)))))
    assert 0 < accepted < 500


def linear_front(**options):
    goals = [[1, 0, 3], [0, -1, 1]]
    problem = Problem(goals, [[-2, -1, 0]], [-3], sense=["min", "max"], integer=False)
    return nondominated_set(problem, **options)


def mixed_front(**options):
    goals, rows = [[1, 0, 0], [0, 1, 0], [-1, -1, -3]], [[2, 2, 0], [-1, 0, 2]]
    problem = Problem(goals, rows, [9, 0], upper=[9, 9, 1], integer=[False, False, True])
    return nondominated_set(problem, **options)


def ordered_front():
    return nondominated_set([(0, 0), (1, 1), (0, 5)], ordering=[[1, "-1/2"], [-2, 3]])


THIRD = {
    "linear": linear_front,
    "mixed": mixed_front,
    "ordered": ordered_front,
    "representatives": lambda: mixed_front().representatives(2),
}


def third_sample(name):
    return SAMPLE.with_name(f"front-{name}-3.json")


@pytest.mark.parametrize(
    "make",
    [
        *THIRD.values(),
        lambda: linear_front(max_points=1),
        lambda: linear_front(ordering=[[1, 0], [1, 1]]),
        lambda: linear_front().representatives(1),
        lambda: mixed_front(time_limit=0),
        lambda: nondominated_set(mixed_front()),
        lambda: nondominated_set(Problem([[1], [-1]], lower=1, upper=0, integer=False)),
        lambda: replace(ordered_front(), method=None),
        lambda: sample_front().representatives(1),
        lambda: supported([(0, 4), (1, 1), (2, 0.9), (3, 0)]),
        lambda: nondominated_set(
            Problem([[1], [-1]], upper=1, integer=False), eps=0.25
        ).representatives(2),
    ],
)
def test_version_3_keeps_every_member(make, tmp_path):
    front = make()
    save(front, tmp_path / "front.json")
    assert json.loads((tmp_path / "front.json").read_text())["version"] == 3
    for copy in load(tmp_path / "front.json"), pickle.loads(pickle.dumps(front)):
        assert (astuple(copy), hash(copy)) == (astuple(front), hash(front)) and copy == front


def test_the_samples_of_version_3_load():
    linear, mixed, ordered, few = (load(third_sample(name)) for name in THIRD)
    assert (linear, ordered) == (linear_front(), ordered_front())
    assert linear.directions == ((3, 1),) and ordered.points == [(0, 0), (0, 5)]
    assert mixed.covers((3, 1, -7)) and not mixed.covers((1, 1, -3))
    assert any(piece.open_edges and piece.integers == {"x3": 0} for piece in mixed.pieces)
    assert few.status == "representatives" and 0 < few.error < 1 and not few.covers((0, 0, -8))
    for name in THIRD:
        assert front_json_text(load(third_sample(name))) == third_sample(name).read_text()


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("linear", {"facets": [[1, 0, 0]]}, "checksum"),
        ("linear", {"directions": []}, "checksum"),
        ("linear", {"version": 2, "facets": []}, "checksum"),
        ("linear", {"kind": "discrete"}, "only a linear front"),
        ("linear", {"kind": "curved"}, "not known"),
        ("linear", {"facets": [[1, 0, "inf"]]}, "finite"),
        ("mixed", {"pieces": []}, "closed corners"),
        ("ordered", {"ordering": None}, "dominates"),
        ("ordered", {"ordering": [[1, 0], [0, 1]]}, "checksum"),
        ("representatives", {"error": 0}, "checksum"),
        ("representatives", {"outer": []}, "checksum"),
    ],
)
def test_an_edit_of_version_3_is_refused(name, change, message):
    with pytest.raises(InputError, match=message):
        load(StringIO(json.dumps(json.loads(third_sample(name).read_text()) | change)))


@pytest.mark.parametrize("name", THIRD)
def test_any_member_of_version_3_gives_the_same_front_or_our_error(name):
    document, front = json.loads(third_sample(name).read_text()), load(third_sample(name))
    assert load(StringIO(json.dumps(document, sort_keys=True, indent=1))) == front
    atoms = [None, True, -1, 7, "inf", "min", [], {}]
    values = [*atoms, *([atom] for atom in atoms), *([[atom] * 3] for atom in atoms)]
    changes = [{key: value} for key in document.keys() - {"names"} for value in values]
    for first, *others in filter(None, [document["pieces"]]):
        changes += [{"pieces": [first | {key: x}, *others]} for key in first for x in values]
    for change in changes:
        with suppress(TropmonoError):
            assert load(StringIO(json.dumps(document | change))) == front
