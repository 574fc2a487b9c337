// One panel: a canvas that fits its picture, zooms and pans, and finds what the pointer is on.

import { element } from "../web/dom.js";
import { drawOnCanvas } from "./marks.js";
import { counted } from "./model.js";
import { dotRadius, paint } from "./paint.js";

const MOST_ZOOM = 200;

export class Panel {
  /** `owner` supplies `look()` and hears `hover(target)`, `pick(target)` and `enlarge(panel)`. */
  constructor(letter, title, owner, ...extras) {
    Object.assign(this, { letter, title, owner });
    this.canvas = element("canvas", { role: "img", "aria-label": title });
    this.tip = element("div", { class: "tip", hidden: true });
    const tool = (sign, label, onclick) =>
      element("button", { "aria-label": `${label}: ${title}`, title: label, onclick }, sign);
    this.enlarger = tool("⤢", "Enlarge", () => owner.enlarge(this));
    this.element = element(
      "figure",
      { class: "panel" },
      element(
        "figcaption",
        {},
        element("span", {}, element("b", {}, letter), title),
        extras,
        tool("−", "Zoom out", () => this.zoomBy(1 / 1.6)),
        tool("+", "Zoom in", () => this.zoomBy(1.6)),
        this.enlarger,
      ),
      element("div", { class: "sheet" }, this.canvas, this.tip),
    );
    this.listen();
    this.observer = new ResizeObserver(() => this.draw());
    this.observer.observe(this.canvas);
  }

  show(picture) {
    Object.assign(this, { picture, zoom: 1, pan: [0, 0] });
    this.canvas.classList.remove("zoomed");
  }

