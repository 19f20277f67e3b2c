import pytest

from graphfit.io.graphs import read_graph
from graphfit.io.looks.collecting import described

_KEYS = """<key for="node" id="n" yfiles.type="nodegraphics"/>
<key for="edge" id="e" yfiles.type="edgegraphics"/>
<key for="graphml" id="r" yfiles.type="resources"/>
<key for="node" id="w" attr.name="width" attr.type="int"><default>3</default></key>
<key for="graph" id="about" attr.name="About" attr.type="string"/>"""


@pytest.fixture
def read(file):
    """The graph, the diagram and the notes of a file with this text."""
    return lambda name, text, **more: described(read_graph(file(name, text), framing=True, **more))


@pytest.fixture
def yed():
    """A document as yEd writes it, around some nodes and edges."""
    return lambda items, way="directed": (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" '
        f'xmlns:y="http://www.yworks.com/xml/graphml">{_KEYS}'
        f'<graph id="G" edgedefault="{way}"><data key="about">Zoë &amp; co</data>{items}</graph>'
        '<data key="r"><y:Resources><y:Resource id="1">&lt;svg/&gt;</y:Resource></y:Resources>'
        "</data></graphml>"
    )
