"""Annealing by moving one vertex, with all its edges, to another face.

The move is the star insertion of Chimani, Ilsen and Wiedera, "Star-Struck by Fixed Embeddings:
Modern Crossing Number Heuristics". Here it may also add crossings.

The vertex's edges are taken out. A search of the dual graph from each neighbour gives the crossings
that it takes to reach each face, and their sum is the price of putting the vertex there. The old
place is still among the choices, so there always is one. The allowed increase is drawn before the
move, and bounds the searches, so no move is made only to be rejected.
"""

from graphfit.solvers.orthogonal.embedding.crossings.table import (
    CEILING,
    CHOICES,
    COST,
    COUNTS,
    DRAWING_ROWS,
    DRAWN,
    EDGES,
    FIRST,
    IS_SAVED,
    LEAST,
    LEAVING,
    LEVEL,
    NONE,
    OFFSET,
    REACHED,
    SEARCH,
    STEP,
    TAIL,
    TOTAL,
    USED,
    VERTICES,
    WEIGHT,
    WORK,
    Table,
    insert,
    random_below,
    remove,
    retrace,
    search_faces,
)

# At this heat every move would be allowed.
FULL_HEAT = 1_000


def advance(table: Table, saved: Table, heat: int, until: int) -> bool:
    """Draw missing edges, or if there are none move vertices, until WORK has this count.

    A move may add ``k`` times STEP to the cost with the chance ``(heat / FULL_HEAT) ** k``, up to
    CEILING, which the table has room for. The cheapest drawing so far is in ``saved`` if IS_SAVED,
    or else in the table. False asks for a longer table.
    """
    search, counts = table[SEARCH], table[COUNTS]
    is_complete = search[DRAWN] == search[EDGES]
    while search[WORK] < until and search[DRAWN] < search[EDGES]:
        directed_edge = 2 * search[DRAWN]
        if table[FIRST][directed_edge] == NONE and not insert(table, directed_edge, NONE):
            return False
        search[DRAWN] += 1
        search[LEAST] = counts[COST]
    while search[WORK] < until and is_complete:
        slack = 0
        while random_below(table, FULL_HEAT) < heat:
            slack += search[STEP]
        slack = min(slack, search[CEILING] - counts[COST])
        if slack and not search[IS_SAVED]:
            _save(table, saved)
        _move(table, random_below(table, search[VERTICES]), slack)
        if counts[COST] <= search[LEAST]:
            search[LEAST], search[IS_SAVED] = counts[COST], 0
    return True


def _save(table: Table, saved: Table) -> None:
    used = table[COUNTS][USED]
    for row in range(DRAWING_ROWS):
        source, target = table[row], saved[row]
        for place in range(used):
            target[place] = source[place]
    table[SEARCH][IS_SAVED] = 1
    table[SEARCH][WORK] += used // 2


def _move(table: Table, vertex: int, slack: int) -> None:
    leaving, low, high = table[LEAVING], table[OFFSET][vertex], table[OFFSET][vertex + 1]
    allowed = table[COUNTS][COST] + slack
    for place in range(low, high):
        remove(table, leaving[place])
        other = low + random_below(table, place - low + 1)
        leaving[place], leaving[other] = leaving[other], leaving[place]
    retrace(table)
    face = _cheap_face(table, low, high, allowed - table[COUNTS][COST], slack)
    # Shortest routes from one face need not cross each other, so they cost what was reckoned.
    for place in range(low, high):
        insert(table, leaving[place], face if place == low else NONE)


def _cheap_face(table: Table, low: int, high: int, allowed: int, slack: int) -> int:
    """A face from which these places of LEAVING cost at most ``allowed``.

    Without slack it is one of the cheapest.
    """
    level, reached, total, choices = table[LEVEL], table[REACHED], table[TOTAL], table[CHOICES]
    candidates = least = 0
    for place in range(low, high):
        directed_edge = table[LEAVING][place]
        weight = table[WEIGHT][directed_edge]
        count = search_faces(table, table[TAIL][directed_edge ^ 1], (allowed - least) // weight)
        if place == low:
            candidates = count
            for index in range(count):
                choices[index], total[reached[index]] = reached[index], 0
        # Only faces that are still cheap enough stay, and the cheapest bounds the next search.
        kept, least = 0, allowed
        for index in range(candidates):
            face = choices[index]
            total[face] += weight * (level[face] - 1)
            if level[face] and total[face] <= allowed:
                choices[kept], least = face, min(least, total[face])
                kept += 1
        candidates = kept
        for index in range(count):
            level[reached[index]] = 0
    chosen, ties = NONE, 0
    for index in range(candidates):
        if slack or total[choices[index]] == least:
            ties += 1
            if random_below(table, ties) == 0:
                chosen = choices[index]
    return chosen
