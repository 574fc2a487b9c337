// Two pens with the same strokes: one for the screen and PNG, one for SVG. Points are flat [x, y, x, y, ...] lists.

import { svgElement } from "../web/dom.js";

// The last layer painted on each canvas.
const layers = new WeakMap();

export class CanvasPen {
  constructor(canvas, width, height, density, theme) {
    const size = [Math.round(width * density), Math.round(height * density)];
    if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    Object.assign(this, { canvas, width, height, density, theme, context: canvas.getContext("2d") });
    this.context.setTransform(density, 0, 0, density, 0, 0);
  }

  /** Paper with what `paint` draws on it. It is painted again only when one of `inputs` is another than last time. */
  backdrop(inputs, paint) {
    const { canvas, context, width, height, density, theme } = this;
    const layer = layers.get(canvas) ?? { sheet: document.createElement("canvas"), inputs: [] };
    const now = [width, height, density, theme, ...inputs];
    if (now.some((input, place) => input !== layer.inputs[place])) {
      const pen = new CanvasPen(layer.sheet, width, height, density, theme);
      pen.polygon([-1, -1, width + 1, -1, width + 1, height + 1, -1, height + 1], theme.paper);
      paint(pen);
      layers.set(canvas, { ...layer, inputs: now });
    }
    context.globalAlpha = 1;
    context.drawImage(layer.sheet, 0, 0, canvas.width / density, canvas.height / density);
  }

  trace(points, opacity) {
    const { context } = this;
    context.globalAlpha = opacity;
    context.beginPath();
    for (let i = 0; i < points.length; i += 2) context.lineTo(points[i], points[i + 1]);
    return context;
  }

  polygon(points, colour, opacity = 1) {
    this.context.fillStyle = colour;
    this.trace(points, opacity).fill();
  }

  line(points, colour, width, opacity = 1) {
    this.context.strokeStyle = colour;
    this.context.lineWidth = width;
    this.context.lineJoin = "round";
    this.context.lineCap = capOf(width);
    this.trace(points, opacity).stroke();
  }

  disc(x, y, radius, colour, opacity = 1) {
    const context = this.trace([], opacity);
    context.fillStyle = colour;
    context.arc(x, y, radius, 0, 2 * Math.PI);
    context.fill();
  }

  /** A ring, or the part of it from one fraction of a turn to another, clockwise from the top. */
  ring(x, y, radius, colour, width, opacity = 1, from = 0, to = 1) {
    const context = this.trace([], opacity);
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.lineCap = "butt";
    context.arc(x, y, radius, (from - 0.25) * 2 * Math.PI, (to - 0.25) * 2 * Math.PI);
    context.stroke();
  }

  text(words, x, y, size, colour, { bold = false, halo = false, start = false, opacity = 1 } = {}) {
    const { context } = this;
    context.font = font(size, bold, this.theme);
    Object.assign(context, { textAlign: start ? "left" : "center", globalAlpha: 1, fillStyle: colour });
    if (halo) {
      Object.assign(context, { strokeStyle: this.theme.paper, lineWidth: size / 3, lineJoin: "round" });
      context.strokeText(words, x, y + 0.34 * size);
    }
    context.globalAlpha = opacity;
    context.fillText(words, x, y + 0.34 * size);
  }
}

export class SvgPen {
  constructor(width, height, theme) {
    this.theme = theme;
    this.svg = svgElement("svg", { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": theme.font });
    this.add("rect", { width, height, fill: theme.paper });
  }

  backdrop(_inputs, paint) {
    paint(this);
  }

  add(tag, attributes, ...children) {
    const rounded = Object.entries(attributes).map(([name, value]) => [name, short(value)]);
    this.svg.append(svgElement(tag, Object.fromEntries(rounded), ...children));
  }

  polygon(points, fill, opacity = 1) {
    this.add("polygon", { points, fill, opacity });
  }

  line(points, stroke, width, opacity = 1) {
    this.add("polyline", {
      points,
      stroke,
      "stroke-width": width,
      "stroke-linecap": capOf(width),
      fill: "none",
      opacity,
    });
  }

  disc(cx, cy, r, fill, opacity = 1) {
    this.add("circle", { cx, cy, r, fill, opacity });
  }

  ring(cx, cy, r, stroke, width, opacity = 1, from = 0, to = 1) {
    const around = 2 * Math.PI * r;
    const part = to - from < 1 && {
      "stroke-dasharray": [(to - from) * around, around],
      transform: `rotate(${short(360 * from - 90)} ${short([cx, cy])})`,
    };
    this.add("circle", { cx, cy, r, stroke, "stroke-width": width, fill: "none", opacity, ...part });
  }

  text(words, x, y, size, fill, { bold = false, halo = false, start = false, opacity = 1 } = {}) {
    const place = {
      x,
      y: y + 0.34 * size,
      "font-size": size,
      "font-weight": bold && "bold",
      "text-anchor": !start && "middle",
    };
    // XML cannot hold control characters.
    const text = words.replace(/\p{Cc}/gu, " ");
    // A copy underneath, since not every program that opens SVG knows paint-order.
    if (halo)
      this.add(
        "text",
        { ...place, stroke: this.theme.paper, "stroke-width": size / 3, "stroke-linejoin": "round" },
        text,
      );
    this.add("text", { ...place, fill, opacity }, text);
  }
}

/** Round ends are slow, and show only on wide lines. */
function capOf(width) {
  return width > 4 ? "round" : "butt";
}

let ruler;

export function textWidth(words, size, bold, theme) {
  ruler ??= document.createElement("canvas").getContext("2d");
  ruler.font = font(size, bold, theme);
  return ruler.measureText(words).width;
}

function font(size, bold, theme) {
  return `${bold ? 600 : 400} ${size.toFixed(1)}px ${theme.font}`;
}

function short(value) {
  if (Array.isArray(value)) return value.map(short).join(" ");
  return typeof value === "number" ? Number(value.toFixed(2)) : value;
}
