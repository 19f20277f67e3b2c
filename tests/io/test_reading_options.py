import subprocess
import sys
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from graphfit.cli import reading
from graphfit.cli.main import main
from graphfit.io.readers.graphs.graph_formats import GRAPH_FORMATS

ROOT = Path(__file__).parents[2]
MAP = "title;wkt\nÄ;POLYGON ((0 0, 1 0, 1 1, 0 1))\nB;POLYGON ((1.0001 0, 2 0, 2 1, 1.0001 1))\n"


@click.group(cls=type(main))
def commands():
    pass


@commands.command()
@click.argument("regions")
@click.argument("graph", required=False)
@reading.map_options
@reading.graph_options
def on_map(regions, graph):
    found, drawn = reading.map_from(regions), reading.optional_graph_from(graph)
    click.echo(
        [list(found.dual().edges), found.geographic, len(reading.input_files(regions, graph))]
    )
    click.echo(drawn and [dict(drawn.nodes("region")), drawn.is_directed()])


@commands.command()
@click.argument("tree")
@click.argument("polygon")
@reading.graph_options
@reading.polygon_options
def in_polygon(tree, polygon):
    click.echo([list(reading.tree_from(tree)), reading.polygon_from(polygon).area.shape.bounds])


@commands.command()
@click.argument("path")
@reading.formula_options
def formula(path):
    click.echo(reading.formula_from(path).clauses)


@pytest.fixture
def run(file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file("m.csv", MAP.encode("cp850"))
    file("g.csv", "who,whom\nя,b\n".encode("cp1251"))
    file("n.csv", "id,state\nя,B\nb,B\n".encode("cp1251"))
    file("t.txt", "(a)r;(b)s;")
    file("f.cnf", "c я\n1 0\n".encode("cp1251"))
    return lambda line: CliRunner().invoke(commands, line.split(), catch_exceptions=False)


def test_every_option_reaches_its_reader(run):
    shapes = "--name-field title --map-encoding cp850"
    graph = "--columns who whom --encoding cp1251 --nodes n.csv --region-field state --directed"
    outcome = run(f"on-map m.csv g.csv {shapes} --snap 0.001 --geographic {graph}")
    assert outcome.stdout == "[[('Ä', 'B')], True, 3]\n[{'я': 'B', 'b': 'B'}, True]\n"
    assert outcome.stderr.startswith("note: m.csv: snapping moved")
    outcome = run(f"in-polygon t.txt m.csv {shapes} --feature Ä --format newick --pick 2")
    assert outcome.output == "[['s', 'b'], (0.0, 0.0, 1.0, 1.0)]\n"
    assert run("formula f.cnf --encoding cp1251").output == "((1,),)\n"


def test_defaults_leave_the_choice_to_the_readers(run):
    assert run("on-map m.csv --name-field title --map-encoding cp850").stdout.startswith(
        "[[], False"
    )


def test_the_manual_has_every_format_with_its_endings():
    lines = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8").splitlines()
    for name, kind in GRAPH_FORMATS.items():
        (row,) = (line for line in lines if line.startswith(f"| `{name}`"))
        assert set(kind.endings) <= set(row.replace(",", " ").split())


def test_the_command_knows_the_formats_without_loading_a_parser():
    script = "import sys, graphfit.cli.main; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    loaded = set(run.stdout.split())
    assert "graphfit.io.readers.graphs.graph_formats" in loaded
    assert not loaded & {"networkx", "numpy", "shapely", "charset_normalizer"}


def test_bad_input_is_one_message(run):
    outcome = run("on-map m.csv --name-field other")
    assert (outcome.exit_code, outcome.stdout, outcome.stderr.count("\n")) == (2, "", 1)
    outcome = run("on-map m.csv --nodes n.csv")
    assert (outcome.exit_code, "no graph file" in outcome.stderr) == (2, True)
