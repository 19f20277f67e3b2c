"""Bends over all embeddings, against trying each, and the check of their certificates."""

import copy
import math
import random
from dataclasses import replace
from itertools import product

import networkx as nx
import pytest
from embedding_oracle import fewest_bends, plane_embeddings, rotation_systems
from graph_families import delaunay, multigraph, planar_atlas, sparse_planar
from sweeps import SWEEP

import graphfit
from graphfit import InputError, check, orthogonal


def assert_agrees(graph, caps=(None, 0, 1, 2)):
    planes = list(plane_embeddings(graph))
    models = ["kandinsky"] + ["tamassia"] * (max(d for _, d in graph.degree) <= 4)
    for model, cap in product(models, caps):
        least = fewest_bends(planes, model == "kandinsky", cap)
        # With no effort, nothing but the search can find the embedding.
        options = {"model": model, "max_bends": cap, "effort": 0, "time_limit": None}
        result = orthogonal(graph, all_embeddings=True, **options)
        if least == math.inf:
            assert result.status == "infeasible", (graph.edges, options)
        else:
            assert (result.status, result.objective) == ("optimal", least), (graph.edges, options)
            assert result.details["all_embeddings"] and check(result).bound_verified
    return planes


@pytest.mark.parametrize("part", range(4))
def test_all_connected_planar_graphs_of_up_to_six_nodes(part):
    graphs = [g for g in planar_atlas() if 1 < len(g) <= 6 and nx.is_connected(g)]
    assert len(graphs) == 128
    for graph in graphs[part::4]:
        planes, unasked = assert_agrees(graph), orthogonal(graph)
        if unasked.details.get("all_embeddings"):
            kandinsky = unasked.details["model"] == "kandinsky"
            assert unasked.bound <= fewest_bends(planes, kandinsky, None)


def test_larger_graphs_and_those_with_loops_and_repeated_edges(count=30 * SWEEP):
    tried = 0
    for seed in range(10 * count):
        size = 7 + seed % 6
        graph = sparse_planar(size, seed) if seed % 2 else multigraph(size - 4, size - 1, seed)
        graph = nx.MultiGraph(graph.to_undirected() if seed % 2 else list(graph.edges()))
        if nx.is_connected(graph) and nx.is_planar(graph) and rotation_systems(graph) <= 6000:
            assert_agrees(graph, (None, random.Random(seed).randint(0, 3)))
            if (tried := tried + 1) == count:
                break
    assert tried == count


def test_components_add_up_and_sizes_and_labels_change_nothing():
    pieces = [nx.octahedral_graph(), nx.wheel_graph(7), nx.complete_graph(4), nx.complete_graph(4)]
    alone = [orthogonal(g, model="kandinsky", all_embeddings=True).objective for g in pieces]
    graph = nx.disjoint_union_all([*pieces, nx.empty_graph(2)])
    for sizes in ("equal", "own"):
        result = orthogonal(graph, all_embeddings=True, sizes=sizes)
        assert (result.status, result.objective) == ("optimal", sum(alone))


def test_the_message_says_which_claim_is_made():
    strong, weak = orthogonal(nx.complete_graph(4)), orthogonal(nx.octahedral_graph(), effort=0)
    assert strong.details["all_embeddings"] and "possible for any embedding" in strong.message
    assert "all embeddings" in repr(check(strong))
    assert "all_embeddings" not in weak.details and "the chosen embedding" in weak.message
    assert "--all-embeddings" in weak.message and "this embedding" in repr(check(weak))


def test_short_cycles_prove_large_graphs_without_any_search():
    chain, windmill = nx.Graph(), nx.windmill_graph(3, 3)
    for k in range(0, 600, 2):
        nx.add_cycle(chain, [k, k + 1, k + 2])
    for graph, bends in ((chain, 300), (windmill, 3)):
        result = orthogonal(graph, effort=0)
        assert result.bound == bends and "short cycles" in repr(check(result))


def test_a_cap_that_no_embedding_meets_is_refuted_and_explained(tmp_path):
    graph = nx.disjoint_union(nx.complete_bipartite_graph(2, 3), nx.path_graph(3))
    result = orthogonal(graph, max_bends=0)
    assert result.status == "infeasible" and sorted(result.conflict) == [0, 1, 2, 3, 4]
    result.save(tmp_path / "r.json")
    loaded = graphfit.load(tmp_path / "r.json")
    assert check(loaded) and loaded._repr_png_() and loaded.to_json()["version"] == 3
    assert "in every embedding" in graphfit.proof_steps(loaded)[-1].text
    assert not check(replace(loaded, problem=replace(loaded.problem, max_bends=1)))
    assert "--all-embeddings" in orthogonal(graph, max_bends=0, effort=0).message


