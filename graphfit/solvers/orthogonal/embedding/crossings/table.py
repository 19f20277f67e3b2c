"""A drawing with crossings as one table of integers, whose edges can be taken out and put back.

The functions here and in ``moves`` run as they are on lists, and compiled on an array, with the
same results. Edges are cut into pieces, each a pair of darts as in ``PlaneGraph``. A dart of the
graph itself is a directed edge. A face is named by one of its darts.

One array with named rows stands in for a class, so that the compiled code allocates nothing.
"""

from typing import Any, TypeAlias

Table: TypeAlias = Any

# The drawing. By dart: its neighbours around its tail, its face, and the directed edge that it is a
# piece of. By directed edge: its first piece. Unused pieces are chained through AFTER.
AFTER, BEFORE, FACE, OWNER, FIRST, COUNTS = range(6)
DRAWING_ROWS = 6
# The graph. By directed edge: its tail and weight. LEAVING lists the directed edges by tail, from
# that vertex's OFFSET.
TAIL, WEIGHT, LEAVING, OFFSET, SEARCH = range(6, 11)
# Scratch: five rows by face, of which the first three are 0 between uses, and four lists.
LEVEL, GOAL, WAITING, TOTAL, EXIT, QUEUE, REACHED, CHOICES, TOUCHED = range(11, 20)
ROWS = 20

# The places in COUNTS: the weighted crossings, the darts ever used, and the first unused piece.
COST, USED, SPARE = range(3)
# The places in SEARCH. DRAWN counts the edges inserted, LEAST is the lowest COST so far, and
# TOUCHES the length of TOUCHED. ``moves.advance`` explains IS_SAVED, CEILING and STEP.
VERTICES, EDGES, DRAWN, RANDOM, WORK, LEAST, IS_SAVED, FOUND, TOUCHES, CEILING, STEP = range(11)

NONE, FAR = -1, 1 << 40
# With the multiplier below, this is the minimal standard generator of Park and Miller.
MODULUS = 2**31 - 1


def random_below(table: Table, count: int) -> int:
    """The next number of a Lehmer generator, which is the same compiled or not."""
    state: int = table[SEARCH][RANDOM] * 48_271 % MODULUS
    table[SEARCH][RANDOM] = state
    return state * count >> 31


def search_faces(table: Table, vertex: int, radius: int) -> int:
    """List the faces within ``radius`` of a vertex in REACHED, and give their number.

    LEVEL becomes 1 more than a face's distance, and EXIT the dart to cross towards the vertex, or
    the corner at it. The search ends at the nearest face with a GOAL, which is then FOUND.
    """
    before, face_of, owner, weight = table[BEFORE], table[FACE], table[OWNER], table[WEIGHT]
    level, exits, goal, waiting = table[LEVEL], table[EXIT], table[GOAL], table[WAITING]
    queue, reached, search = table[QUEUE], table[REACHED], table[SEARCH]
    low = table[OFFSET][vertex]
    degree = table[OFFSET][vertex + 1] - low
    count, turn = 0, random_below(table, degree)
    for place in range(degree):
        dart = table[FIRST][table[LEAVING][low + (place + turn) % degree]]
        if dart != NONE and level[face_of[dart]] == 0:
            face = face_of[dart]
            level[face], exits[face], queue[count], reached[count] = 1, dart, face, face
            count += 1
            if goal[face]:
                search[FOUND], radius = face, 0
    front, back, work, salt = 0, count, degree, search[RANDOM]
    # Nearly all weights are 1, so correcting labels in a ring of faces beats a heap.
    while front != back:
        face = queue[front]
        front = front + 1 if front + 1 < len(queue) else 0
        waiting[face], here, dart = 0, level[face], face
        while here <= radius:
            other, there = face_of[dart ^ 1], here + weight[owner[dart]]
            known = level[other]
            if (known == 0 or there < known) and there <= radius + 1:
                level[other], exits[other] = there, dart ^ 1
                if known == 0:
                    reached[count] = other
                    count += 1
                if goal[other]:
                    search[FOUND], radius = other, there - 2
                elif not waiting[other]:
                    waiting[other], queue[back] = 1, other
                    back = back + 1 if back + 1 < len(queue) else 0
            elif there == known and dart * salt & 4096:  # One bit as a coin, to vary equal routes.
                exits[other] = dart ^ 1
            work += 1
            dart = before[dart ^ 1]
            if dart == face:
                break
    search[WORK] += work
    return count


