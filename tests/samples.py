"""A small file of each format, with its edges."""

import json


def both(*members, weight=1):
    return set(members), set(members), weight


HIF = {
    "network-type": "directed",
    "edges": [{"edge": "r", "weight": 2}, {"edge": "s", "attrs": {"weight": 3}}],
    "incidences": [
        {"edge": "r", "node": "é", "direction": "tail", "weight": 9},
        {"edge": "r", "node": "b", "direction": "head"},
        {"edge": "s", "node": "b", "direction": "tail"},
    ],
}
COBRA = {
    "metabolites": [{"id": "a"}, {"id": "b"}],
    "reactions": [{"id": "r", "metabolites": {"a": -1, "b": 2}, "lower_bound": "-inf", "upper_bound": 0}],
}
GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="w" for="edge" attr.name="weight" attr.type="double"><default>4</default></key>
<graph edgedefault="directed"><node id="é"/><node id="b"/>
<edge source="é" target="b"/></graph></graphml>
"""
GML = (
    'graph [\nnode [ id 0 label "é" ]\nnode [ id 1 label "b" ]\n' + "edge [ source 0 target 1 ]\n" * 2 + "]\n"
)
HYPEREDGES = """<graphml>
<key id="w" attr.name="weight" attr.type="double"><default> 4 </default></key>
<graph edgedefault="undirected"><node id="a"/><node id="b"/><node id="c"/>
<hyperedge><endpoint node="a"/><endpoint node="b" type="undir"/><endpoint node="c"/></hyperedge>
<edge source="c" target="a" directed="1"><data key="w">
  2.5
