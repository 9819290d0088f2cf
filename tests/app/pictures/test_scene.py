from xml.etree import ElementTree

import networkx as nx
import pytest

from codetect_app.pictures.interactive import drawing_html
from codetect_app.pictures.scene import build_scene
from codetect_app.pictures.svg import motif_svg, scene_svg
from codetect_core.intake.networks.edges import networkx_dataset
from codetect_core.mdl.cover import Settings
from codetect_core.results.analysis import analyse
from tests import naive
from tests.samples import HEAD, PAIR, USUAL, ledger


def test_a_scene_shows_every_edge_and_its_cover_sums_to_the_score():
    graphs = naive.random_database(3)
    for graph in graphs:
        graph.nodes[next(iter(graph))]["label"] = "<&\x01>"
    analysis = analyse(networkx_dataset(graphs), Settings())
    for i, name in enumerate(analysis.dataset.graphs["id"]):
        scene = build_scene(analysis, i, rare_limit=2)
        assert (
            sum(len(arrow.edges) for arrow in scene.arrows) == graphs[int(name)].number_of_edges()
        )
        bits = sum(row.bits for row in scene.cover)
        assert bits == pytest.approx(analysis.per_graph("code_length")[i], abs=1e-4)
        assert "<& >" in ElementTree.fromstring(scene_svg(scene)).itertext()
    for motif in analysis.motif_list:
        boxes = ElementTree.fromstring(motif_svg(motif, {}, rare=True)).findall("{*}rect")
        assert len(boxes) == len(motif.labels)


def test_an_arrow_of_several_flows_says_that_its_amount_is_their_total():
    analysis = analyse(ledger(*USUAL, (1, "C1", "E1 E1 E2")), Settings())
    scene = build_scene(analysis, analysis.dataset.find("3-0"), rare_limit=0)
    assert sorted(arrow.tag for arrow in scene.arrows) == ["1.00", "2 flows, total 2.00"]


@pytest.fixture(scope="module")
def batch():
    """One credit, and debits to sixty accounts of three types, of which one is out of place."""
    usual = " ".join(f"{kind}{i}" for kind in "EF" for i in range(30))
    analysis = analyse(
        ledger((6, "C1", usual), (30, "X1", "Y1"), (1, "C1", f"{usual} X1")), Settings()
    )
    return analysis, analysis.dataset.find("2-0")


def test_a_large_graph_opens_on_its_reason_with_the_rest_gathered(batch):
    scene = build_scene(*batch, rare_limit=2)
    (marked,) = [arrow for arrow in scene.arrows if arrow.marked]
    assert [scene.boxes[end].title for end in (marked.source, marked.target)] == ["C1", "X1"]
    assert {box.label for box in scene.boxes if box.group} == {"E", "F"}
    assert len(scene.boxes) <= 9
    assert sum(len(box.nodes) for box in scene.boxes) == 62


def test_a_group_opens_and_so_does_the_whole(batch):
    group = next(box for box in build_scene(*batch, rare_limit=2).boxes if box.group)
    opened = build_scene(*batch, rare_limit=2, opened={group.group})
    assert {(v,) for v in group.nodes} < {box.nodes for box in opened.boxes}
    assert opened.is_gathered
    assert len(build_scene(*batch, rare_limit=2, whole=True).boxes) == 62


def test_fifty_labels_in_one_drawing_all_look_different():
    star = nx.DiGraph((0, v) for v in range(1, 50))
    nx.set_node_attributes(star, {v: f"L{v}" for v in star}, "label")
    analysis = analyse(networkx_dataset([star]), Settings(max_motif_size=3))
    drawn = ElementTree.fromstring(scene_svg(build_scene(analysis, 0, 2, whole=True)))
    colours = [box.get("fill") for box in drawn.findall(".//{*}rect")][-50:]
    shapes = [symbol.get("d") for symbol in drawn.findall(".//{*}path[@transform]")]
    assert len(set(zip(colours, shapes, strict=True))) == 50


def test_an_entry_without_flows_is_an_empty_drawing(load):
    dataset = load(HEAD + PAIR.format(1, "2024-01-02", 5) + PAIR.format(2, "2024-01-02", 0))
    analysis = analyse(dataset, Settings())
    scene = build_scene(analysis, dataset.find("2"), rare_limit=2)
    assert not list(ElementTree.fromstring(scene_svg(scene)))
    assert ">0.00</td>" in drawing_html(analysis, scene, "")
