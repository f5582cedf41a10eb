from io import StringIO
from pathlib import Path

import pytest

import tropmono as tm

# The second objective falls without end, at three times the cost in the first.
LINEAR = """p vlp min 1 3 2 2 4
a 1 1 2
a 1 2 1
o 1 1 1
o 1 3 3
o 2 2 1
o 2 3 -1
i 1 l 3
j 1 l 0
j 2 l 0
j 3 l 0
e
"""
MIXED = """Minimize multi-objectives
 cost: x + b
 time: - x - 3 b + 4
Subject To
 x + 4 b <= 4
Binary
 b
End
"""
VERTICES = "part,f1,f2\nvertex,0,3\nvertex,3/2,0\ndirection,3,-1\n"
FACETS = "part,f1,f2,at_least\nfacet,1,0,0\nfacet,2,1,3\nfacet,2,6,3\n"
PIECES = """piece,corner,cost,time,b
1,closed,0,4,0
1,open,1,3,0
2,closed,1,1,1
3,open,3,1,0
3,closed,4,0,0
"""


def test_a_linear_front_lists_its_vertices_and_directions_or_its_facets(run):
    assert run("pareto", "-", "-q", stdin=LINEAR) == VERTICES
    assert run("pareto", "-", "--facets", "--input-format", "vlp", stdin=LINEAR) == FACETS
    options = ["pareto", "-", "--solutions", "--numbers", "decimal"]
    lines = ["part,f1,f2,x1,x2,x3", "vertex,0,3,0,3,0", "vertex,1.5,0,1.5,0,0", "direction,3,-1,,,"]
    assert run(*options, stdin=LINEAR).split() == lines
    first, *streamed, last = run(*options, "--stream", stdin=LINEAR).split()
    assert [first, *sorted(streamed), last] == lines


def test_a_mixed_front_lists_the_corners_of_its_pieces(run):
    assert run("pareto", "-", "-q", stdin=MIXED) == PIECES
    lines = run("pareto", "-", "--solutions", stdin=MIXED).split()
    assert lines[:3] == ["piece,corner,cost,time,x,b", "1,closed,0,4,0,0", "1,open,1,3,1,0"]


def test_a_polygon_has_its_open_edges(run):
    text = "Min multi-objectives\n f: x\n g: y\n h: - x - y - 3 b\nSubject To\n x + y <= 4\n"
    text += " x - 2 b >= 0\nBinary\n b\nEnd"
    pieces = tm.nondominated_set(tm.read_problem(StringIO(text))).pieces
    header, *rows = (line.split(",") for line in run("pareto", "-", stdin=text).split())
    assert header == ["piece", "corner", "edge", "f", "g", "h", "b"]
    assert any(piece.open_edges for piece in pieces)
    for place, piece in enumerate(pieces, 1):
        edges = [row[2] for row in rows if row[0] == str(place)]
        assert tuple(i for i, edge in enumerate(edges) if edge == "open") == piece.open_edges


@pytest.mark.parametrize(("model", "table"), [(LINEAR, VERTICES), (MIXED, PIECES)])
def test_a_stored_front_is_listed_but_is_no_table_of_points(run, model, table):
    run("pareto", "-", "-o", "front.json", stdin=model)
    assert tm.load("front.json") == tm.nondominated_set(tm.read_problem(StringIO(model)))
    assert run("pareto", "front.json") == table
    assert run("pareto", "front.json", "-f", "json") == Path("front.json").read_text()
    Path("front.csv").write_text(table)
    for name in "front.json", "front.csv":
        for command in "hypervolume -r 9", "dual", "verify", "pareto --rows", "pareto --ranks":
            run(*command.split(), name, "-q", status=2)
            assert "continuous" in run.errors
        with pytest.raises(tm.InputError, match="continuous"):
            tm.read_points(name)
    assert len(tm.read_points("front.csv", columns=[2, 3] if model is LINEAR else [3, 4])) > 2


