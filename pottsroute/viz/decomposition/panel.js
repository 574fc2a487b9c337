// One panel: a canvas that fits its picture, zooms and pans, and finds what the pointer is on.

import { element } from "../web/dom.js";
import { dotRadius, paint } from "./paint.js";

const MOST_ZOOM = 200;

export class Panel {
  /** `owner` supplies `look()` and hears `hover(target)`, `pick(target)` and `enlarge(panel)`. */
  constructor(letter, title, owner) {
    this.owner = owner;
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
    // Dots are sized by the room around them, which the shorter lines tell.
    const lengths = picture.lines.map(({ from, to }) => Math.hypot(from.x - to.x, from.y - to.y));
    this.spacing = lengths.sort((a, b) => a - b)[Math.floor(lengths.length / 3)] || 1;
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
    const radius = Math.min(this.project(width, height), look.model.shortNames ? 14 : 8);
    this.look = { ...look, width, height, radius };
    paint(context, picture, this.look);
  }

  /** Gives every dot its pixel position, and returns the radius that suits them. */
  project(width, height) {
    const { dots } = this.picture;
    const span = (axis) => {
      const values = dots.map((dot) => dot[axis]);
      const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
      return { middle: (low + high) / 2, size: high - low || 1e-9 };
    };
    const [x, y] = [span("x"), span("y")];
    const margin = dots.length > 80 ? 28 : 60;
    const fits = [(width - margin) / x.size, (height - margin) / y.size];
    // Some stretching fills the panel without hiding the network's shape.
    const stretch = this.picture.stretch ?? (dots.length > 80 ? 1.7 : 1.35);
    const [across, up] = fits.map((fit) => this.zoom * Math.min(fit, stretch * Math.min(...fits)));
    for (const dot of dots) {
      dot.px = width / 2 + (dot.x - x.middle) * across + this.pan[0];
      dot.py = height / 2 - (dot.y - y.middle) * up + this.pan[1];
    }
    const room = Math.sqrt(((x.size * across + margin) * (y.size * up + margin)) / dots.length);
    return Math.max(1.6, Math.min(0.28 * this.spacing * Math.sqrt(across * up), 0.155 * room));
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
  targetAt({ offsetX: x, offsetY: y }) {
    let [best, least] = [null, 5];
    for (const dot of this.picture.dots) {
      const distance = Math.hypot(dot.px - x, dot.py - y) - dotRadius(dot, this.look);
      if (distance < least && dot.parts.length) [best, least] = [dot, distance];
    }
    if (best) return best;
    least = 9;
    for (const { from, to, part } of this.picture.lines) {
      const [across, down] = [to.px - from.px, to.py - from.py];
      const along = ((x - from.px) * across + (y - from.py) * down) / (across ** 2 + down ** 2);
      const share = Math.min(Math.max(along, 0), 1);
      const distance = Math.hypot(from.px + share * across - x, from.py + share * down - y);
      if (distance < least) [best, least] = [{ parts: [part] }, distance];
    }
    return best;
  }

  point(event) {
    const target = event && this.targetAt(event);
    this.canvas.classList.toggle("pointing", Boolean(target));
    this.tip.hidden = !target;
    if (target) {
      const { model } = this.look;
      const part = `${model.isBridge(target.parts[0]) ? "bridge" : "subnetwork"} ${target.parts[0] + 1}`;
      const name = model.names[target.node];
      this.tip.textContent = target.split ? `split node ${name}` : name === undefined ? part : `${name}, in ${part}`;
      const left = Math.min(event.offsetX + 12, this.look.width - this.tip.offsetWidth - 4);
      Object.assign(this.tip.style, { left: `${left}px`, top: `${Math.max(event.offsetY - 30, 0)}px` });
    }
    this.owner.hover(target);
  }

  listen() {
    const { canvas } = this;
    let travelled = 0;
    canvas.onpointerdown = (event) => {
      travelled = 0;
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (!event.buttons || this.zoom <= 1.01) return this.point(event);
      travelled += Math.hypot(event.movementX, event.movementY);
      this.pan = [this.pan[0] + event.movementX, this.pan[1] + event.movementY];
      this.draw();
    };
    canvas.onpointerleave = () => this.point(null);
    canvas.onclick = (event) => travelled < 5 && this.owner.pick(this.targetAt(event));
    // The plain wheel belongs to the page. A pinch on a touchpad arrives with the Ctrl key.
    const zoom = (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const around = [event.offsetX - this.look.width / 2, event.offsetY - this.look.height / 2];
      this.zoomBy(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), around);
    };
    canvas.addEventListener("wheel", zoom, { passive: false });
  }
}
