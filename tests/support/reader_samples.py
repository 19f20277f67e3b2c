"""A small file for each parser of graphs and formulas, with as much of its syntax as fits."""

import json

ELK = {
    "id": "root",
    "layoutOptions": {"elk.algorithm": "layered", "org.eclipse.elk.direction": "RIGHT"},
    "children": [
        {
            "id": "front",
            "x": 10,
            "y": 20,
            "labels": [{"text": "Front end"}],
            "children": [
                {
                    "id": "lex",
                    "x": 5,
                    "y": 5,
                    "width": 60,
                    "height": 30,
                    "labels": [{"text": "Lexer"}],
                    "ports": [{"id": "out", "layoutOptions": {"elk.port.side": "EAST"}}],
                },
                {"id": "parse", "width": 80.5, "height": 50},
            ],
            "edges": [
                {"id": "e", "sources": ["out"], "targets": ["parse"], "labels": [{"text": "words"}]}
            ],
        },
        {"id": 7, "width": 30, "height": 30},
    ],
    "edges": [{"id": "f", "source": "parse", "target": "7"}],
}
CYTOSCAPE = {
    "elements": {
        "nodes": [
            {"data": {"id": "g", "label": "G"}},
            {"data": {"id": "a", "parent": "g"}, "position": {"x": 1, "y": 2}, "classes": "big"},
            {"data": {"id": "b", "region": "north"}},
        ],
        "edges": [{"data": {"source": "a", "target": "b", "weight": 2}}],
    },
    "style": [{"selector": "node.big", "style": {"width": 40, "label": "data(id)"}}],
}
K4 = b"\x04\x02\x03\x04\x00\x01\x04\x03\x00\x01\x02\x04\x00\x01\x03\x02\x00"

