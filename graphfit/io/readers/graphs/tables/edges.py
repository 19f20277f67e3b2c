"""Edge lists, and edge tables with or without a header."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from graphfit.errors import InputError
from graphfit.io.readers.graphs.draft import Attributes, Draft
from graphfit.io.readers.graphs.matrices.weights import ID_FIELD, listed_weights
from graphfit.io.readers.graphs.options import ParseOptions
from graphfit.io.readers.graphs.tables.headers import (
    END_COLUMNS,
    FOCAL_COLUMNS,
    PARENT_COLUMNS,
    are_nodes,
    end_names,
    is_edge,
    without_heading,
)
from graphfit.io.readers.graphs.tables.matrices import matrix_draft
from graphfit.io.readers.graphs.tables.spellings import is_gap, merge_spellings, note_gaps
from graphfit.io.readers.graphs.tables.trips import ends_in, trips_draft
from graphfit.io.readers.tables import (
    DELIMITERS,
    SPACES,
    Row,
    Table,
    column,
    find_table,
    first_rows,
    split_rows,
)
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import DIRECTED, listed, note, option, shown
from graphfit.io.text.values import folded, plain_number
from graphfit.models.wording import counted

# A line in WKT, or in the hexadecimal WKB of a database.
_LINE_START = re.compile(r"(?i)LINESTRING\s*Z?M?\s*\(|(?:\b|x)010[25]0000[02468ace]0[0-9a-f]{64}")
# Rows of several words that may stand above the edges.
_MOST_HEADINGS = 1
_ARROWS = ("->", "--", "-")
_NAME_THE_COLUMNS = f"add a header with source and target, or use {option('columns')}"


def parse_edges(text: str, options: ParseOptions, *, delimited: bool) -> Draft:
    """The graph in an edge list or table. ``delimited`` says that the file is called CSV or TSV."""
    if options.columns is None and (matrix := matrix_draft(text, both_ways=bool(options.directed))):
        return matrix
    draft = _edges_in(text, options.columns, delimited)
    if ID_FIELD in draft.attributes:
        return draft
    merge_spellings(draft)
    note_gaps(draft)
    if options.directed is not None:
        draft.directed = bool(options.directed)
    elif options.oriented:
        draft.directed |= _has_flows(draft)
    _merge_mirrored(draft)
    return draft


def _edges_in(text: str, columns: Sequence[str] | None, delimited: bool) -> Draft:
    """From the table under a header that names two ends, or else from the first two columns."""
    if columns is not None and (isinstance(columns, str) or len(set(columns)) != 2):
        raise InputError(f"{option('columns')} takes two names, not {shown(columns)}")
    delimiter = _delimiter(text, delimited)
    head = [row.cells for row in first_rows(text, delimiter) if not row.is_comment]
    first = head[0] if head else []
    pairs = END_COLUMNS if columns is None else [(str(columns[0]), str(columns[1]))]
    if columns is None:
        # These are likely names of nodes too, so they are a header only where one is usual.
        if delimited and [folded(cell) for cell in first[:2]] == ["u", "v"]:
            pairs = [*pairs, ("u", "v")]
        present = {folded(cell) for cells in head for cell in cells}
        pairs = [
            pair
            for pair in pairs
            if not present.issuperset(map(folded, pair))
            or not are_nodes(pair, split_rows(text, delimiter))
        ]
    table = find_table(text, lambda cells: end_names(cells, pairs) is not None)
    if table is not None and (names := end_names(table.header, pairs)):
        draft = _from_table(table, names)
        return listed_weights(draft) if names in FOCAL_COLUMNS else draft
    if columns is not None:
        raise InputError(f"no header has the columns {listed(columns)}; it starts {listed(first)}")
    table = find_table(text, lambda cells: ends_in(cells) is not None)
    if table is not None and (ends := ends_in(table.header)):
        return trips_draft(table, ends)
    if _LINE_START.search(text):
        from graphfit.io.readers.graphs.tables.lines import lines_draft
        from graphfit.io.readers.maps.map_texts import parse_map_text

        return lines_draft(parse_map_text(text, "name"))
    words = {folded(cell) for cell in first}
    if delimited and words & {"source", "target"} and words & {"weight", "type", "label", "id"}:
        raise InputError(f"the header {listed(first)} lacks an end; {_NAME_THE_COLUMNS}")
    return _from_rows(text, delimiter, delimited)


def _from_table(table: Table, names: tuple[str, str]) -> Draft:
    ends = [column(table.header, name) or 0 for name in names]
    is_tree = names in PARENT_COLUMNS
    kind = column(table.header, "type", "directed")
    draft, directions, lone = Draft(directed=is_tree), set(), []
    rows = _without_gaps(table.rows, *ends) if is_tree and "child" not in names[1] else table.rows
    for line, cells in rows:
        source, target = (cells[end] for end in ends)
        attributes: Attributes = {
            name: cell
            for position, (name, cell) in enumerate(zip(table.header, cells, strict=True))
            if name and cell and position not in ends
        }
        if not source and not target:
            raise InputError(f"line {line}: the row has neither {names[0]} nor {names[1]}")
        if source and target:
            draft.connect(source, target, {} if is_tree else attributes)
        elif not is_tree or source:
            lone.append(line)
        # A row of a parent table describes the child.
        draft.mention(target or source).update(attributes if is_tree else {})
        if kind is not None and cells[kind].lower() in ("directed", "undirected", "mutual"):
            directions.add(cells[kind].lower() == "directed")
    if not is_tree and column(table.header, "region") is not None:
        note(f"a region column here describes edges; give nodes theirs with {option('nodes')}")
    _note_lone(lone)
    draft.direct(directions)
    if kind is not None and len(directions) > 1:
        for place, (_, _, given) in enumerate(draft.edges):
            way = {"undirected": "none", "mutual": "both"}.get(
                given.get(table.header[kind], "").lower()
            )
            draft.draw_edge({"dir": way} if way else {}, place=place)
    return draft


def _without_gaps(rows: Iterator[Row], parent: int, child: int) -> Iterator[Row]:
    """Each node has a row here, so a parent such as ``NA`` that has none marks a root."""
    table = list(rows)
    nodes = {row.cells[child] for row in table}
    for line, cells in table:
        if is_gap(cells[parent]) and cells[parent] not in nodes:
            note(f"the parent {shown(cells[parent])} has no row, and was read as no parent")
            cells[parent] = ""
        yield Row(line, cells)


def _delimiter(text: str, delimited: bool) -> str:
    """The delimiter that splits the most rows into a plausible edge.

    Spaces win a tie only in a file without tabs that is not called CSV or TSV.
    """

    def score(delimiter: str) -> tuple[int, bool]:
        rows = (row.cells for row in first_rows(text, delimiter) if not row.is_comment)
        split = [cells for row in rows if len(cells := _edge_cells(row, delimiter)) > 1]
        if delimiter == SPACES:
            split = [cells for cells in split if is_edge(cells) and not _has_delimiter(cells)]
        return len(split), delimiter == SPACES and not delimited and "\t" not in text

    return max(DELIMITERS, key=score)


def _has_delimiter(cells: list[str]) -> bool:
    return any(re.search("[,;|]", end) for end in cells[:2] if not end.startswith("("))


def _edge_cells(cells: list[str], delimiter: str) -> list[str]:
    """A row without its arrow, its comment and its empty cells at the end."""
    if delimiter == SPACES:
        cells = cells[: cells.index("#")] if "#" in cells else cells
        if len(cells) > 2 and cells[1] in _ARROWS:
            cells = [cells[0], *cells[2:]]
    return cells[: max((position for position, cell in enumerate(cells, 1) if cell), default=0)]


def _from_rows(text: str, delimiter: str, delimited: bool) -> Draft:
    draft, rows, lone, pairs = Draft(), [], [], -_MOST_HEADINGS
    for row in split_rows(text, delimiter):
        if not row.is_comment:
            require_within(pairs := pairs + (len(row.cells) > 1), "edges")
            draft.directed |= delimiter == SPACES and row.cells[1:2] == ["->"]
            rows.append(Row(row.line, _edge_cells(row.cells, delimiter)))
        elif len(row.cells) == 2 and re.match(r"[#%]\w", row.cells[0]):
            note(f"line {row.line} was skipped as a comment; if it is an edge, add a header")
    if _is_matrix(rows):
        raise InputError(
            "this looks like an adjacency matrix; list one edge on each line, or put the "
            "nodes' names above the columns and before the rows"
        )
    rows = without_heading(rows, delimited)
    _require_weights(rows)
    for line, cells in rows:
        if not is_edge(cells) or not all(cells[:2]):
            raise InputError(
                f"line {line}: expected two nodes and perhaps a weight, not {listed(cells)}; "
                f"put names with spaces in double quotes, or {_NAME_THE_COLUMNS}"
            )
        if len(cells) == 1:
            draft.mention(cells[0])
            lone.append(line)
        elif cells:
            weight = plain_number(cells[2]) if len(cells) > 2 else None
            draft.connect(cells[0], cells[1], {"weight": float(weight)} if weight else {})
    if rows and not draft.edges:
        raise InputError(f"line {rows[0].line}: expected an edge, not {listed(rows[0].cells)}")
    _note_lone(lone)
    return draft


def _require_weights(rows: list[Row]) -> None:
    """Refuse what may be an adjacency list, whose further neighbours would pass for weights."""
    longer = [row for row in rows if len(row.cells) > 2]
    if longer and len({len(row.cells) for row in rows}) > 1:
        names = {name for row in rows for name in row.cells[:2]}
        if all(cell in names for row in longer for cell in row.cells[2:]):
            raise InputError(
                f"line {longer[0].line}: {shown(longer[0].cells[2])} may be a weight or a "
                "neighbour; list one edge on each line, with a weight on all or none"
            )
    if any(len(row.cells) == 4 for row in longer):
        note("the third column was read as weights, and the fourth was skipped")


def _is_matrix(rows: list[Row]) -> bool:
    if len(rows) < 3 or any(len(row.cells) != len(rows) for row in rows):
        return False
    labelled = rows[0].cells[1:] == [row.cells[0] for row in rows[1:]] and not rows[0].cells[0]
    return labelled or all(cell in ("0", "1") for row in rows for cell in row.cells)


def _note_lone(lines: list[int]) -> None:
    if lines:
        note(f"read {counted(len(lines), 'row')} with one name as a node, first on line {lines[0]}")


def _has_flows(draft: Draft) -> bool:
    """Do rows have attributes, other than the same ones in both directions?"""
    rows = {(u, v): attributes for u, v, attributes in draft.edges}
    return any(attributes and rows.get((v, u)) != attributes for u, v, attributes in draft.edges)


def _merge_mirrored(draft: Draft) -> None:
    """Halve an undirected list in which every edge stands once in each direction."""
    counts = Counter((u, v) for u, v, _ in draft.edges if u != v)
    if draft.directed or not counts or any(counts[v, u] != 1 for u, v in counts):
        return
    kept = set()
    edges = []
    for u, v, attributes in draft.edges:
        if u == v or (v, u) not in kept:
            kept.add((u, v))
            edges.append((u, v, attributes))
    draft.edges = edges
    note(
        "every edge is listed in both directions, and each pair was read as one edge; "
        f"keep both with {DIRECTED}"
    )
