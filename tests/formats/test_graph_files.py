import io
import json
from math import inf

import networkx as nx
import pytest

import pottsroute as pr


def saved(write):
    def content(graph):
        buffer = io.BytesIO()
        write(graph, buffer)
        return buffer.getvalue()

    return content


WRITERS = {
    "graphml": saved(nx.write_graphml),
    "gexf": saved(nx.write_gexf),
    "gml": saved(nx.write_gml),
    "links": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
    "edges": lambda graph: json.dumps(nx.node_link_data(graph, edges="edges")),
    "cytoscape": lambda graph: json.dumps(nx.cytoscape_data(graph)),
}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("format", WRITERS)
def test_what_networkx_writes_is_read_whatever_the_extension(load, format, kind):
    graph = kind()
    graph.add_edge("Malmö", 'R&D "lab"', cost=1.5, capacity=2)
    graph.add_edge('R&D "lab"', "東京", cost=0.0)
    graph.add_node("007")
    network = load(WRITERS[format](graph), "misleading.csv").network
    assert network == pr.Network.from_networkx(graph)


def test_requests_in_json_that_is_not_the_projects_own_are_not_dropped_silently(report):
    assert '"requests" were not read' in report('{"links": [{"from": 1, "to": 2}], "requests": [[1, 2]]}')


def test_a_table_is_read_under_a_graph_files_extension(costs):
    assert costs("source,target,cost\na,b,2\n", "links.graphml") == {"ab": 2, "ba": 2}


ZOO = """Creator "a tool"
graph [
  label "Tiny"  # a remark
  node [ id 0 label "Springfield" Longitude 0 Latitude 0 ]
  node [ id 1 label "Springfield" Longitude 1 Latitude 0 ]
  node [ id 2 Longitude 1 Latitude 0 ]
  node [ id 3 label "Island" ]
  edge [ source 0 target 1 LinkSpeedRaw 2500000000.0 ]
  edge [ source 1 target 0 LinkSpeedRaw 10000000000.0 ]
  edge [ source 1 target 2 ]
  edge [ source 2 target 2 ]
]"""


def test_gml_with_the_zoos_habits(load):
    problem = load(ZOO)
    assert problem.network.names == ("Springfield (0)", "Springfield (1)", "2", "Island")
    assert [arc[2:] for arc in problem.network.arcs()] == [(111.195, 5), (111.195, 5), (0, inf), (0, inf)]
    assert (problem.title, problem.network.geographic) == ("Tiny", True)
    for words in ("share their names", "lack of a label", "No coordinates", "great-circle", "slowest link"):
        assert words in " ".join(problem.notes)
    for words in ("1 self-loop", "1 parallel edge", "cost 0", "2 separate parts", "missing on 2 edges"):
        assert words in " ".join(problem.notes)


def yed_node(id, label, y, inner=""):
    shape = f'<y:Geometry x="0" y="{y}" width="10" height="10"/><y:NodeLabel>{label}<y:Model/></y:NodeLabel>'
    return f'<node id="{id}"><data key="d"><y:ShapeNode>{shape}</y:ShapeNode></data>{inner}</node>'


def yed_edge(source, target, label, start, end):
    line = f'<y:Arrows source="{start}" target="{end}"/><y:EdgeLabel>{label}</y:EdgeLabel>'
    return f'<edge source="{source}" target="{target}"><data key="e">{line}</data></edge>'


def test_yeds_labels_groups_positions_and_arrowheads(load, costs):
    group = yed_node("n1", "g", 0, f"<graph>{yed_node('n1::n0', 'b', 100)}</graph>")
    edges = yed_edge("n0", "n1::n0", 3, "none", "none") + yed_edge("n0", "n1", 4, "standard", "none")
    body = yed_node("n0", "a", 0) + group + edges
    content = f'<graphml xmlns:y="y"><graph edgedefault="directed">{body}</graph></graphml>'
    assert costs(content) == {"ab": 3, "ba": 3, "ga": 4}
    assert load(content).network.positions.tolist() == [[5, -5], [5, -5], [5, -105]]


def test_graphml_defaults_and_mixed_directions(costs):
    content = """<graphml><key id="k" for="edge" attr.name="Cost"><default>7</default></key>
        <graph edgedefault="undirected"><edge source="a" target="b"/>
        <edge source="b" target="c" directed="true"><data key="k">2</data></edge></graph></graphml>"""
    assert costs(content) == {"ab": 7, "ba": 7, "bc": 2}


def test_gexf_leaves_out_a_weight_of_one(costs):
    edges = '<edge source="a" target="b"/><edge source="b" target="c" weight="4" type="directed"/>'
    assert costs(f"<gexf><graph><edges>{edges}</edges></graph></gexf>") == {"ab": 1, "ba": 1, "bc": 4}


def test_xml_is_read_in_its_declared_encoding(load):
    content = '<?xml version="1.0" encoding="koi8-r"?><graphml><graph><node id="Тверь"/></graph></graphml>'
    assert load(content.encode("koi8-r")).network.names == ("Тверь",)


@pytest.mark.parametrize(
    "document",
    [
        {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1, "value": 2}]},
        {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1, "weight": 2}]},
        {
            "nodes": [{"id": 5, "label": "a"}, {"id": 0, "label": "b"}],
            "edges": [{"from": 5, "to": 0, "cost": 2}],
        },
        [{"source": "a", "target": "b", "cost": "2"}],
        [{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"source": "a", "target": "b", "cost": 2}}],
    ],
)
def test_json_from_d3_and_its_relatives(costs, document):
    assert costs(json.dumps(document)) == {"ab": 2, "ba": 2}


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.gml", ZOO[:-1], "'[' on line 2 is not closed"),
        ("a.gml", ZOO.replace("id 3", "id 2"), "line 7 repeats the node id '2'"),
        (
            "a.gml",
            ZOO.replace("target 2 ]", "target 2 cost -1 ]"),
            "Line 10 (Springfield (1) → 2) has the cost",
        ),
        ("a.graphml", "\n<graphml>\n<graph></graphml>", "Line 3 is not valid XML: mismatched tag"),
        ("a.graphml", '<graphml><graph><edge source="a"/></graph></graphml>', "Line 1 has no target"),
        ("a.graphml", "<graphml><graph/></graphml>", "no nodes"),
        ("a.graphml", "<html><body>Not found</body></html>", "'html' document"),
        ("a.json", '{"links": [\n{"source": 1,}]}', "Line 2, column 14 is not valid JSON"),
        ("a.json", "not JSON at all", "not valid JSON"),
        ("a.json", '{"links": [3]}', 'Entry 1 of "links" must be an object'),
        ("a.json", '{"links": [], "links": [{}]}', "gives 'links' twice"),
        ("a.json", '{"name": "package"}', "not a network in a known form"),
    ],
)
def test_a_fault_is_named_with_its_place(refusal, name, content, words):
    assert words in refusal(content, name)
