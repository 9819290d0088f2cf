// Measures drawings as the browser has laid them out. Nothing here knows how they were placed.
const rectangle = ({ x, y, width, height }, dx = 0, dy = 0) =>
  ({ left: x + dx, top: y + dy, right: x + dx + width, bottom: y + dy + height });
const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const steps = (length) => Array.from({ length: Math.ceil(length / 4) + 1 }, (_, i) => Math.min(1, 4 * i / length));

// An arrow may touch the rim of the box that it ends on.
function isWithin({ x, y }, { left, top, right, bottom, isRound }) {
  if (isRound) return Math.hypot(x - (left + right) / 2, y - (top + bottom) / 2) < (right - left) / 2;
  return left + 2 < x && x < right - 2 && top < y && y < bottom;
}

function insert(svg) {
  const stage = document.getElementById("stage");
  stage.innerHTML = svg;
  return stage.firstChild;
}

// Plates are cards, dots and tags. A text lies on its `plate` or on none, and a tag on its `arrow`.
function collect(picture, found = { plates: [], texts: [], arrows: [] }, dx = 0, dy = 0) {
  for (const part of picture.querySelectorAll("[data-box], [data-arrow]")) {
    const shape = part.querySelector("rect, circle"), path = part.querySelector(".arrow");
    const plate = shape && {
      ...rectangle(shape.getBBox(), dx, dy), isRound: shape.tagName === "circle", arrow: Number(part.dataset.arrow),
    };
    if (plate) found.plates.push(plate);
    for (const text of part.querySelectorAll("text")) found.texts.push({ ...rectangle(text.getBBox(), dx, dy), plate });
    if (path) {
      const length = path.getTotalLength();
      found.arrows[part.dataset.arrow] = steps(length).map((share) => path.getPointAtLength(share * length));
    }
  }
  return found;
}

function faults({ plates, texts, arrows }) {
  const pairs = (all) => all.reduce((n, a, i) => n + all.slice(0, i).filter((b) => meet(a, b)).length, 0);
  const strays = (text) => text.plate
    ? text.left < text.plate.left || text.right > text.plate.right
    : plates.some((plate) => meet(text, plate));
  const crossed = (points, i) => plates.filter((plate) => plate.arrow !== i && points.some((p) => isWithin(p, plate)));
  return {
    overlaps: pairs(plates) + pairs(texts) + texts.filter(strays).length,
    crossings: arrows.flatMap(crossed).length,
    arrows: arrows.length,
  };
}

const measureStill = (svg) => faults(collect(insert(svg)));

// Each box is taken from where it is on the screen to where that is among the arrows.
async function measureInteractive(html) {
  const frame = document.querySelector("iframe");
  await new Promise((loaded) => Object.assign(frame, { onload: loaded, srcdoc: html }));
  const network = frame.contentWindow.eval("network"), images = Object.values(network.body.nodes);
  while (!images.every((node) => node.imageObj.width)) await new Promise((wake) => setTimeout(wake));
  network.redraw();
  const camera = frame.contentDocument.getElementById("camera"), found = collect(camera);
  for (const node of images) {
    const { x, y } = DOMPoint.fromPoint(network.canvasToDOM(node)).matrixTransform(camera.getCTM().inverse());
    const picture = insert(await (await fetch(node.options.image)).text()), view = picture.viewBox.baseVal;
    collect(picture, found, x - node.shape.width / 2 - view.x, y - node.shape.height / 2 - view.y);
  }
  network.destroy();
  return faults(found);
}
