from xml.etree import ElementTree

import pytest

from codetect_app.pictures.scene import build_scene
from codetect_app.pictures.svg import motif_svg, scene_svg
from codetect_core.intake.networks.edges import networkx_dataset
from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from tests import naive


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
