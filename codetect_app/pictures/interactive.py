"""The interactive pyvis drawing of a graph, with its cover beside it."""

from itertools import pairwise
from pathlib import Path
from typing import Any

import pyvis
from jinja2 import Environment, FileSystemLoader
from pyvis.edge import Edge
from pyvis.network import Network
from pyvis.node import Node

from codetect_app.assets.paths import ASSETS
from codetect_app.pictures import figures, palette
from codetect_app.pictures.lanes import Point
from codetect_app.pictures.scene import Arrow, Box, Scene
from codetect_app.pictures.svg import data_uri, motif_svg
from codetect_core.intake.ledger.books import UNBALANCED_ACCOUNT
from codetect_core.results.analysis import Analysis

LIBRARY_FOLDER = Path(pyvis.__file__).parent / "templates" / "lib" / "vis-9.1.2"
MOTIFS_NAMED = 6
_ASSETS = Environment(loader=FileSystemLoader(ASSETS), autoescape=True)


def drawing_html(analysis: Analysis, scene: Scene, library_url: str) -> str:
    """A click on a box is passed on to the page as `group:KEY` or `account:NAME`."""
    dataset, names = analysis.dataset, analysis.motifs["motif"].tolist()
    # Its `add_node` and `add_edge` search all the nodes so far, so the lists are filled directly.
    network = Network(directed=True, cdn_resources="remote")
    for i, box in enumerate(scene.boxes):
        hint, click = _action(box, dataset.is_ledger)
        title = f"{box.title}\n{box.label}\n{hint}"
        network.nodes.append(
            _image(i, figures.box(box), box.at, box.size, title=title, click=click)
        )
    for text, at in scene.headings:
        network.nodes.append(_image(text, figures.heading(text, at), at, (80, 16)))
    # Later edges are painted over earlier ones.
    for i, arrow in sorted(enumerate(scene.arrows), key=lambda own: own[1].marked):
        _add_arrow(network, i, arrow, _tooltip(arrow, scene, names))
    colours = palette.label_colours(dataset.database.label_codes[1])
    listing = analysis.motifs.iloc[[row.row for row in scene.cover]].to_dict("records")
    pictures = [
        data_uri(motif_svg(analysis.motif_list[row.row], colours, row.rare, named=False))
        for row in scene.cover
    ]
    network.path = "drawing.html"
    network.templateEnv = _Page(
        scene=scene,
        arrows=[
            {"ends": [arrow.source, arrow.target], "motifs": [row.row for row in arrow.motifs]}
            for arrow in scene.arrows
        ],
        cover=list(zip(scene.cover, listing, pictures, strict=True)),
        dataset=dataset,
        library_url=library_url,
        rare_colour=palette.RARE,
    )
    return network.generate_html()


class _Page:
    """Stands in for pyvis's template environment, to give our template values of our own."""

    def __init__(self, **values: Any) -> None:
        self.values = values

    def get_template(self, name: str) -> "_Page":
        self.template = _ASSETS.get_template(name)
        return self

    def render(self, nodes: Any, edges: Any, **_: Any) -> str:
        return self.template.render(nodes=nodes, edges=edges, **self.values)


def _action(box: Box, is_ledger: bool) -> tuple[str, str]:
    if box.group:
        return "Click to open this group", f"group:{box.group}"
    if is_ledger and box.name != UNBALANCED_ACCOUNT:
        return "Click for its activity", f"account:{box.name}"
    return "Click to light up its arrows", ""


def _image(key: int | str, svg: str, at: Point, size: Point, **options: Any) -> dict[str, Any]:
    image = data_uri(figures.document([svg], at, size))
    return Node(key, "image", "", image=image, x=at[0], y=at[1], **options).options


def _add_arrow(network: Network, number: int, arrow: Arrow, title: str) -> None:
    """An edge of vis-network has one curve, so an arrow is a chain of them through unseen nodes."""
    keys = [f"{number}.{i}" for i in range(len(arrow.route))]
    for key, (x, y) in zip(keys, arrow.route, strict=True):
        network.nodes.append(Node(key, "dot", "", x=x, y=y, size=0, opacity=0).options)
    for start, end in pairwise(keys):
        is_head = end == keys[-1]
        edge = Edge(start, end, arrow=number, title=title, colour=arrow.colour, width=arrow.width)
        edge.options |= {"marked": arrow.marked, "dashes": arrow.rare and not is_head and [7, 4]}
        edge.options |= {"arrows": "to", "smooth": False} if is_head else {}
        network.edges.append(edge.options)
    if arrow.tag:
        tag, key = figures.tag(arrow), f"{number}.tag"
        network.nodes.append(
            _image(key, tag, arrow.tag_at, arrow.tag_size, arrow=number, title=title)
        )


def _tooltip(arrow: Arrow, scene: Scene, names: list[str]) -> str:
    ends = f"{scene.boxes[arrow.source].title} → {scene.boxes[arrow.target].title}"
    motifs = ", ".join(names[row.row] + " (rare)" * row.rare for row in arrow.motifs[:MOTIFS_NAMED])
    rest = len(arrow.motifs) - MOTIFS_NAMED
    return f"{ends}\n{arrow.text}\nPart of motif {motifs}" + f" and {rest} more" * (rest > 0)
