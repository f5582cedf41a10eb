"""The formats, and the choice of one for an input: by an option, a header line or a suffix.

The module of a format has the readers that ``Format.holds`` lists. Each takes an ``Input``:
``ideals`` yields ``Generators``, ``points`` returns a ``Table``, and ``model`` a ``Draft``.
"""

import re
from importlib import import_module
from itertools import pairwise
from pathlib import PurePath
from typing import Any, Literal, NamedTuple, TypeAlias

from tropmono._runtime.files import Source, as_text, contents, errors_in, source_name
from tropmono._runtime.messages import shown
from tropmono.arrays.scanner import COMMENT_LINE, content_start
from tropmono.errors import InputError
from tropmono.formats.ideals import cocoa, macaulay2, monos, newmonos, oscar, sage, singular, text
from tropmono.formats.source import Input, Options
from tropmono.ideals import typed

Kind: TypeAlias = Literal["ideals", "points", "model"]


class Format(NamedTuple):
    """A format. Its ``header`` matches after any comments, with letters in any case."""

    module: str
    holds: tuple[Kind, ...]
    suffixes: str = ""
    header: str = ""


_IDEALS: tuple[Kind, ...] = ("ideals",)
_BOTH: tuple[Kind, ...] = ("ideals", "points")
_MODEL: tuple[Kind, ...] = ("model",)

_HEAD = 4_000
_FLAGS = re.IGNORECASE | re.DOTALL | re.MULTILINE
_STATEMENT = r"(?:.*?[;\n])??[^\S\n]*+(?:> )?"
_REMARKS = r"(?:\s*+[\\*#][^\n]*+)*+\s*+"
_DIMACS_REMARKS = r"(?:c(?![^\s])[^\n]*+\s++)*+"

# The first header that matches counts.
FORMATS = {
    "mof": Format("models.mof", _MODEL, ".mof"),
    "mps": Format("models.mps", _MODEL, ".mps .mop"),
    "lp": Format("models.lp", _MODEL, ".lp"),
    "vlp": Format("models.vlp", _MODEL, ".vlp", rf"{_DIMACS_REMARKS}p\s++vlp\s"),
    "json": Format("json", _BOTH, ".json", r'\{\s*+["}]|\[\s*+[\[{"\]]'),
    "newmonos": Format("ideals.newmonos", _IDEALS, ".newmonos", newmonos.HEADER),
    "monos": Format("ideals.monos", _IDEALS, ".monos", monos.HEADER),
    "text": Format("ideals.text", _BOTH, "", typed.HEADER),
    "oscar": Format("ideals.oscar", _IDEALS, "", f"{_STATEMENT}(?:{oscar.RING})"),
    "sage": Format("ideals.sage", _IDEALS, "", f"{_STATEMENT}(?:{sage.RING})"),
    "cocoa4": Format(
        "ideals.cocoa", _IDEALS, ".coc .cocoa .cocoa4", f"{_STATEMENT}(?:{cocoa.RING})"
    ),
    "singular": Format(
        "ideals.singular", _IDEALS, ".sing .singular", f"{_STATEMENT}(?:{singular.RING})"
    ),
    "m2": Format("ideals.macaulay2", _IDEALS, ".m2", f"{_STATEMENT}(?:{macaulay2.RING})"),
    "4ti2": Format("ideals.fourti2", _BOTH, ".4ti2 .mat", r"42\s++ring\b"),
    "csv": Format("tables.delimited", _BOTH, ".csv .tsv", r"sep=.\n"),
    "xlsx": Format("tables.delimited", _BOTH, ".xlsx .xlsm"),
    "hypergraph": Format("graphs.hypergraph", _IDEALS),
    "dimacs": Format(
        "graphs.dimacs", _IDEALS, ".col .clq", rf"{_DIMACS_REMARKS}p\s++(?:edges?|col)\s++[0-9]"
    ),
    "pace": Format(
        "graphs.dimacs",
        _IDEALS,
        ".gr .hgr",
        rf"{_DIMACS_REMARKS}p[ \t]++[a-z]++(?:[ \t]++[0-9]++){{2,}}\s*?$",
    ),
    "graph6": Format("graphs.graph6", _IDEALS, ".g6 .graph6 .s6", ">>(?:graph|sparse)6<<"),
}
GRAPHS = ("hypergraph", "dimacs", "pace", "graph6")
# The class that writes each format: a ``Writer`` of ``formats.writing``.
WRITERS = {
    "m2": "ideals.macaulay2.Macaulay2",
    "singular": "ideals.singular.Singular",
    "cocoa4": "ideals.cocoa.CoCoA",
    "monos": "ideals.monos.Monos",
    "newmonos": "ideals.newmonos.NewMonos",
    "text": "ideals.text.Text",
    "latex": "ideals.text.LaTeX",
    "4ti2": "ideals.fourti2.FourTi2",
    "csv": "tables.writing.CSV",
    "json": "json.JSON",
    "hypergraph": "graphs.hypergraph.Hypergraph",
}
# The first word of a model could also name a column, so one of its sections has to follow.
_MODELS = {
    "mof": (r"\s*+\{", r'"(?:major|objectives?)"\s*+:'),
    "mps": (_REMARKS + r"(?:name|objsense?|objname|rows)\s", r"^[ \t]*+rows[ \t]*+$"),
    "lp": (
        _REMARKS + r"m(?:in|ax)(?:imi[sz]e|imum)?\b",
        r"^[ \t]*+(?:subject\s++to|such\s++that|s\.?t\.?|bounds?|end|m(?:in|ax)imi[sz]e)(?![^\s:])",
    ),
}