@pytest.mark.parametrize(
    ("model", "options", "header"),
    [
        (LINEAR, "--max-points 1", "part,f1,f2\nvertex,"),
        (LINEAR, "--time-limit 0 --stream", "part,f1,f2\n"),
        (MIXED, "--time-limit 0", "piece,corner,cost,time"),
    ],
)
def test_a_limit_has_its_status(run, model, options, header):
    assert run("pareto", "-", "-q", *options.split(), stdin=model, status=3).startswith(header)


def test_ctrl_c_leaves_the_vertices_so_far_beside_the_output(run, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("tropmono.pareto.continuous.linear.Polyhedron.ask", interrupt)
    run("pareto", "-", "-o", "front.csv", stdin=LINEAR, status=3)
    assert set() < set(Path("front.partial.csv").read_text().split()[1:]) < set(VERTICES.split())
    assert not Path("front.csv").exists()


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        (MIXED, "--stream", "without --stream"),
        (MIXED, "--facets", "without integer variables"),
        ("a,b\n1,2\n", "--facets", "without integer variables"),
        (LINEAR, "--facets --solutions", "does not go with"),
        (LINEAR, "--representatives 2 --stream", "does not go with"),
        (LINEAR, "--representatives 2", "no end"),
        (LINEAR, "--supported --eps 1", "does not go with"),
        (LINEAR, "--ordering 1,0;1", "ordering"),
        ("a,b\n1,2\n", "--ranks --ordering 1,0;1,1", "does not go with"),
    ],
)
def test_options_that_do_not_fit_are_refused(run, model, options, message):
    assert not run("pareto", "-", *options.split(), stdin=model, status=2)
    assert message in run.errors


TABLE = "name,cost,gain\na,0,0\nb,,9\nc,1,3\nd,2,3.25\ne,3,4\n"
OF_TABLE = ["pareto", "-", "--sense", "cost=min,gain=max", "--missing", "drop", "--solutions"]


def test_an_ordering_is_kept_with_its_front(run):
    assert run(*OF_TABLE, "--ordering", "1,0; 1,1", stdin=TABLE) == "cost,gain,row\n0,0,1\n1,3,3\n"
    run(*OF_TABLE, "--ordering", "1,0;1,1", "-o", "front.json", stdin=TABLE)
    assert tm.load("front.json").ordering == ((1, 0), (1, 1))
    assert run("pareto", "front.json") == "cost,gain\n0,0\n1,3\n"
    run("hypervolume", "front.json", "-r", "9,0", status=2)
    assert "ordering" in run.errors
    expected = "part,f1,f2\nvertex,0,3\n"
    assert run("pareto", "-", "--ordering", "1,0;4,1", stdin=LINEAR) == expected


def test_supported_points_come_with_weights_that_single_them_out(run):
    header, *rows = run(*OF_TABLE, "--supported", stdin=TABLE).splitlines()
    assert header == "part,cost,gain,weight of cost,weight of gain,row"
    rows = [list(map(int, row.split(",")[1:])) for row in rows]
    assert [(*row[:2], row[-1]) for row in rows] == [(0, 0, 1), (1, 3, 3), (3, 4, 5)]
    for cost, gain, u, v, _ in rows:
        assert sum(u * x - v * y <= u * cost - v * gain for x, y, *_ in rows) == 1
    assert "facet,3,1,4\n" in run("pareto", "-", "--supported", "--facets", stdin=MIXED)


def test_representatives_are_what_was_asked_for(run):
    assert run(*OF_TABLE, "--representatives", 1, stdin=TABLE) == "cost,gain,row\n1,3,3\n"
    assert "within 33.4% of the range" in run.errors
    run("pareto", "-", "-o", "front.json", stdin=MIXED)
    run("pareto", "front.json", "--representatives", 1, "-o", "few.json")
    assert tm.load("few.json") == tm.load("front.json").representatives(1)
    assert run("pareto", "few.json", status=3) == "cost,time\n1,1\n"