def test_when_time_ends_there_is_a_drawing_and_a_verified_bound():
    result = orthogonal(delaunay(60, 1), all_embeddings=True, time_limit=0.5)
    assert result.status == "feasible" and result.details["all_embeddings"]
    assert 0 < result.bound < result.objective and check(result).bound_verified
    assert any("time limit" in note for note in result.notes)


def test_where_edges_may_cross_or_the_embedding_is_kept(cli):
    result = orthogonal(nx.petersen_graph(), all_embeddings=True)
    assert (result.status, result.bound) == ("feasible", 0) and "not planar" in result.notes[0]
    with pytest.raises(InputError, match="cannot be kept"):
        orthogonal(nx.cycle_graph(3), all_embeddings=True, keep_embedding=True)
    nx.write_graphml(nx.octahedral_graph(), "g.graphml")
    run = cli("ortho", "g.graphml", "--all-embeddings", "-o", "r.json")
    assert "12 bends; no fewer bends are possible for any embedding" in run.output
    assert "replaying the search" in cli("check", "r.json").output


@pytest.fixture(scope="module")
def searched():
    return orthogonal(nx.wheel_graph(6), all_embeddings=True)


def last_part(proof):
    return proof["parts"][-1]


def first_leaf(proof):
    return next(step for step in last_part(proof)["steps"] if isinstance(step, dict))


@pytest.mark.parametrize(
    ("forge", "words"),
    [
        (lambda p: last_part(p).update(excess=last_part(p)["excess"] + 1), "has an excess of"),
        (lambda p: last_part(p)["steps"].pop(), "leave a case open"),
        (lambda p: last_part(p)["steps"].append({}), "more steps than cases"),
        (lambda p: last_part(p).update(steps=[{}]), "has an excess of"),
        (lambda p: last_part(p).pop("steps"), "must be a cycle"),
        (lambda p: last_part(p)["edges"].append(0), "has one twice"),
        (lambda p: last_part(p)["uses"].append(len(p["parts"]) - 1), "may not have"),
        (lambda p: first_leaf(p)["potentials"].__setitem__(0, 99), "negative price"),
        (lambda p: first_leaf(p)["potentials"].pop(), "potential for each face"),
        (
            lambda p: (
                p["parts"].append({"edges": [0, 1, 5], "excess": 0})
                or p["sum"].append(len(p["parts"]) - 1)
            ),
            "share an edge",
        ),
        (lambda p: p["sum"].clear(), "proves 1 for all embeddings"),
    ],
)
def test_a_forged_certificate_is_refused(searched, forge, words):
    certificate = copy.deepcopy(searched.certificate)
    forge(certificate["embeddings"])
    assert words in check(replace(searched, certificate=certificate)).failures[0]


def test_a_bound_for_one_embedding_does_not_pass_for_all():
    graph = nx.Graph([(0, 1), (1, 2), (2, 0), (0, 3), (3, 4), (4, 5), (5, 0)])
    nested = {0: (0, 0), 1: (9, -5), 2: (9, 5), 3: (3, -1), 4: (5, 0), 5: (3, 1)}
    kept, free = orthogonal(graph, pos=nested), orthogonal(graph)
    assert kept.status == "optimal" and kept.objective > free.objective
    claimed = replace(kept, details=kept.details | {"all_embeddings": True})
    assert "no such proof" in check(claimed).failures[0]
    borrowed = kept.certificate | {"embeddings": free.certificate["embeddings"]}
    assert "for all embeddings, not" in check(replace(claimed, certificate=borrowed)).failures[0]


def test_no_potentials_prove_more_than_the_least(searched):
    rng = random.Random(0)
    for _ in range(60):
        certificate = copy.deepcopy(searched.certificate)
        part = last_part(certificate["embeddings"])
        part["excess"] += 1
        for leaf in (step for step in part["steps"] if isinstance(step, dict)):
            leaf["potentials"] = [value + (rng.random() < 0.1) for value in leaf["potentials"]]
        assert not check(replace(searched, certificate=certificate))
