from itertools import combinations
from math import dist
from xml.etree import ElementTree

import networkx as nx
import pytest

from codetect_app.pictures.motif_svg import CARD, motif_svg
from codetect_core.mdl.shapes import Motif


def corners(edges):
    motif = Motif(("A",) * (1 + max(map(max, edges))), tuple(edges))
    picture = ElementTree.fromstring(motif_svg(motif, {}, rare=False))
    return [(float(card.get("x")), float(card.get("y"))) for card in picture.findall("{*}rect")]


def test_a_chain_is_a_line_and_a_star_is_a_fan():
    assert len({x for x, _ in corners([(0, 1), (1, 2), (2, 3), (3, 4)])}) == 1
    (hub, _), *leaves = corners([(0, 1), (0, 2), (0, 3)])
    assert len({x for x, _ in leaves}) == 1
    assert hub < leaves[0][0]


@pytest.mark.parametrize("n", [3, 4, 5, 6])
def test_a_cycle_is_a_ring(n):
    places = corners([(i, (i + 1) % n) for i in range(n)])
    middle = [sum(axis) / n for axis in zip(*places, strict=True)]
    radii = [dist(place, middle) for place in places]
    assert min(radii) > 0.8 * max(radii)


def test_no_two_cards_overlap_in_any_shape(capfd):
    for seed in range(200):
        graph = nx.gnm_random_graph(2 + seed % 6, 2 + seed % 11, seed, directed=True)
        if nx.is_weakly_connected(graph):
            for a, b in combinations(corners([*graph.edges, (0, 0)]), 2):
                assert abs(a[0] - b[0]) >= CARD[0] or abs(a[1] - b[1]) >= CARD[1]
    assert not capfd.readouterr().err  # Graphviz warns there
