// vis-network shows a string title as text and paints labels on a canvas, so neither can be markup.
const nodes = new vis.DataSet(nodeRows.map(({ font, ...row }) => row));
const edges = new vis.DataSet(edgeRows.map(({ arrows, ...row }, id) => ({ ...row, id })));
const crowded = edgeRows.length > 60;
const canvas = document.getElementById("drawing");
const network = new vis.Network(canvas, { nodes, edges }, {
  physics: false,
  layout: { improvedLayout: false },
  interaction: { hover: true, tooltipDelay: 100, hoverConnectedEdges: false },
  nodes: { margin: 7, widthConstraint: compact ? false : { minimum: 150 } },
  edges: { arrows: { to: { enabled: true, scaleFactor: compact ? 0.45 : 0.8 } }, chosen: false },
});

function light(isLit) {
  const lit = edges.get({ filter: isLit || (() => true) });
  const litEdges = new Set(lit.map((edge) => edge.id));
  const litNodes = new Set(lit.flatMap((edge) => [edge.from, edge.to]));
  edges.update(edges.map((edge) => {
    const on = litEdges.has(edge.id), faint = crowded && !isLit && !edge.marked && !edge.dashes;
    return {
      id: edge.id,
      label: on && !faint && edge.text ? edge.text : " ",
      width: (compact ? 1.2 : 2.2) + (isLit && on) * 1.5 + edge.marked * 2 + Boolean(edge.dashes) * 0.8,
      color: { color: edge.colour, opacity: !on ? 0.08 : faint ? 0.6 : 1 },
      shadow: { enabled: on && edge.marked, color: rareColour, size: 14, x: 0, y: 0 },
    };
  }));
  nodes.update(nodes.map((node) => ({ id: node.id, opacity: !isLit || litNodes.has(node.id) ? 1 : 0.2 })));
  document.body.dataset.lit = lit.length;
}

function choose(row) {
  const again = !row || row.classList.contains("chosen");
  document.querySelector(".chosen")?.classList.remove("chosen");
  if (!again) row.classList.add("chosen");
  light(again ? null : (edge) => edge.motifs.includes(Number(row.dataset.motif)));
}

for (const row of document.querySelectorAll("tbody")) {
  row.onclick = () => choose(row);
  row.onkeydown = (event) => event.key === "Enter" && choose(row);
}
network.on("click", ({ nodes: [node], edges: [edge] }) => {
  choose(null);
  if (node !== undefined) return light((edge) => edge.from === node || edge.to === node);
  if (edge === undefined) return;
  const row = document.querySelector(`[data-motif="${edges.get(edge).motifs[0]}"]`);
  choose(row);
  row.scrollIntoView({ block: "nearest" });
});

// A plain wheel scrolls the page; only a pinch or Ctrl+wheel zooms.
canvas.addEventListener("wheel", (event) => event.ctrlKey || event.stopPropagation(), true);

function fit() {
  if (!nodeRows.length) return;
  const [[left, right], [top, bottom]] = ["x", "y"].map((axis) =>
    [Math.min, Math.max].map((pick) => pick(...nodeRows.map((node) => node[axis]))));
  const arcs = !compact && edgeRows.some((edge) => edge.smooth);
  const width = right - left + (compact ? 100 : 230), height = bottom - top + (arcs ? 190 : 85);
  network.moveTo({
    position: { x: (left + right) / 2, y: (top + bottom) / 2 + (compact ? 12 : 0) },
    scale: Math.min(1.2, canvas.clientWidth / width, canvas.clientHeight / height),
  });
}
document.getElementById("fit").onclick = fit;
network.on("resize", fit);

// The theme can change without a rerun, so follow the page around us.
let paper;
function followTheme() {
  const { color, backgroundColor } = getComputedStyle(parent.document.querySelector(".stApp"));
  if (paper === backgroundColor) return;
  paper = backgroundColor;
  document.body.style.cssText = `color:${color};background:${paper};--paper:${paper}`;
  const outlined = { color, size: 13, strokeWidth: 4, strokeColor: paper };
  network.setOptions({
    nodes: { font: compact ? { ...outlined, vadjust: -3 } : { color: "#14202B", size: 14 } },
    edges: { font: { ...outlined, strokeWidth: 6 } },
  });
}
followTheme();
setInterval(followTheme, 500);
light(null);
fit();
