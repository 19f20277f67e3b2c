"""planar_code and plantri's ASCII code, which list each node's neighbours clockwise."""

import io
import re
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from functools import partial

import numpy as np

from graphfit.errors import InputError, blaming
from graphfit.io.readers.graphs.choosing import FileGraph
from graphfit.io.readers.graphs.draft import Draft
from graphfit.io.text.limits import require_within
from graphfit.io.text.messages import shown
from graphfit.models.wording import counted

_HEADER_START = b">>planar_code"
_BYTE_ORDERS = {b"<<": "<>", b" le<<": "<", b" be<<": ">"}
_BEFORE_A = ord("a") - 1
_CHUNK = 1 << 16


def parse_ascii(line: bytes) -> Draft:
    """A line such as ``3 bc,ca,ab``. Its nodes are the letters, or numbers if those run out."""
    match = re.fullmatch(rb"(\d{1,3})[ \t]++([a-\xff, ]*+)", line)
    if not match:
        text = line[:100].decode(errors="replace")
        raise InputError(f"expected a graph such as '3 bc,ca,ab', not {shown(text)}")
    require_within((len(match[2]) - match[2].count(b",")) // 2, "edges")
    size, words = int(match[1]), match[2].replace(b" ", b"").split(b",")
    if len(words) != size:
        raise InputError(
            f"there are to be {counted(size, 'node')}, but {len(words):,} are listed"
            + "; is the line cut off?" * (len(words) < size)
        )
    numbers = range(1, size + 1)
    letters = [chr(_BEFORE_A + number) for number in numbers]
    around = [[code - _BEFORE_A for code in word] for word in words]
    return _embedded(letters if size <= 26 else numbers, around)


def planar_code_graphs(stream: io.BufferedReader) -> Iterator[FileGraph]:
    """Each graph is its number of nodes, and each node's neighbours followed by 0.

    These are bytes, or after a first byte of 0, pairs of bytes. Nodes count from 1.
    """
    codes, orders, number = _Codes(stream), "<>", 0
    while codes.ahead(1):
        # Files that were joined have several headers.
        if codes.skip(_HEADER_START):
            orders = next((known for end, known in _BYTE_ORDERS.items() if codes.skip(end)), "")
            if not orders:
                raise InputError("expected the header >>planar_code<<, or that with le or be")
        elif codes.ahead(3) in (b"\n", b"\r\n"):
            return
        else:
            number += 1
            with blaming(f"graph {number}"):
                kind = _word_type(codes, orders) if codes.skip(b"\0") else "u1"
                yield FileGraph(None, partial(_coded, number, codes.take_graph(kind), kind))


class _Codes:
    """The bytes of a stream, of which only the next graph's are held."""

    def __init__(self, stream: io.BufferedReader) -> None:
        self._stream, self._held = stream, bytearray()

    def ahead(self, count: int) -> bytes:
        while len(self._held) < count and (more := self._stream.read1(_CHUNK)):
            self._held += more
        return bytes(self._held[:count])

    def skip(self, start: bytes) -> bool:
        # The first byte alone spares a wait for the next graph of a slow pipe.
        if found := self.ahead(1) == start[:1] and self.ahead(len(start)) == start:
            del self._held[: len(start)]
        return found

    def next_graph(self, kind: str) -> bytes | None:
        """The bytes up to the last node's 0, unless the stream ends before it."""
        width, wanted = np.dtype(kind).itemsize, 256
        while True:
            data = self.ahead(wanted)
            words = np.frombuffer(data, kind, len(data) // width)
            ends, size = np.flatnonzero(words == 0), int(words[0]) if len(words) else 1
            if len(ends) >= max(size, 1):
                return data[: (ends[max(size, 1) - 1] + 1) * width]
            require_within((len(words) - size) // 2, "edges")
            if len(data) < wanted:
                return None
            wanted *= 2

    def take_graph(self, kind: str) -> bytes:
        if (data := self.next_graph(kind)) is None:
            raise InputError("the file ends inside this graph; is it cut off?")
        del self._held[: len(data)]
        return data


def _word_type(codes: _Codes, orders: str) -> str:
    """A plain header leaves the byte order to the machine. The wrong one names absent nodes."""
    kinds = [f"{order}u2" for order in orders]
    size = codes.ahead(2).ljust(2, b"\0")
    kinds.sort(key=lambda kind: int(np.frombuffer(size, kind)[0]))
    words = np.frombuffer(codes.next_graph(kinds[0]) or b"\0\0", kinds[0])
    return kinds[0] if words.max() == words[0] else kinds[-1]


def _coded(number: int, data: bytes, kind: str) -> Draft:
    size, *words = np.frombuffer(data, kind).tolist()
    around: list[list[int]] = [[]]
    for word in words[:-1]:
        if word:
            around[-1].append(word)
        else:
            around.append([])
    with blaming(f"graph {number}"):
        return _embedded(range(1, size + 1), around[:size])


def _embedded(names: Sequence[Hashable], around: list[list[int]]) -> Draft:
    """Each edge is listed at both its ends, and so a loop twice at its node."""
    require_within(sum(map(len, around)) // 2, "edges")
    ends = Counter((u, v) for u, others in enumerate(around, 1) for v in others)
    draft = Draft(nodes={name: {} for name in names})
    for (u, v), count in ends.items():
        source = names[u - 1]
        if v > len(names):
            raise InputError(f"node {shown(source)} has a neighbour beyond the {len(names)} nodes")
        if count != ends[v, u] or (u == v and count % 2):
            raise InputError(
                f"an edge between {shown(source)} and {shown(names[v - 1])} is listed at only one "
                "of its ends"
            )
        for _ in range(count // 2 if u == v else count * (u < v)):
            draft.connect(source, names[v - 1], {})
    draft.remarks.clockwise = [
        [name, [names[v - 1] for v in others]] for name, others in zip(names, around, strict=True)
    ]
    return draft
