"""Random DOT texts with everything that a drawing in ranks has to follow."""

import random

SHAPES = "box", "box", "ellipse", "diamond", "circle", "point", "hexagon", "plaintext"
RECORDS = (
    "<p>one|<q>two|<r>three",
    "{<p>a|<q>b|<r>c}",
    "{{<p>A|<q>B}|middle|{<r>Y}}",
    "{top|{left|<p>in|right}|{<q>T|<r>F}}",
)
TABLE = (
    '<<table><tr><td port="p">x</td><td port="q">y</td></tr><tr><td port="r">z</td></tr></table>>'
)
COMPASS = "n", "e", "s", "w", "ne", "nw", "se", "sw", "c"
WORDS = "a", "yes", "on error", "two\\nlines", "a label that is long enough to be wrapped"


def ranked_dot(seed, most_nodes=12):
    """Each feature is common in some graphs, and absent from others."""
    rng = random.Random(seed)
    size, rates = rng.randint(1, most_nodes), {}

    def has(feature):
        return rng.random() < rates.setdefault(feature, rng.choice((0, 0, 0.15, 0.6)))

    lines, records, around = [f"rankdir={rng.choice(('TB', 'LR', 'BT', 'RL'))}"], set(), {}
    lines += [
        f"{name}={rng.choice((0.02, 0.2, 1))}" for name in ("nodesep", "ranksep") if has(name)
    ]
    opened = []
    for node in range(size):
        while opened and rng.random() < 0.3:
            lines.append("}" + "" * opened.pop())
        while len(opened) < 3 and has("groups"):
            opened.append(len(lines))
            lines.append(f'subgraph cluster_{opened[-1]} {{ label="{rng.choice(("", *WORDS))}"')
        given = [f"shape={rng.choice(SHAPES)}"] if has("shapes") else []
        if has("records"):
            records.add(node)
            given = [f'shape=record label="{rng.choice(RECORDS)}"']
            given = [f"shape={rng.choice(SHAPES[:3])} label={TABLE}"] if has("tables") else given
        given += [f'xlabel="{rng.choice(WORDS)}"'] * has("xlabel") + ["ordering=out"] * has("order")
        lines.append(f"n{node} [{' '.join(given)}]")
        around[node] = opened[:]
    lines += ["}"] * len(opened)
    for _ in range(rng.randint(0, 5 * size // 2)):
        u, v = rng.randrange(size), rng.randrange(size)
        u, v = (u, v) if has("cycles") else sorted((u, v))
        ends = [
            f"n{node}"
            + f":{rng.choice('pqr')}" * (node in records and has("cells"))
            + f":{rng.choice(COMPASS)}" * has("compass")
            for node in (u, v)
        ]
        given = [
            f'{n}="{rng.choice(WORDS)}"' for n in ("label", "headlabel", "taillabel") if has(n)
        ]
        given += [
            word
            for word in ("constraint=false", "style=invis", "minlen=0", "minlen=3", "penwidth=3")
            if has(word)
        ]
        for name, own, other in (("ltail", u, v), ("lhead", v, u)):
            if (frames := [g for g in around[own] if g not in around[other]]) and has("compound"):
                given.append(f"{name}=cluster_{rng.choice(frames)}")
        lines.append(f"{ends[0]} -> {ends[1]} [{' '.join(given)}]")
    free = rng.sample(range(size), size)
    for kind in ("same", "same", rng.choice(("min", "source")), rng.choice(("max", "sink"))):
        if has(kind[1:]):
            members, free = free[: rng.randint(1, 3)], free[3:]
            lines.append(f"{{ rank={kind}; {' '.join(f'n{node}' for node in members)} }}")
    return "digraph {\n" + "\n".join(lines) + "\n}"