  draw() {
    const { canvas, picture } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    if (!picture || !width || !height) return;
    [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    const look = this.owner.look();
    // A dot need only be large if it holds a name.
    const radius = Math.min(this.project(width, height), look.model.shortNames ? 14 : 7);
    this.look = { ...look, width, height, radius };
    for (const dot of picture.dots) dot.radius = dotRadius(dot, this.look);
    this.marks = paint(picture, this.look);
    drawOnCanvas(context, this.marks, look.theme.font);
  }

  /** Gives every dot its pixel position, and returns the radius that suits them. */
  project(width, height) {
    // The hypertree keeps its frame when a hub opens.
    const { dots, extent = dots } = this.picture;
    const span = (axis) => {
      const values = extent.map((dot) => dot[axis]);
      const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
      return { middle: (low + high) / 2, size: high - low || 1e-9 };
    };
    const [x, y] = [span("x"), span("y")];
    const margin = Math.min(extent.length > 200 ? 36 : 60, 0.2 * Math.min(width, height));
    const fits = [(width - margin) / x.size, (height - margin) / y.size];
    // Some stretching fills the panel without hiding the network's shape.
    const stretch = extent.length > 80 ? 1.7 : 1.4;
    const [across, up] = fits.map((fit) => this.zoom * Math.min(fit, stretch * Math.min(...fits)));
    for (const dot of dots) {
      dot.px = width / 2 + (dot.x - x.middle) * across + this.pan[0];
      dot.py = height / 2 - (dot.y - y.middle) * up + this.pan[1];
    }
    if (this.measured !== dots) [this.measured, this.crowding] = [dots, crowding(dots)];
    const room = Math.sqrt(((x.size * across + margin) * (y.size * up + margin)) / dots.length);
    return Math.max(1.6, Math.min(0.39 * this.crowding * Math.sqrt(across * up), 0.155 * room));
  }

  /** Brings a node to the middle, if zooming has left it outside. */
  reveal(node) {
    const dot = this.picture.dots.find((each) => each.node === node);
    if (!dot || !this.look || this.zoom <= 1.01) return;
    const offsets = [dot.px - this.look.width / 2, dot.py - this.look.height / 2];
    if (Math.abs(offsets[0]) < 0.45 * this.look.width && Math.abs(offsets[1]) < 0.45 * this.look.height) return;
    this.pan = this.pan.map((pan, axis) => pan - offsets[axis]);
    this.draw();
  }

  /** Zooms around a point given from the panel's middle. */
  zoomBy(factor, around = [0, 0]) {
    const zoom = Math.min(Math.max(this.zoom * factor, 1), MOST_ZOOM);
    this.pan = this.pan.map((pan, axis) => (zoom > 1.01 ? around[axis] + ((pan - around[axis]) * zoom) / this.zoom : 0));
    this.zoom = zoom;
    this.canvas.classList.toggle("zoomed", zoom > 1.01);
    this.draw();
  }

  /** The dot under the pointer, or else the subnetwork of the line under it. */
  targetAt({ offsetX: x, offsetY: y, pointerType }) {
    const reach = pointerType === "touch" ? 14 : 6;
    let [best, least] = [null, reach];
    for (const dot of this.picture.dots) {
      const distance = Math.hypot(dot.px - x, dot.py - y) - dot.radius - (dot.split ? 2 : 0);
      if (distance < least && dot.parts.length) [best, least] = [dot, distance];
    }
    if (best) return best;
    least = reach + 3;
    for (const { from, to, part } of this.picture.lines) {
      const [across, down] = [to.px - from.px, to.py - from.py];
      const along = ((x - from.px) * across + (y - from.py) * down) / (across ** 2 + down ** 2);
      const share = Math.min(Math.max(along, 0), 1);
      const distance = Math.hypot(from.px + share * across - x, from.py + share * down - y);
      if (distance < least) [best, least] = [{ parts: from.node === undefined ? from.parts : [part] }, distance];
    }
    return best;
  }

  point(event) {
    const target = event && this.targetAt(event);
    this.canvas.classList.toggle("pointing", Boolean(target));
    this.tip.hidden = !target;
    if (target) {
      this.tip.textContent = describe(target, this.look.model);
      const left = Math.min(event.offsetX + 12, this.look.width - this.tip.offsetWidth - 4);
      Object.assign(this.tip.style, { left: `${left}px`, top: `${Math.max(event.offsetY - 30, 0)}px` });
    }
    this.owner.hover(target);
  }

  listen() {
    const { canvas } = this;
    const held = new Map();
    const fromMiddle = ({ offsetX, offsetY }) => [offsetX - this.look.width / 2, offsetY - this.look.height / 2];
    let travelled = 0;
    canvas.onpointerdown = (event) => {
      if (!held.size) travelled = 0;
      held.set(event.pointerId, fromMiddle(event));
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointerup = canvas.onpointercancel = (event) => held.delete(event.pointerId);
    canvas.onpointermove = (event) => {
      const [before, now] = [held.get(event.pointerId), fromMiddle(event)];
      if (!before) return this.point(event);
      held.set(event.pointerId, now);
      const other = [...held.values()].find((place) => place !== now);
      const distance = ([x, y], [otherX, otherY]) => Math.hypot(x - otherX, y - otherY);
      travelled += distance(before, now);
      if (other) return this.zoomBy(distance(now, other) / (distance(before, other) || 1), other);
      if (this.zoom <= 1.01) return;
      this.pan = this.pan.map((pan, axis) => pan + now[axis] - before[axis]);
      this.draw();
    };
    canvas.onpointerleave = () => this.point(null);
    canvas.onclick = (event) => travelled < 5 && this.owner.pick(this.targetAt(event));
    // The plain wheel belongs to the page. A pinch on a touchpad arrives with the Ctrl key.
    const zoom = (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomBy(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), fromMiddle(event));
    };
    canvas.addEventListener("wheel", zoom, { passive: false });
  }
}

/** The distance to the nearest other dot that four fifths of the dots have, when pulled apart. */
function crowding(all) {
  const dots = all.filter((dot) => !dot.spare).map((dot) => dot.apart ?? [dot.x, dot.y]);
  const nearest = dots
    .filter((_, index) => index % Math.ceil(dots.length / 200) === 0)
    .map((one) => dots.reduce((least, other) => (one === other ? least : Math.min(least, (one[0] - other[0]) ** 2 + (one[1] - other[1]) ** 2)), 1));
  return Math.sqrt(nearest.sort((a, b) => a - b)[Math.floor(nearest.length / 5)]);
}

function describe({ node, split, parts, folded }, model) {
  if (split) return `split node ${model.names[node]}`;
  const kind = model.isBridge(parts[0]) ? "bridge" : "subnetwork";
  const part = parts.length > 1 ? counted(parts.length, kind) : `${kind} ${parts[0] + 1}`;
  if (node !== undefined) return `${model.names[node]}, in ${part}`;
  return folded ? `${part}: click to show ${counted(folded, "node")}` : part;
}