_AS_MODEL = "write the model as LP, MPS or MathOptFormat"
_AS_EDGES = "write an edge a line and give --input-format hypergraph, or pass a networkx graph"
_AS_TABLE = "save the table as CSV or .xlsx, or pass an array or a frame"
# Neighbours that would otherwise pass for a table or for monomials: suffixes, header, way out.
_NOT_READ = {
    "DIMACS CNF or MaxSAT": (
        ".cnf .wcnf .mcnf",
        rf"{_DIMACS_REMARKS}(?:p [wm]?cnf\s|(?:h|o[0-9]++)(?: ++-?[0-9]++)++(?<= 0)\s*?$)",
        _AS_MODEL,
    ),
    "OPB": (".opb .wbo .pbmo", r"\* ++#variable=", _AS_MODEL),
    "AMPL or MathProg": (".nl .mod", r"g[0-9](?: ++[0-9]++)++\s++# problem", _AS_MODEL),
    "GAMS, ZIMPL, OSiL or MiniZinc": (".gms .zpl .osil .mzn .fzn .dzn", "", _AS_MODEL),
    "TSPLIB": (".tsp .atsp .vrp", r"NAME *+:.*?^DIMENSION *+:", _AS_MODEL),
    "METIS": (".graph .metis .chaco", "", _AS_EDGES),
    "a DIMACS or PACE solution": (
        ".td .htd .vc",
        rf"{_DIMACS_REMARKS}s (?:td|htd|vc|col|cqu|clq)(?: ++[0-9]++)++\s*?$",
        "give the file of the graph",
    ),
    "GML": (".gml", r"(?:Creator[^\n]*+\s++)?graph\s*+\[\s++[a-z]++\s", _AS_EDGES),
    "GraphML, GEXF or other XML": (".graphml .gexf .xml", r"<\?xml\s", _AS_EDGES),
    "Graphviz": (".dot .gv", r"(?:strict )?(?:di)?graph(?: ++\w++)?\s*+\{", _AS_EDGES),
    "Pajek": (".net .paj", r"\*(?:vertices|network)\s", _AS_EDGES),
    "digraph6": (".d6", ">>digraph6<<", _AS_EDGES),
    "an adjacency list": (".adjlist", "", _AS_EDGES),
    "Matrix Market": (".mtx", "%%MatrixMarket", _AS_TABLE),
    "ARFF": (".arff", r"@relation\s", _AS_TABLE),
    "cdd or lrs": (".ine .ext", r"[HV]-representation\s", _AS_TABLE),
}
_BINARY_DIMACS = rb" *+[0-9]++\s++(?:c[^\n]*+\s++)*+p (?:edge|col) "
_NOT_TEXT = {
    b"\xd0\xcf\x11\xe0": f"an .xls workbook; {_AS_TABLE}",
    b"\x93NUMPY": f"a NumPy file; {_AS_TABLE}",
    b"PAR1\x15": f"a Parquet file; {_AS_TABLE}",
    b"MATLAB 5.0": f"a MATLAB file; {_AS_TABLE}",
    b"\xfd7zXZ\x00": "compressed with xz; unpack it, or use gzip",
    b"BZh91AY": "compressed with bzip2; unpack it, or use gzip",
    b"%PDF-": "a PDF file; copy the text out of it",
}
# A quote begins a table, unless all of the text is monomials in quotes.
_QUOTED_NAMES = r'(?!"[^\'"\n]*?[,*^][^"\n]*+"(?:[\s,]*+"[^"\n]*+")*+\s*+\Z)"'
_MARKED_ROW = r"\w[\w ]*+([,;\t])[^\n^*]++\n\#\w++\1[-+]?[0-9]"  # Below a header.
_SIZES = r"([0-9]{1,99})[ \t]++([0-9]{1,99})[ \t]*+(?:#|$)"
_OF_TABLES = ("decimal", "header", "columns", "missing", "sets", "odd_rows")
_OF_GRAPHS = {"hypergraph": ("header", "columns"), "dimacs": ("header",), "pace": ("header",)}
_WRITTEN_ONLY = {".tex": "latex", ".txt": "text"}
_NOT_WRITTEN = (
    ".tsv .xls .xlsx .xlsm .ods .pdf .col .clq .gr .hgr .g6 .graph6 .s6 .lp .mps .mop .vlp"
)