SAMPLES = {
    "a.graphml": """<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns:y="http://www.yworks.com/xml/graphml">
<key id="w" for="edge" attr.name="weight" attr.type="double"><default>1</default></key>
<key id="n" for="node" yfiles.type="nodegraphics"/><key id="e" yfiles.type="edgegraphics"/>
<graph id="G" edgedefault="directed">
<node id="g"><graph><node id="a"><data key="n"><y:ShapeNode>
<y:Geometry x="1" y="2" width="30" height="20"/><y:Fill color="#FFCC00"/>
<y:NodeLabel>A &amp; B</y:NodeLabel><y:Shape type="ellipse"/></y:ShapeNode></data></node></graph>
</node><node id="b"/>
<edge source="a" target="b" directed="false"><data key="w">2.5</data><data key="e"><y:PolyLineEdge>
<y:LineStyle color="#000000" width="2.0"/><y:Arrows source="none" target="standard"/>
</y:PolyLineEdge></data></edge></graph></graphml>""",
    "a.gexf": """<gexf><graph defaultedgetype="directed"><attributes class="node">
<attribute id="0" title="size" type="integer"><default>1</default></attribute></attributes>
<nodes><node id="g" label="G"/><node id="a" pid="g"><attvalues><attvalue for="0" value="3"/>
</attvalues><viz:color r="1" g="2" b="3"/><viz:position x="1" y="2"/><viz:size value="4"/></node>
<node id="b"/></nodes><edges><edge source="a" target="b" weight="2" type="mutual"/></edges>
</graph></gexf>""",
    "yed.gml": """Creator "yFiles" graph [ directed 1 node [ id 0 label "G" isGroup 1 ]
node [ id 1 label "a" gid 0 graphics [ x 1.5 y 2 w 30 h 20 fill "#FFCC00" ] ] node [ id 2 ]
edge [ source 1 target 2 graphics [ width 2 arrow "last" ] LabelGraphics [ text "e" ] ] ]
rootcluster [ cluster [ id 1 vertex "2" ] ]""",
    "networkx.gml": """graph [
  multigraph 1
  node [
    id 0
    label "a"
    tags "_networkx_list_start"
    tags 1
    about [
      size 2.5
    ]
  ]
  node [
    id 1
    label "b"
  ]
  edge [
    source 0
    target 1
    key 0
  ]
]
""",
    "a.dot": """/* two */ strict digraph "G" { rankdir=LR; node [shape=record, width=1.5]
subgraph cluster_x { label="X"; a [label="<p> a|{b|c\\l}", pos="1,2!"] }
b [shape=none, label=<<table><tr><td colspan="2"><b>x</b></td></tr></table>>]
a:p:e -> {b "c" + "d"} [color="red:blue", penwidth=2, label="\\E"] } graph { 1 -- 2 }""",
    "elk.json": json.dumps(ELK),
    "a.cyjs": json.dumps(CYTOSCAPE),
    "links.json": """{"directed": true, "graph": {"name": "g"}, "nodes": [{"id": 1, "x": 1.5,
"y": 2}, {"id": [0, 1]}], "links": [{"source": 1, "target": [0, 1], "weight": 2}]}""",
    "adjacency.json": '{"nodes": [{"id": 0}, {"id": 1}], "adjacency": [[{"id": 1}], [{"id": 0}]]}',
    "nested.json": '{"name": "r", "children": [{"name": "a", "size": 1}, {"children": ["b", 2]}]}',
    "parents.json": '[{"id": 1, "parent": null}, {"id": 2, "parent": 1.0, "name": "b"}]',
    "a.g6": ">>graph6<<DQc\n:Fa@x^\n&DI?AO?\n",
    "a.s6": ":~?@E_?@`?GCB\n",
    "a.pc": b">>planar_code le<<" + K4 + b"\x00\x02\x00\x02\x00\x00\x00\x01\x00\x00\x00",
    "plantri.txt": "4 bcd,adc,abd,acb\n3 bc,ca,ab\n",
    "a.nwk": "[&R] ((a:1.5,'b c'[&rate=0.5,hpd={1,3}]:2)95:1e-3,d[&&NHX:S=x])r;\n(a,b);",
    "hybrid.nwk": "((a:1,(b:2)#H1:3::0.7):4,(#H1:5:90:0.3,c):6);",
    "a.nex": """#NEXUS
begin data; dimensions ntax=3 nchar=3; format datatype=dna; matrix
Homo AC{AG}
'Pan t' AGT
Pongo TT-
; end;
begin trees; translate 1 Homo; tree t = [&U] (1[&!color=#ff0000],(2,3)); end;""",
    "a.phyloxml": """<phyloxml><phylogeny rooted="true"><name>t</name><clade>
<color><red>1</red><green>2</green><blue>3</blue></color><clade branch_length="0.5"><name>a</name>
<confidence type="b">90</confidence></clade><clade><width>2</width><taxonomy><code>B</code>
</taxonomy><property ref="x:y" datatype="xsd:integer">1</property></clade></clade></phylogeny>
</phyloxml>""",
    "a.paj": """*Network n
*Vertices 3
1 "a" 0.1 0.2 0.5 box ic Red
2 "b" [1-5]
*Arcs :1 "likes"
1 2 1.5 c Blue w 2
*Edgeslist
2 1 3
*Matrix
0 1 0 0 0 1 0 0 0
*Partition p.clu
*Vertices 3
1
2
1
""",
    "a.mtx": "%%MatrixMarket matrix coordinate complex hermitian\n% c\n3 3 2\n2 1 1 2\n3 1 1D0 0\n",
    "array.mtx": "%%MatrixMarket matrix array real general\n2 3\n1\n0\n2.5\n0\n0\n1\n",
    "a.gal": "0 3 towns ID\n1 1\n2\n2 2\n1 3\n3 1\n2\n",
    "a.gwt": "1 3 towns ID\n1 2 1.5\n2 1 1.5\n2 3 1\n3 2 1\n",
    "a.csv": 'Roads\nSource;Target;Type;Weight\n1;2.0;Directed;1,5\n"2";3.0;Mutual;2\n',
    "parents.csv": "id,parent,label\n1,,r\n2,1.0,a\n3,1.0,b\n",
    "focal.csv": "focal,neighbor,weight\n0,1,1\n1,0,1\n2,2,0\n",
    "a.edges": '# c\na -> b 1.5\n"c d" a 2\n(0, 1) b {"w": 1}\n',
    "nodes.csv": "id,region,x,y,label\na,north,1,2.5,A\nb,south,3,4,B\n",
    "a.cnf": "c x\np cnf 3 2\n1 -2\n3 0 -1 2 0\n%\n0\n",
}


def sample(name):
    content = SAMPLES[name]
    return content if isinstance(content, bytes) else content.encode()