</data></edge>
<edge source="a" target="b" directed=" False "/>
</graph></graphml>
"""
NODE_LINK = {
    "directed": True,
    "nodes": [{"id": "é"}, {"id": "b"}],
    "links": [{"source": "é", "target": "b", "weight": 1.5}],
}
SBML = """<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4"><model id="m">
<listOfCompartments><compartment id="c"/></listOfCompartments>
<listOfSpecies><species id="A" compartment="c"/><species id="B" compartment="c"/></listOfSpecies>
<listOfReactions><reaction id="R_r" reversible="false">
<listOfReactants><speciesReference species="A"/></listOfReactants>
<listOfProducts><speciesReference species="B"/></listOfProducts>
</reaction></listOfReactions></model></sbml>
"""
REACTIONS = [({"é", "NA"}, {"c"}, 1.5), ({"c"}, set(), 2)]

SAMPLES = {
    "hif.json": (json.dumps(HIF, indent=1, ensure_ascii=False), [({"é"}, {"b"}, 2), ({"b"}, set(), 3)]),
    "cobra.json": (json.dumps(COBRA, indent=1), [({"b"}, {"a"}, 1)]),
    "a.hgr": (
        "% note\n2 3 11\n0.5 1 2 2\n2 2 3 % last\n1\n2\n3\n",
        [both(1, 2, weight=0.5), both(2, 3, weight=2)],
    ),
    "a.graph": ("4 2 1\n2 3\n% note\n1 3 4 2\n\n2 2\n", [both(1, 2, weight=3), both(2, 4, weight=2)]),
    "table.csv": ("tail,head,weight\né;NA,c,1.5\nc,None,2\n", REACTIONS),
    "titled.csv": (
        'Data, March\n\n Tail ,note,HEAD,Weight\n"é,NA",x,c,1.5 # a, b\n,,,\n# c\nc,,,2\n',
        REACTIONS,
    ),
    "european.csv": ("sep=;\ntail;head;weight\né,NA;c;1,5\nc;;2\n", REACTIONS),
    "braces.tsv": ("tail\thead\tweight\n{é, NA}\t{c}\t1.5\n{c}\t{}\t2\n", REACTIONS),
    "table.txt": ("#Tail\tHead\tWeight\né,NA\tc\t1.5\nc\tNone\t2\n", REACTIONS),
    "incidence.csv": (
        "edge,node,direction,weight\nr,é,Tail,1.5\nr,NA,tail,\nr,c,head,1.5\ns,c,tail,2\n",
        REACTIONS,
    ),
    "members.txt": ("é b c\n\nc 007 # note\n", [both("é", "b", "c"), both("c", "007")]),
    "padded.txt": ('New York,"Lee, A",c\nc,d,\n', [both("New York", "Lee, A", "c"), both("c", "d")]),
    "snap.txt": ("# Directed graph\n# FromNodeId\tToNodeId\n30\t4\n4 5\n", [({30}, {4}, 1), ({4}, {5}, 1)]),
    "floats.txt": ("# Directed graph\n1.0 2.000000e+00\n", [({1}, {2}, 1)]),
    "headed.txt": ("# Directed graph\ntarget source\na b\n", [({"b"}, {"a"}, 1)]),
    "out.konect": ("% sym positive\n1 2 3 1700000000\n", [both(1, 2, weight=3)]),
    "a.mtx": ("%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 1.5\n", [({2}, {1}, 1.5)]),
    "a.bench": (
        "INPUT(a)\nOUTPUT(c)\nb = NOT(a) # note\nc = AND(a, b)\n",
        [({"a"}, {"b", "c"}, 1), ({"b"}, {"c"}, 1)],
    ),
    "a.sbml": (SBML, [({"A"}, {"B"}, 1)]),
    "a.gml": (GML, [both("é", "b")] * 2),
    "a.graphml": (GRAPHML, [({"é"}, {"b"}, 4)]),
    "a.net": (
        '% note\n*Vertices 3\n1 "é b" 0.1 0.2\n2 c\n3 "# d"\n*Arcs\n1 2 1.5 c Blue\n*Edges\n2 3 2\n',
        [({"é b"}, {"c"}, 1.5), both("c", "# d", weight=2)],
    ),
    "lists.net": (
        "*Network n\n*Vertices 3\n*Arcslist\n1 2 3\n*Edgeslist\n2 3\n",
        [({1}, {2}, 1), ({1}, {3}, 1), both(2, 3)],
    ),
    "matrix.net": ("*Vertices 2\n*Matrix\n0 2.5\n0 0\n", [({1}, {2}, 2.5)]),
    "a.col": ("c note\np edge 3 2\nn 1 4\ne 1 2\nc note\ne 2 3\n", [both(1, 2), both(2, 3)]),
    "a.gr": ("p sp 3 2\na 1 2 7\na 3 1 2\n", [({1}, {2}, 7), ({3}, {1}, 2)]),
    "a.max": ("p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n", [({1}, {2}, 5)]),
    "a.patoh": ("% note\n0 3 2 4 3\n2 0 1\n5 1 2\n7 8\n9\n", [both(0, 1, weight=2), both(1, 2, weight=5)]),
    "out.groups": ("% bip unweighted\n% 4 3 2\n1 1\n2 1\n2 2\n3 2\n", [both(1, 2), both(2, 3)]),
    "rows.mtx": (
        "%%MatrixMarket matrix coordinate pattern general\n2 3 4\n1 1\n1 2\n2 2\n2 3\n",
        [both(1, 2), both(2, 3)],
    ),
    "links.json": (json.dumps(NODE_LINK, indent=1, ensure_ascii=False), [({"é"}, {"b"}, 1.5)]),
    "hyper.graphml": (
        HYPEREDGES,
        [both("a", "b", "c", weight=4), ({"c"}, {"a"}, 2.5), both("a", "b", weight=4)],
    ),
    "typed.csv": (
        "Source,Target,Type,Weight\né,b,Directed,1.5\nb,c,Undirected,2\n",
        [({"é"}, {"b"}, 1.5), both("b", "c", weight=2)],
    ),
    "numpy.edgelist": (
        "# Directed graph\né b {'weight': np.float64(1.5), 'note': np.str_('x')}\nb c {}\n",
        [({"é"}, {"b"}, 1.5), ({"b"}, {"c"}, 1)],
    ),
}
