"""A damaged file gives a result or an ``InputError``, and nothing else."""

import bz2
import gzip
import json
import lzma
import random
import re
import warnings
from pathlib import Path

import pytest
from reader_samples import SAMPLES, sample
from sweeps import SWEEP

import graphfit
from graphfit import InputError, InputNote
from graphfit.io.looks.collecting import described

RESULTS = Path(__file__).parents[1] / "results"
SAVED = sorted(p for p in RESULTS.rglob("*.json") if "survey" not in p.parts)
WORD = re.compile(rb"\w+|\s+|.", re.DOTALL)
ODD_WORDS = [b"0", b"-1", b"99999", b"9" * 30, b"9" * 5000, b"1e999", b"nan", b"0.5", b"null", b""]
ODD_WORDS += [*(bytes([mark]) for mark in b"()[]{}<>\"',;:#&*\\\n\0\xff"), "²".encode(), b"[]"]
ODD_VALUES = [None, True, 0, -1, 1, 2, 0.5, 10**30, 1e308, "", "a", "1/0", [], {}, [[]], [0, 0]]


def with_other_words(content, rng):
    words = WORD.findall(content)
    for _ in range(rng.choice((1, 1, 2, 4))):
        start = rng.randrange(len(words) + 1)
        stop = start + rng.choice((0, 1, 1, 1, 2, 5, 20))
        words[start:stop] = rng.choice(
            (
                [rng.choice(ODD_WORDS)],
                [rng.choice(ODD_WORDS)],
                [rng.choice(words or [b""])],
                [rng.randbytes(1)],
                words[start:stop] * rng.choice((2, 2, 300)),
                [],
            )
        )
    return b"".join(words[: rng.randrange(len(words) + 1)] if rng.random() < 0.05 else words)


def with_other_values(content, rng):
    """Valid JSON, which gets further than the parser. Outer members are hit as often as inner."""
    data = json.loads(content)
    holder = data
    while True:
        keys = list(holder) if isinstance(holder, dict) else range(len(holder))
        key = rng.choice(keys)
        if not isinstance(holder[key], list | dict) or not holder[key] or rng.random() < 0.2:
            break
        holder = holder[key]
    if rng.random() < 0.2:
        del holder[key]
    else:
        holder[key] = rng.choice([*ODD_VALUES, holder[rng.choice(keys)]])
    return json.dumps(data).encode()


def mutants(name, content, count):
    for seed in range(count * SWEEP):
        rng = random.Random(f"{name} {seed}")
        is_json = name.endswith((".json", ".cyjs")) and seed % 4
        yield (with_other_values if is_json else with_other_words)(content, rng)


def survives(read, path, content, count):
    """The original must be read, and some mutants refused, or the test would show nothing."""
    refused = 0
    with warnings.catch_warnings(action="ignore", category=InputNote):
        path.write_bytes(content)
        assert read(path)
        for mutant in mutants(path.name, content, count):
            path.write_bytes(mutant)
            try:
                refused += not read(path)
            except InputError as error:
                assert 10 < len(str(error).removeprefix(f"{path}: ")) < 1000
                refused += 1
    assert refused


def read_sample(path):
    if path.name == "a.cnf":
        return graphfit.read_formula(path)
    if path.name == "nodes.csv":
        (edges := path.with_name("edges.txt")).write_text("a b\n")
        return graphfit.read_graph(edges, nodes=path)
    graph = graphfit.read_graph(path)
    return described(graph), graphfit.read_tree(path) if path.name == "a.nwk" else None


@pytest.mark.parametrize("name", SAMPLES)
def test_graphs_and_formulas(name, tmp_path):
    survives(read_sample, tmp_path / name, sample(name), 40)


@pytest.mark.parametrize("packing", [gzip, lzma, bz2], ids=lambda module: module.__name__)
def test_compressed_files(packing, tmp_path):
    content = packing.compress(sample("a.g6"), **({"mtime": 0} if packing is gzip else {}))
    survives(graphfit.read_graph, tmp_path / "packed", content, 20)


@pytest.mark.parametrize("saved", SAVED, ids=lambda path: path.stem)
def test_result_files(saved, tmp_path):
    survives(graphfit.check, tmp_path / saved.name, saved.read_bytes(), 12)


def test_gadget_files(tmp_path):
    ports = {"left": {"low": {"a": (0, 0, 2, 1)}, "high": {"a": (0, 1, 2, 2)}}}
    regions = {"a": (0, 0, 2, 2), "b": (2, 0, 4, 2)}
    path = tmp_path / "gadget.json"
    graphfit.Gadget(regions, ports, lambda left: True, ["left"]).save(path)
    survives(lambda path: graphfit.load(path) and graphfit.check(path), path, path.read_bytes(), 30)
