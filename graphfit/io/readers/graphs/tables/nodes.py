"""Tables that give nodes their regions, labels and positions."""

from collections import Counter
from collections.abc import Hashable

from graphfit.errors import InputError
from graphfit.geometry.maps.provenance import name_key
from graphfit.io.looks.items import LOOKS, usual_name
from graphfit.io.readers.graphs.draft import Attributes, Draft
from graphfit.io.readers.graphs.tables.spellings import without_point
from graphfit.io.readers.tables import Row, column, find_table, require_plain_marks
from graphfit.io.text.messages import listed, note, option, shown
from graphfit.io.text.values import LATITUDES, LONGITUDES, folded
from graphfit.models.wording import counted

_ID_COLUMNS = ("id", "node", "node id", "vertex", "key", "name", "label")
_NO_KEY = ("", "\\N")


def add_node_table(
    draft: Draft, text: str, region_field: str, drop_unused: bool = False, *, framing: bool = False
) -> None:
    """Put each row's cells on its node, in place of what the graph's own file says."""

    def has_id(cells: list[str]) -> bool:
        return column(cells, *_ID_COLUMNS) is not None

    def has_region(cells: list[str]) -> bool:
        return column(cells, region_field) is not None

    def has_position(cells: list[str]) -> bool:
        names = set(map(folded, cells))
        return names >= {"x", "y"} or not (
            names.isdisjoint(LONGITUDES) or names.isdisjoint(LATITUDES)
        )

    table = (
        find_table(text, lambda cells: has_id(cells) and has_region(cells))
        or find_table(text, has_position)
        or find_table(text, has_id)
        or find_table(text, lambda cells: has_region(cells[1:]))
        or find_table(text, lambda cells: len(cells) > 1 and _is_above_nodes(cells, text, draft))
    )
    if table is None:
        raise InputError(f"a node table needs a header, such as id,{region_field}")
    header, body = table.header, list(table.rows)
    usual = column(header, *_ID_COLUMNS)
    _match_whole_numbers(draft, body, usual or 0)
    id_column = _key_column(draft, body, usual or 0)
    if id_column != (usual or 0):
        note(f"the column {shown(header[id_column])} has the graph's nodes, so it is the key")
        if keyless := [row for row in body if row.cells[id_column] in _NO_KEY]:
            note(
                f"skipped {counted(len(keyless), 'row')} without a key, "
                f"first on line {keyless[0].line}"
            )
            body = [row for row in body if row.cells[id_column] not in _NO_KEY]
    if drop_unused:
        used = _names(draft) | {name_key(a["label"]) for a in draft.nodes.values() if "label" in a}
        kept = [row for row in body if name_key(row.cells[id_column]) in used] or body
        if len(kept) < len(body):
            note(f"left out {counted(len(body) - len(kept), 'row')} that no edge uses")
        body = kept
    others = {usual_name(name) for i, name in enumerate(header) if i != id_column}
    is_for_looks = framing or (bool(others) and others <= {"name", *LOOKS})
    if not (has_region(header) or has_position(header) or is_for_looks):
        note(
            f"there is no column {shown(region_field)} among {listed(header)}; if one holds "
            f"regions, name it with {option('region_field')}"
        )
    position_columns = [
        i for i, name in enumerate(header) if folded(name) in ("x", "y", *LONGITUDES, *LATITUDES)
    ]
    rows: dict[str, Attributes] = {}
    for row in body:
        name = row.cells[id_column]
        if not name:
            raise InputError(f"line {row.line}: the row has no {header[id_column] or 'id'}")
        require_plain_marks(row, [row.cells[i] for i in position_columns], table.delimiter)
        values = {
            field: cell
            for position, (field, cell) in enumerate(zip(header, row.cells, strict=True))
            if field and cell and (position != id_column or folded(field) == folded(region_field))
        }
        if rows.setdefault(name, values) != values:
            raise InputError(f"line {row.line}: node {shown(name)} has two different rows")
    if not rows:
        raise InputError("the table has a header but no rows")
    _apply(draft, rows, region_field)


def _names(draft: Draft) -> set[str]:
    return set(map(name_key, draft.nodes))


def _match_whole_numbers(draft: Draft, rows: list[Row], id_column: int) -> None:
    """Spell an id as the graph does, where only one of the two files writes 102 as 102.0."""
    names = set(map(str, draft.nodes))
    if any(row.cells[id_column] in names for row in rows):
        return
    spelled = {without_point(name): name for name in names}
    if matched := [row for row in rows if without_point(row.cells[id_column]) in spelled]:
        example = matched[0].cells[id_column]
        for row in matched:
            row.cells[id_column] = spelled[without_point(row.cells[id_column])]
        note(f"ids were matched as numbers, as {example} with {matched[0].cells[id_column]}")


def _is_above_nodes(cells: list[str], text: str, draft: Draft) -> bool:
    """Could a row with no known heading be the header? Then it is the first, and names no node."""
    first = text.lstrip().partition("\n")[0]
    return all(cell in first for cell in cells) and _names(draft).isdisjoint(map(name_key, cells))


def _key_column(draft: Draft, rows: list[Row], usual: int) -> int:
    """The column with the most of the graph's nodes; the usual one, unless another has more."""
    names = _names(draft)
    columns = [
        set(map(name_key, cells)) for cells in zip(*(row.cells for row in rows), strict=True)
    ]
    counts = [len(names & cells) for cells in columns]
    labels = {name_key(given["label"]) for given in draft.nodes.values() if "label" in given}
    # Numbers in some column of values match a few nodes by chance.
    if not rows or 2 * max(counts) <= len(names) * bool(counts[usual] or labels & columns[usual]):
        return usual
    return max(range(len(counts)), key=lambda place: (counts[place], place == usual))


def _apply(draft: Draft, rows: dict[str, Attributes], region_field: str) -> None:
    keys: dict[str, Hashable] = {str(node): node for node in draft.nodes}
    # Some systems save an accent apart from its letter, which looks the same.
    composed = {name_key(text): node for text, node in keys.items()}
    keys = {name: composed[nfc] for name in rows if (nfc := name_key(name)) in composed} | keys
    if keys.keys().isdisjoint(rows):
        # People know the nodes of a yEd or Gephi file by their labels.
        labels = {
            node: str(given["label"]) for node, given in draft.nodes.items() if "label" in given
        }
        uses = Counter(labels.values())
        if shared := [name for name in rows if uses[name] > 1]:
            raise InputError(f"several nodes have the label {shown(shared[0])}; use their ids")
        keys = {label: node for node, label in labels.items()}
        if draft.nodes and keys.keys().isdisjoint(rows):
            raise InputError(
                f"no row names a node of the graph: the table has {listed(rows)}, "
                f"and the graph has {listed(draft.nodes)}"
            )
    if "Total" not in keys and list(rows)[-1] == "Total":
        note("the last row was skipped as a row of totals")
        del rows["Total"]
    for name, values in rows.items():
        attributes = draft.mention(keys.get(name, name))
        replaced = {folded(field) for field in values}
        if folded(region_field) in replaced:
            draft.parents.pop(keys.get(name, name), None)
        for field in [field for field in attributes if folded(field) in replaced]:
            del attributes[field]
        attributes.update(values)
    if added := [name for name in rows if name not in keys]:
        note(
            f"added {counted(len(added), 'node')} without any edge: {listed(added)}; "
            "leave such rows out with --drop-unused (drop_unused=True in Python)"
        )
