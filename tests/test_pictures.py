import random
from itertools import combinations
from xml.etree import ElementTree

import pytest

from codetect_app.pictures.layout import flow_layout, network_layout
from codetect_app.pictures.palette import LABEL_COLOURS, label_colours
from codetect_app.pictures.scene import build_scene
from codetect_app.pictures.svg import motif_svg, scene_svg
from codetect_core.intake.networks.edges import networkx_dataset
from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from tests import naive


@pytest.mark.parametrize("layout", [flow_layout, network_layout])
@pytest.mark.parametrize("seed", range(5))
def test_no_two_nodes_overlap(layout, seed):
    labels, edges = naive.structure(naive.random_graph(random.Random(seed), nodes=40, edges=50))
    cells = layout(len(labels), [edge[:2] for edge in edges])
    assert all(abs(a[0] - b[0]) >= 1 or abs(a[1] - b[1]) >= 1 for a, b in combinations(cells, 2))


def test_money_flows_to_the_right():
    pairs = [(3, 1), (1, 0), (3, 0), (2, 0)]
    cells = flow_layout(4, pairs)
    assert all(cells[u][0] < cells[v][0] for u, v in pairs)


def test_a_scene_shows_every_edge_and_its_cover_sums_to_the_score():
    graphs = naive.random_database(3)
    for graph in graphs:
        graph.nodes[next(iter(graph))]["label"] = "<&\x01>"
    analysis = analyse(networkx_dataset(graphs), Settings())
    for i, name in enumerate(analysis.dataset.graphs["id"]):
        scene = build_scene(analysis, i, rare_limit=2)
        assert len(scene.arrows) == graphs[int(name)].number_of_edges()
        bits = sum(row.bits for row in scene.cover)
        assert bits == pytest.approx(analysis.per_graph("code_length")[i], abs=1e-4)
        assert "<& >" in ElementTree.fromstring(scene_svg(scene)).itertext()
    for motif in analysis.motif_list:
        boxes = ElementTree.fromstring(motif_svg(motif, {}, rare=True)).findall("{*}rect")
        assert len(boxes) == len(motif.labels)


def test_plain_types_keep_their_colour_and_others_avoid_it():
    colours = label_colours(["Cash", "A", "B"])
    assert colours["Cash"] == LABEL_COLOURS["Cash"]
    assert len(set(colours.values())) == 3
