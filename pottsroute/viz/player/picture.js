// The current frame as a file: black on white whatever the theme, with its requests and caption.

import { element } from "../web/dom.js";
import { shortened, withVolume } from "./format.js";
import { paint } from "./paint.js";
import { CanvasPen, SvgPen } from "./pens.js";
import { frameWords } from "./transport.js";
import { requestsInView, ribbonsOf } from "./views.js";

const PRINT = { ink: "#111111", paper: "#ffffff", font: "Helvetica, Arial, sans-serif" };
const PNG_WIDTH = 3000;
const FOOTER = 52;
const MEANINGS = {
  neurons: "Arc width: neuron probability.",
  loads: "Arc width: load.",
  utilisation: "Arc width: load. Colour: utilisation, from grey (empty) by blue to purple (full).",
  messages: "Arrows: changed distances that neighbours report.",
};

export async function savePicture(player, format) {
  const sight = player.sight();
  sight.state = { ...sight.state, hover: null, arc: null };
  const [width, height] = [Math.round(sight.camera.width), Math.round(sight.camera.height) + FOOTER];
  const canvas = element("canvas");
  const pen =
    format === "svg"
      ? new SvgPen(width, height, PRINT)
      : new CanvasPen(canvas, width, height, PNG_WIDTH / width, PRINT);
  paint(pen, sight);
  paintFooter(pen, sight, width, height - FOOTER);
  const file = await (format === "svg"
    ? new Blob([new XMLSerializer().serializeToString(pen.svg)], { type: "image/svg+xml" })
    : new Promise((resolve) => canvas.toBlob(resolve)));
  const href = URL.createObjectURL(file);
  element("a", { href, download: `pottsroute-frame-${sight.moment.index + 1}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function paintFooter(pen, sight, width, top) {
  const { movie, moment } = sight;
  pen.polygon([0, top, width, top, width, top + FOOTER, 0, top + FOOTER], PRINT.paper);
  const requests = sight.state.picked ? [] : requestsInView(sight);
  let x = 20;
  for (const [place, request] of requests.entries()) {
    const words = withVolume(movie, request);
    const end = x + 34 + 7.5 * words.length;
    if (end > width - 90) {
      pen.text(`and ${requests.length - place} more`, x, top + 14, 13, PRINT.ink, { start: true });
      break;
    }
    pen.disc(x + 5, top + 14, 5, request.colour);
    pen.text(words, x + 15, top + 14, 13, PRINT.ink, { start: true });
    x = end;
  }
  if (!moment.frame) return;
  const words = `${MEANINGS[ribbonsOf(sight)] ?? ""} ${frameWords(movie, moment.index).join(": ")}`;
  pen.text(shortened(words, Math.floor((width - 40) / 6.2)), 20, top + 36, 13, PRINT.ink, { start: true });
}
