// Measures drawings as the browser has laid them out. Nothing here knows how they were placed.
const rectangle = ({ x, y, width, height }, dx = 0, dy = 0) =>
  ({ left: x + dx, top: y + dy, right: x + dx + width, bottom: y + dy + height });
const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
// An arrow may touch the rim of the box that it ends on.
const isWithin = ({ x, y }, box) => box.left + 2 < x && x < box.right - 2 && box.top < y && y < box.bottom;
const steps = (length) => Array.from({ length: Math.ceil(length / 4) + 1 }, (_, i) => Math.min(1, 4 * i / length));

function insert(svg) {
  const stage = document.getElementById("stage");
  stage.innerHTML = svg;
  return stage.firstChild;
}

// Plates are boxes and tags. A text lies on its `plate`, and a tag on its `arrow`.
function faults(plates, texts, arrows) {
  const pairs = (all) => all.reduce((n, a, i) => n + all.slice(0, i).filter((b) => meet(a, b)).length, 0);
  const spills = ({ left, right, plate }) => plate && (left < plate.left || right > plate.right);
  const crossed = (points, i) => plates.filter((plate) => plate.arrow !== i && points.some((p) => isWithin(p, plate)));
  return {
    overlaps: pairs(plates) + pairs(texts) + texts.filter(spills).length,
    crossings: arrows.flatMap(crossed).length,
    arrows: arrows.length,
  };
}

function measureStill(svg) {
  const picture = insert(svg), plates = [], texts = [];
  const paths = [...picture.querySelectorAll(".arrow")];
  for (const element of picture.querySelectorAll("rect, text")) {
    const own = rectangle(element.getBBox()), number = element.closest("[data-arrow]")?.dataset.arrow;
    if (element.tagName === "rect") plates.push({ ...own, arrow: Number(number) });
    else texts.push({ ...own, plate: element.closest("g") && plates.at(-1) });
  }
  const arrows = [];
  for (const path of paths) {
    const length = path.getTotalLength();
    arrows[path.dataset.arrow] = steps(length).map((share) => path.getPointAtLength(share * length));
  }
  return faults(plates, texts, arrows);
}

async function measureInteractive(html) {
  const frame = document.querySelector("iframe");
  await new Promise((loaded) => Object.assign(frame, { onload: loaded, srcdoc: html }));
  const network = frame.contentWindow.eval("network");
  const images = Object.values(network.body.nodes).filter((node) => node.options.shape === "image");
  while (!images.every((node) => node.imageObj.width)) await new Promise((wake) => setTimeout(wake));
  network.redraw();
  const plates = [], texts = [], arrows = [];
  for (const { x, y, shape: { width, height }, options } of images) {
    const plate = { ...rectangle({ x, y, width, height }, -width / 2, -height / 2), arrow: options.arrow };
    plates.push(plate);
    const picture = insert(await (await fetch(options.image)).text()), view = picture.viewBox.baseVal;
    for (const text of picture.querySelectorAll("text")) {
      texts.push({ ...rectangle(text.getBBox(), plate.left - view.x, plate.top - view.y), plate });
    }
  }
  for (const { id, from, to, edgeType } of Object.values(network.body.edges)) {
    const length = Math.hypot(to.x - from.x, to.y - from.y) + 1;
    (arrows[network.body.data.edges.get(id).arrow] ??= []).push(...steps(length).map((share) => edgeType.getPoint(share)));
  }
  network.destroy();
  return faults(plates, texts, arrows);
}
