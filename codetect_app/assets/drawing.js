// vis-network shows a string title as text and paints boxes as images, so neither can be markup.
const LARGEST_SCALE = 1.15;
const nodes = new vis.DataSet(nodeRows);
const edges = new vis.DataSet(edgeRows.map((row, id) => ({ ...row, id, ...look(row, true) })));
const canvas = document.getElementById("drawing"), reset = document.getElementById("fit");
const network = new vis.Network(canvas, { nodes, edges }, {
  physics: false,
  autoResize: false,
  layout: { improvedLayout: false },
  interaction: { hover: true, tooltipDelay: 100, dragNodes: false },
  nodes: { borderWidth: 0, chosen: false, shapeProperties: { useImageSize: true, interpolation: false } },
  edges: {
    chosen: false,
    arrows: { to: { scaleFactor: 0.3 } },
    smooth: { type: "cubicBezier", forceDirection: "horizontal", roundness: 0.5 },
  },
});

function look(edge, isOn) {
  return { color: { color: edge.colour, opacity: isOn ? 1 : 0.1 },
           background: { enabled: isOn && edge.marked && !edge.arrows, color: `${rareColour}30`, size: 9 } };
}

function light(isLit) {
  const lit = arrows.map(isLit || (() => true));
  const litBoxes = new Set(arrows.flatMap((arrow, i) => (lit[i] ? arrow.ends : [])));
  edges.update(edges.map((edge) => ({ id: edge.id, ...look(edge, lit[edge.arrow]) })));
  const isOn = (node) => lit[node.arrow] || litBoxes.has(node.id);
  const boxesAndTags = nodeRows.filter((node) => node.title);
  nodes.update(boxesAndTags.map((node) => ({ id: node.id, opacity: isOn(node) ? 1 : 0.2 })));
  document.body.dataset.lit = lit.filter(Boolean).length;
}

function choose(row) {
  const again = !row || row.classList.contains("chosen");
  document.querySelector(".chosen")?.classList.remove("chosen");
  if (!again) row.classList.add("chosen");
  light(again ? null : (arrow) => arrow.motifs.includes(Number(row.dataset.motif)));
}

// A frame cannot talk to the server, so it presses a hidden button of the page around it.
function tellPage(value) {
  const relay = parent.document.querySelector(".ct-relay");
  relay.dataset.click = value;
  relay.click();
}

for (const row of document.querySelectorAll("tbody")) {
  row.onclick = () => choose(row);
  row.onkeydown = (event) => event.key === "Enter" && choose(row);
}
network.on("click", ({ nodes: [nodeId], edges: [edgeId] }) => {
  const clicked = nodeId !== undefined ? nodes.get(nodeId) : edgeId !== undefined ? edges.get(edgeId) : {};
  if (clicked.click) return tellPage(clicked.click);
  choose(null);
  if (clicked.arrow !== undefined) {
    const row = document.querySelector(`[data-motif="${arrows[clicked.arrow].motifs[0]}"]`);
    choose(row);
    row.scrollIntoView({ block: "nearest" });
  } else if (clicked.title) light((arrow) => arrow.ends.includes(nodeId));
});
network.on("hoverNode", ({ node }) => (canvas.style.cursor = nodes.get(node).title ? "pointer" : ""));
network.on("blurNode", () => (canvas.style.cursor = ""));

// A plain wheel scrolls; only a pinch or Ctrl+wheel zooms.
canvas.addEventListener("wheel", (event) => event.ctrlKey || event.stopPropagation(), true);

// A tall drawing scrolls, and is not shrunk until it cannot be read.
function fit() {
  const room = canvas.parentElement;
  const byHeight = Math.max(0.85, (room.clientHeight - 2) / size.height);
  const scale = Math.min(LARGEST_SCALE, byHeight, (room.clientWidth - 16) / size.width);
  const height = `${Math.max(room.clientHeight - 1, Math.floor(size.height * scale))}px`;
  canvas.style.height = height;
  network.setOptions({ width: `${room.clientWidth}px`, height });
  network.moveTo({ position: { x: size.width / 2, y: size.height / 2 }, scale });
  reset.hidden = true;
}
reset.onclick = fit;
new ResizeObserver(fit).observe(canvas.parentElement);
for (const move of ["zoom", "dragEnd"]) network.on(move, () => (reset.hidden = false));

// The theme can change without a rerun, so follow the page around us.
function followTheme() {
  const { color, backgroundColor: paper } = getComputedStyle(parent.document.querySelector(".stApp"));
  document.body.style.cssText = `color:${color};background:${paper};--paper:${paper}`;
}
followTheme();
setInterval(followTheme, 500);
fit();
document.body.dataset.lit = arrows.length;
