// A picture as a list of paths and words, which a canvas and an SVG file draw alike.
// A path is { d, fill, stroke, width, alpha, dashes }. Words are { text, x, y, size, fill, halo, alpha }, centred.

import { svgElement } from "../web/dom.js";

const gauge = document.createElement("canvas").getContext("2d");
const fontOf = (size, family) => `600 ${size}px ${family}`;
const HALO = 3;
// From the middle of a line of text down to its baseline, in font sizes.
const BASELINE = 0.34;

export const at = ({ px, py }) => `${px.toFixed(1)} ${py.toFixed(1)}`;

export function circle({ px, py }, radius) {
  const half = `a${radius.toFixed(1)} ${radius.toFixed(1)} 0 1 0`;
  const across = 2 * radius.toFixed(1);
  return `M${at({ px: px - radius, py })}${half} ${across} 0${half} ${-across} 0Z`;
}

export function square({ px, py }, radius) {
  const [round, side] = [(0.4 * radius).toFixed(1), (1.2 * radius).toFixed(1)];
  const turn = (x, y) => `a${round} ${round} 0 0 1 ${x * round} ${y * round}`;
  const start = at({ px: px - 0.6 * radius, py: py - radius });
  return `M${start}h${side}${turn(1, 1)}v${side}${turn(-1, 1)}h-${side}${turn(-1, -1)}v-${side}${turn(1, -1)}Z`;
}

export function textWidth(text, size, family) {
  gauge.font = fontOf(size, family);
  return gauge.measureText(text).width;
}

/** Black or white, whichever reads better on a "#rrggbb" colour. */
export function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((from) => (parseInt(colour.slice(from, from + 2), 16) / 255) ** 2.2);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.18 ? "#000" : "#fff";
}

export function drawOnCanvas(context, marks, family) {
  Object.assign(context, { lineCap: "round", lineJoin: "round", textAlign: "center" });
  for (const { d, text, x, y, size, fill, stroke, halo, width, alpha = 1, dashes = [] } of marks) {
    Object.assign(context, { globalAlpha: alpha, fillStyle: fill, strokeStyle: stroke ?? halo, lineWidth: width ?? HALO });
    context.setLineDash(dashes);
    if (d) {
      const path = new Path2D(d);
      if (fill) context.fill(path);
      if (stroke) context.stroke(path);
    } else {
      context.font = fontOf(size, family);
      if (halo) context.strokeText(text, x, y + BASELINE * size);
      context.fillText(text, x, y + BASELINE * size);
    }
  }
}

export function asSvg(marks, family, box) {
  const shapes = marks.flatMap(({ d, text, x, y, size, fill = "none", stroke, halo, width, alpha, dashes }) => {
    if (d) return svgElement("path", { d, fill, stroke, "stroke-width": width, opacity: alpha, "stroke-dasharray": dashes?.join(" ") });
    // XML cannot hold control characters.
    const words = text.replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ");
    const place = { x: x.toFixed(1), y: (y + BASELINE * size).toFixed(1), "font-size": size.toFixed(1), opacity: alpha };
    // The file may be opened without this font, and a wider one would make names collide.
    Object.assign(place, { textLength: textWidth(text, size, family).toFixed(1), lengthAdjust: "spacingAndGlyphs" });
    const behind = halo ? [svgElement("text", { ...place, fill: halo, stroke: halo, "stroke-width": HALO }, words)] : [];
    return [...behind, svgElement("text", { ...place, fill }, words)];
  });
  const style = { "font-family": family, "font-weight": 600, "text-anchor": "middle" };
  const panel = svgElement("svg", { ...box, ...style, "stroke-linecap": "round", "stroke-linejoin": "round" });
  for (const shape of shapes) panel.append(shape);
  return panel;
}
