// The figure, with its heading and legend, is saved by the browser. A PNG is painted from the SVG.
const PNG_SCALE = 3, LONGEST_PNG_SIDE = 8000;
const figureFile = new Blob([figure], { type: "image/svg+xml" });

function save(file, ending) {
  const link = document.createElement("a");
  link.download = `${scene.heading.split(", ")[0].replace(/[^\p{L}\p{N}]+/gu, "-")}.${ending}`;
  link.href = URL.createObjectURL(file);
  link.click();
}

document.getElementById("svg").onclick = () => save(figureFile, "svg");
document.getElementById("png").onclick = async () => {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(figureFile) });
  await image.decode();
  const scale = Math.min(PNG_SCALE, LONGEST_PNG_SIDE / Math.max(image.width, image.height));
  const paper = document.createElement("canvas");
  Object.assign(paper, { width: image.width * scale, height: image.height * scale });
  paper.getContext("2d").drawImage(image, 0, 0, paper.width, paper.height);
  paper.toBlob((file) => save(file, "png"));
};