def insert(table: Table, directed_edge: int, face: int) -> bool:
    """Draw an edge at the least cost, unless the table is too short for that.

    If its tail has no edges yet it is put in ``face``, which is otherwise NONE.
    """
    first, face_of, level, goal = table[FIRST], table[FACE], table[LEVEL], table[GOAL]
    source = table[TAIL][directed_edge]
    low, high = table[OFFSET][source], table[OFFSET][source + 1]
    if face != NONE:
        goal[face] = NONE
    for place in range(low, high):
        dart = first[table[LEAVING][place]]
        if dart != NONE:
            goal[face_of[dart]] = dart + 1
    count = search_faces(table, table[TAIL][directed_edge ^ 1], FAR)
    start = table[SEARCH][FOUND]
    corner, goal[start] = goal[start] - 1 if face == NONE else NONE, 0
    for place in range(low, high):
        dart = first[table[LEAVING][place]]
        if dart != NONE:
            goal[face_of[dart]] = 0
    cost = table[COUNTS][COST] + table[WEIGHT][directed_edge] * (level[start] - 1)
    fits: bool = 2 * table[SEARCH][EDGES] + 4 * cost <= len(level)
    if fits:
        table[COUNTS][COST] = cost
        _follow(table, directed_edge, corner, start)
    for place in range(count):
        level[table[REACHED][place]] = 0
    return fits


def _follow(table: Table, directed_edge: int, corner: int, face: int) -> None:
    """Draw an edge from a corner of a face along the exits."""
    after, before, exits = table[AFTER], table[BEFORE], table[EXIT]
    dart = exits[face]
    piece = table[FIRST][directed_edge] = _new_piece(table, directed_edge)
    _link(table, piece, corner)
    while table[LEVEL][face] > 1:
        face = table[FACE][dart ^ 1]
        onward = _new_piece(table, table[OWNER][dart])
        _replace(table, dart ^ 1, onward ^ 1)
        _touch(table, piece)
        arriving, piece = piece ^ 1, _new_piece(table, directed_edge)
        after[onward], after[arriving] = arriving, dart ^ 1
        after[dart ^ 1], after[piece] = piece, onward
        before[arriving], before[dart ^ 1] = onward, arriving
        before[piece], before[onward] = dart ^ 1, piece
        dart = onward ^ 1 if exits[face] == dart ^ 1 else exits[face]
    _link(table, piece ^ 1, dart)
    table[FIRST][directed_edge ^ 1] = piece ^ 1
    _touch(table, piece)
    retrace(table)


def remove(table: Table, directed_edge: int) -> None:
    """Take an edge out. The faces are wrong until ``retrace``."""
    after, first, weight = table[AFTER], table[FIRST], table[WEIGHT]
    dart = first[directed_edge]
    _touch(table, _unlink(table, dart))
    while dart ^ 1 != first[directed_edge ^ 1]:
        back = after[dart ^ 1]
        ahead = after[back]
        onward = after[ahead]
        table[COUNTS][COST] -= weight[directed_edge] * weight[table[OWNER][back]]
        _replace(table, onward ^ 1, back)
        _touch(table, back)
        _release(table, onward)
        _release(table, dart)
        dart = ahead
    _touch(table, _unlink(table, dart ^ 1))
    _release(table, dart)
    first[directed_edge] = first[directed_edge ^ 1] = NONE


def retrace(table: Table) -> None:
    """Name anew the faces on both sides of the pieces that were touched."""
    before, face_of, touched, search = table[BEFORE], table[FACE], table[TOUCHED], table[SEARCH]
    for place in range(search[TOUCHES]):
        face_of[touched[place]] = face_of[touched[place] ^ 1] = NONE
    work = 0
    for place in range(2 * search[TOUCHES]):
        dart = face = touched[place >> 1] ^ (place & 1)
        if face_of[face] == NONE and table[OWNER][face] != NONE:
            while True:
                face_of[dart] = face
                dart = before[dart ^ 1]
                work += 1
                if dart == face:
                    break
    search[WORK] += work // 2 + 6 * search[TOUCHES]
    search[TOUCHES] = 0


def _touch(table: Table, dart: int) -> None:
    table[TOUCHED][table[SEARCH][TOUCHES]] = dart
    table[SEARCH][TOUCHES] += 1


def _new_piece(table: Table, directed_edge: int) -> int:
    counts = table[COUNTS]
    dart: int = counts[SPARE]
    if dart == NONE:
        dart = counts[USED]
        counts[USED] = dart + 2
    else:
        counts[SPARE] = table[AFTER][dart]
    table[OWNER][dart], table[OWNER][dart ^ 1] = directed_edge, directed_edge ^ 1
    return dart


def _release(table: Table, dart: int) -> None:
    table[OWNER][dart] = table[OWNER][dart ^ 1] = NONE
    table[AFTER][dart], table[COUNTS][SPARE] = table[COUNTS][SPARE], dart


def _link(table: Table, dart: int, corner: int) -> None:
    after, before = table[AFTER], table[BEFORE]
    previous, following = (dart, dart) if corner == NONE else (corner, after[corner])
    before[dart], after[dart] = previous, following
    after[previous] = before[following] = dart


def _unlink(table: Table, dart: int) -> int:
    """Take a dart from its tail, and give the dart before it."""
    previous: int = table[BEFORE][dart]
    following = table[AFTER][dart]
    table[AFTER][previous], table[BEFORE][following] = following, previous
    return previous


def _replace(table: Table, old: int, new: int) -> None:
    _link(table, new, old)
    _unlink(table, old)
    if table[FIRST][table[OWNER][old]] == old:
        table[FIRST][table[OWNER][old]] = new
