// Where each node is on the canvas, after fitting, zooming, panning and dragging.

import { clamp } from "./format.js";

// A spread-out picture has no shape to keep, so it may be stretched until it fills the canvas.
const SPREAD_STRETCH = 4;
const UPRIGHT_STRETCH = 1.6;
const CLOSEST_FRAMING = 8;

export class Camera {
  constructor(network) {
    this.network = network;
    [this.width, this.height, this.textScale] = [600, 400, 1];
    this.arrange(false);
  }

  /** Draw the nodes where the network has them, or spread out. */
  arrange(spread) {
    this.spread = spread;
    this.reset();
  }

  reset() {
    const { names, spread } = this.network;
    const layout = this.spread && spread ? { ...spread, stretch: SPREAD_STRETCH } : this.network;
    this.places = { x: [...layout.x], y: [...layout.y] };
    this.extent = layout.extent ?? [layout.x, layout.y].map((values) => values.reduce((a, b) => Math.max(a, b), 1e-6));
    this.spacing = layout.spacing ?? typicalSpacing(layout);
    this.stretch = layout.stretch;
    this.shortNames = names.every((name) => name.length <= 3);
    [this.zoom, this.shift, this.framed] = [1, [0, 0], null];
    this.project();
  }

  resize(width, height, textScale) {
    Object.assign(this, { width, height, textScale });
    if (this.framed) this.frame(this.framed);
    else this.project();
  }

  /** Zoom to these nodes, and keep them in view until the user zooms or pans. Null shows everything again. */
  frame(nodes) {
    [this.zoom, this.shift, this.framed] = [1, [0, 0], nodes];
    this.project();
    if (!nodes) return;
    const sides = [this.width, this.height];
    const ranges = [this.x, this.y].map((values) => {
      const sorted = nodes.map((node) => values[node]).sort((a, b) => a - b);
      return [sorted[0], sorted.at(-1)];
    });
    const fits = ranges.map(([low, high], axis) => (0.8 * sides[axis] - 30) / Math.max(high - low, 1));
    this.zoom = clamp(Math.min(...fits), 1, CLOSEST_FRAMING);
    this.shift = ranges.map(([low, high], axis) => (this.zoom * (sides[axis] - low - high)) / 2);
    this.project();
  }

  zoomAt(x, y, factor) {
    const zoom = clamp(this.zoom * factor, 0.5, 60);
    const offsets = [x - this.width / 2, y - this.height / 2];
    this.shift = offsets.map((offset, axis) => offset - ((offset - this.shift[axis]) * zoom) / this.zoom);
    [this.zoom, this.framed] = [zoom, null];
    this.project();
  }

  pan(dx, dy) {
    [this.shift, this.framed] = [[this.shift[0] + dx, this.shift[1] + dy], null];
    this.project();
  }

  drag(node, dx, dy) {
    this.places.x[node] += dx / this.scale[0];
    this.places.y[node] -= dy / this.scale[1];
    this.project();
  }

  project() {
    const { width, height, extent, textScale } = this;
    const margins = [Math.min(this.shortNames ? 38 : 56, 0.08 * width) * textScale, 26 * textScale];
    const fits = [width, height].map((side, axis) => Math.max(side - 2 * margins[axis], 20) / extent[axis]);
    // A wide drawing on an upright phone would leave its links too short for a finger.
    const upright = height > width && this.network.kind === "sketch" && !this.network.extent;
    const stretch = this.stretch * (upright ? UPRIGHT_STRETCH : 1);
    this.scale = fits.map((fit) => this.zoom * Math.min(fit, Math.min(...fits) * stretch));
    this.origin = [
      (width - extent[0] * this.scale[0]) / 2 + this.shift[0],
      (height + extent[1] * this.scale[1]) / 2 + this.shift[1],
    ];
    this.x = this.places.x.map((x) => this.origin[0] + x * this.scale[0]);
    this.y = this.places.y.map((y) => this.origin[1] - y * this.scale[1]);
    const room = this.spacing * Math.sqrt(this.scale[0] * this.scale[1]);
    this.radius = clamp(room * 0.27, 2.5, (this.shortNames ? 15 : 10) * textScale);
    // A node that has its name beside it needs less room, and leaves more to the ribbons.
    this.namesInside = this.shortNames && this.radius >= 7.5;
    this.dot = this.namesInside ? this.radius : Math.max(0.68 * this.radius, 2.5);
    // Where nodes crowd, they are dots under the ribbons, or they would hide the routes.
    this.crowded = this.radius < 5.5;
  }

  /** A point of the canvas in the units of the layout. */
  placeAt(x, y) {
    return [(x - this.origin[0]) / this.scale[0], (this.origin[1] - y) / this.scale[1]];
  }

  /** An arc as its tail, its direction and its length. */
  axis(arc) {
    const [tail, head] = [this.network.tails[arc], this.network.heads[arc]];
    const [dx, dy] = [this.x[head] - this.x[tail], this.y[head] - this.y[tail]];
    const length = Math.sqrt(dx * dx + dy * dy) || 1;
    return { x: this.x[tail], y: this.y[tail], ux: dx / length, uy: dy / length, length };
  }

  sees(x, y, margin = 20) {
    return x > -margin && y > -margin && x < this.width + margin && y < this.height + margin;
  }

  nodeAt(x, y, slack = 0) {
    let [best, reach] = [null, this.radius + 4 + slack];
    this.x.forEach((nodeX, node) => {
      const distance = Math.hypot(nodeX - x, this.y[node] - y);
      if (distance < reach) [best, reach] = [node, distance];
    });
    return best;
  }

  /** Of the two arcs of a link, the one on whose right-hand side the point lies. */
  arcAt(x, y, slack = 0) {
    let [best, reach] = [null, Math.max(this.radius, 7) + slack];
    this.network.tails.forEach((_, arc) => {
      const axis = this.axis(arc);
      const along = (x - axis.x) * axis.ux + (y - axis.y) * axis.uy;
      const distance = Math.abs((y - axis.y) * axis.ux - (x - axis.x) * axis.uy - 1);
      if (along > 0 && along < axis.length && distance < reach) [best, reach] = [arc, distance];
    });
    return best;
  }
}

/** The point `along` an axis and `aside` to its right. */
export function beside(axis, along, aside) {
  return [axis.x + axis.ux * along - axis.uy * aside, axis.y + axis.uy * along + axis.ux * aside];
}

/** The distance to the nearest other node that two thirds of the nodes have. */
function typicalSpacing({ x, y }) {
  const nearest = [];
  for (let node = 0; node < x.length; node += Math.ceil(x.length / 200)) {
    let least = 1;
    for (let other = 0; other < x.length; other++) {
      if (other !== node) least = Math.min(least, (x[node] - x[other]) ** 2 + (y[node] - y[other]) ** 2);
    }
    nearest.push(Math.sqrt(least));
  }
  return nearest.sort((a, b) => a - b)[Math.floor(nearest.length / 3)] ?? 1;
}
