// The panels on show, as they are now, in an SVG or a PNG file.

import { element, svgElement } from "../web/dom.js";
import { asSvg, drawOnCanvas, textWidth } from "./marks.js";

const PNG_SCALE = 3;
const HEADING = 30;

/** Each panel's marks with its place in the file, and a heading above it. */
function sheets(stage, panels, theme) {
  const origin = stage.getBoundingClientRect();
  return panels.flatMap((panel) => {
    const { x, y, width, height } = panel.canvas.getBoundingClientRect();
    if (!width) return [];
    const box = { x: x - origin.x, y: y - origin.y, width, height };
    const text = `(${panel.letter}) ${panel.title}`;
    const heading = { text, x: 10 + textWidth(text, 14, theme.font) / 2, y: HEADING / 2, size: 14, fill: theme.text };
    return [
      { box: { ...box, y: box.y - HEADING, height: HEADING }, marks: [heading] },
      { box, marks: panel.marks },
    ];
  });
}

function save(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function saveSvg(stage, panels, theme) {
  const { clientWidth: width, clientHeight: height } = stage;
  const figure = svgElement(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}` },
    svgElement("rect", { width, height, fill: theme.background }),
    sheets(stage, panels, theme).map(({ box, marks }) => asSvg(marks, theme.font, box)),
  );
  save(new Blob([new XMLSerializer().serializeToString(figure)], { type: "image/svg+xml" }), "decomposition.svg");
}

export function savePng(stage, panels, theme) {
  const canvas = element("canvas", { width: stage.clientWidth * PNG_SCALE, height: stage.clientHeight * PNG_SCALE });
  const context = canvas.getContext("2d");
  context.fillStyle = theme.background;
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (const { box, marks } of sheets(stage, panels, theme)) {
    context.save();
    context.setTransform(PNG_SCALE, 0, 0, PNG_SCALE, box.x * PNG_SCALE, box.y * PNG_SCALE);
    context.clip(new Path2D(`M0 0H${box.width}V${box.height}H0Z`));
    drawOnCanvas(context, marks, theme.font);
    context.restore();
  }
  canvas.toBlob((blob) => save(blob, "decomposition.png"));
}