def open_input(source: Source, options: Options, kind: Kind | None) -> Input:
    """A file with its format. ``kind`` is what it should hold, if that is known."""
    name = source_name(source)
    with errors_in(name):
        data = contents(source)
        if isinstance(data, bytes):
            if data.startswith(b"PK\x03\x04"):
                return Input(name, "xlsx", "", options, data)
            for start, cause in _NOT_TEXT.items():
                if data.startswith(start):
                    raise InputError(f"this is {cause}")
            if re.match(_BINARY_DIMACS, data):
                raise InputError("this is binary DIMACS; turn it into text with bin2asc")
        return text_input(as_text(data, options.encoding), options, kind, name)


def text_input(content: str, options: Options, kind: Kind | None, name: str = "") -> Input:
    """A text with its format. Without a ``name`` it was typed, and then one line is no table."""
    if options.format is not None:
        return Input(name, require_format(options.format, tuple(FORMATS)), content, options)
    start = content_start(content)
    problem = re.compile(f"{_DIMACS_REMARKS}(?=p )").match(content, start)
    first = problem.end() if problem else start
    head = content[first : first + _HEAD]
    format = _declared(content, head, _suffix(name), kind)
    if format is None and not name and "\n" not in content.strip():
        format = "text"
    return Input(name, format or _undeclared(content, start, options, kind), content, options)


def reader(source: Input, kind: Kind) -> Any:
    """The function that reads the ``kind`` of content from this input."""
    format = FORMATS[source.format]
    if kind in format.holds:
        require_use(source)
        return getattr(import_module(f"tropmono.formats.{format.module}"), kind)
    if kind == "model":
        raise InputError(
            "this is no model: an LP file begins with Minimize or Maximize, an MPS file with "
            "NAME, OBJSENSE or ROWS, a VLP file with p vlp, and a MathOptFormat file with {"
        )
    if "model" in format.holds:
        raise InputError("this is an optimization model, which pareto and read_problem take")
    raise InputError(f"expected points, but this is an ideal in the format {source.format}")


def require_use(source: Input) -> None:
    """Refuse an option that the reader would pass over."""
    if source.options.sheet is not None and source.format != "xlsx":
        raise InputError("a sheet is chosen only from an .xlsx workbook")
    used = _OF_TABLES if source.format in ("csv", "xlsx") else _OF_GRAPHS.get(source.format, ())
    for option in (x for x in _OF_TABLES if x not in used):
        if getattr(source.options, option) != Options._field_defaults[option]:
            flag = option.replace("_", "-")
            raise InputError(f"--{flag} is for tables, but this has the format {source.format}")


def holding(*kinds: Kind) -> tuple[str, ...]:
    """The names of the formats that hold one of these."""
    return tuple(name for name, format in FORMATS.items() if set(kinds) & set(format.holds))


def require_format(name: object, known: tuple[str, ...]) -> str:
    """The name of one of the ``known`` formats, in lower case."""
    if not isinstance(name, str) or name.lower() not in known:
        raise InputError(f"the format must be one of {', '.join(known)}, not {shown(name)}")
    return name.lower()


def format_to_write(name: str) -> str | None:
    """The format that the name of a file promises. One that we cannot write is refused."""
    if (suffix := _suffix(name)) in _NOT_WRITTEN.split():
        raise InputError(f"{suffix} files are not written; choose a name that ends in .csv or .txt")
    return _WRITTEN_ONLY.get(suffix) or _by_suffix(suffix)


def _suffix(name: str) -> str:
    return PurePath(name.lower().removesuffix(".gz").replace(".mof.json", ".mof")).suffix


def _by_suffix(suffix: str) -> str | None:
    return next((name for name, f in FORMATS.items() if suffix in f.suffixes.split()), None)


def _declared(content: str, head: str, suffix: str, kind: Kind | None) -> str | None:
    """The format that a header line names, or else the suffix."""
    named = _by_suffix(suffix)
    if named is None or named in _MODELS:
        _refuse_neighbours(content, head, suffix)
    is_model = kind == "model" or named in _MODELS
    for name, (first, later) in _MODELS.items():
        if re.match(first, content, re.I) and (is_model or re.search(later, content, re.I | re.M)):
            return name
    if named in GRAPHS and not re.search("^p ", head, re.M):
        return named
    if not head and named is None and not re.search(r"\d[,;\t]", content):
        raise InputError("it is empty (an ideal without generators is written 0)")
    for name, format in FORMATS.items():
        if format.header and re.match(format.header, head, _FLAGS):
            return name
    # Bare monomials may stand in a file that is named after a system, or in a column of a table.
    sign = r"[\w)][\^*]\w" if named == "csv" else r"[\^*,]"
    return None if named in holding("ideals") and re.search(sign, head.strip()[-200:]) else named


