// Saves the chart above these buttons: its traces as drawn, in the layout that the server sent.
const PNG_SCALE = 2; // 2560 by 1440, which stays sharp on a large screen
const TEXT_SIZE = 15;

function forSlide(trace) {
  const copy = structuredClone(trace);
  delete copy.selectedpoints; // or else a clicked dot would leave the others faded
  return { ...copy, textfont: { size: TEXT_SIZE } };
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".ct-downloads");
  const status = root.querySelector("[role=status]");
  root.onclick = async (event) => {
    const format = event.target.dataset.format;
    if (!format) return;
    status.textContent = "";
    try {
      const plot = root.closest("[data-testid=stVerticalBlock]").querySelector(".js-plotly-plot");
      const layout = JSON.parse(data.layout);
      await window.Plotly.downloadImage(
        { data: plot.data.map(forSlide), layout },
        {
          format,
          filename: data.name,
          width: layout.width,
          height: layout.height,
          scale: format === "png" ? PNG_SCALE : 1,
        },
      );
    } catch (error) {
      status.textContent = "The chart could not be saved. Wait until it shows, and try again.";
      console.error(error);
    }
  };
}