def _refuse_neighbours(content: str, head: str, suffix: str) -> None:
    for name, (suffixes, header, way_out) in _NOT_READ.items():
        texts = (head, content[:_HEAD]) if header else ()
        if suffix in suffixes.split() or any(re.match(header, t, _FLAGS) for t in texts):
            raise InputError(f"this is {name}, a format that tropmono does not read; {way_out}")


def _undeclared(content: str, start: int, options: Options, kind: Kind | None) -> str:
    """Monomials, tuples, a matrix below its sizes, or a table; a question if several fit."""
    head = content[start : start + _HEAD]
    if text.holds_tuples(head):
        return "text"
    if _is_matrix(content, start, kind):
        return "4ti2"
    if kind == "points" or re.match(_QUOTED_NAMES, head):
        return "csv"
    lines = _first_lines(content, start)
    if not (_has_rows(lines) or re.match(_MARKED_ROW, head)):
        return "text"
    # Other variables than x1, x2, ... are no vertices, and the options of tables are none of edges.
    of_table = options._replace(variables=None, encoding=None) != Options()
    named = any(not re.fullmatch("x[0-9]+", name) for name in options.variables or ())
    if not (of_table or named) and all(map(_may_be_edge, lines)):
        raise InputError(
            "each line may be an edge or a row of a table; give --input-format hypergraph for "
            "edges, or --input-format csv for rows (format= in Python)"
        )
    return "csv"


def _may_be_edge(line: str) -> bool:
    """Whether a line is whole numbers with blanks between them, or distinct ones with commas."""
    cells = re.split("[,;]", line.replace(" ", ""))
    return bool(re.fullmatch(r"[0-9 \t,;]++", line)) and len(set(cells)) == len(cells)


def _first_lines(content: str, start: int) -> list[str]:
    """The beginnings of the first lines that are neither blank nor comments."""
    found = re.compile(rf"^(?!{COMMENT_LINE})[^\S\n]*+(\S[^\n#]{{0,{_HEAD}}})", re.M)
    lines = found.finditer(content, content.rfind("\n", 0, start) + 1)
    return [line[1].strip() for line, _ in zip(lines, range(40), strict=False)]


def _has_rows(lines: list[str]) -> bool:
    """Whether there are numbers for cells. The only monomials that are numbers are 0 and 1."""
    if len(lines) == 2 and lines[1] in ("0", "1"):  # A header, and a row that was cut off.
        return re.fullmatch(r"\w++(?:, ?\w++)++", lines[0]) is not None
    plain = [line for line in lines if not re.search(r"[\^*{}⟨]|^[(\[]", line)]
    for line in plain:
        cells = re.findall(r'[^\s,;|"]++', line)
        numbers = [cell for cell in cells if re.match(r"[-+−]?(?:\.?[0-9]++(?![f-z])|∞)", cell)]
        if len(numbers) > 1 and (len(lines) > 1 or numbers == cells):
            return True
        if len(plain) == len(lines) and not set(numbers) <= {"0", "1"}:
            return True
    return False


def _is_matrix(content: str, start: int, kind: Kind | None) -> bool:
    """Whether the first line gives the sizes of a matrix, and is no edge and no row."""
    if not (sizes := re.compile(_SIZES, re.M).match(content, start)):
        return False
    height, width = int(sizes[1]), int(sizes[2])
    rows = [line.split() for line in _first_lines(content, start)]
    if len(rows) == 1:
        return kind != "points" and not height * width
    end = len(content.rstrip())
    if re.match(r"[ \t]*+[^\W\d]", content[content.rfind("\n", 0, end) + 1 : end]):
        return True  # The line of names.
    if all(len(row) == 2 for row in rows):
        count = len(re.findall(rf"^(?!{COMMENT_LINE})[ \t]*+\S", content, re.M))
        if (count, 2) != (height + 1, width):
            return False
    elif not width or (len(rows[1]) % width and width < _HEAD // 20):
        return False
    elif not all((len(a), a) < (len(b), b) for row in rows for a, b in pairwise(row)):
        return True  # The vertices of an edge would be in order.
    raise InputError(
        "the first line may give the sizes of a 4ti2 matrix, or be a row or an edge like the "
        "others; give --input-format 4ti2, csv or hypergraph (format= in Python)"
    )
