// Where each node is on the canvas, after fitting, zooming, panning and dragging.

import { clamp } from "./format.js";

export class Camera {
  constructor(network) {
    this.network = network;
    this.extent = [network.x, network.y].map((values) => values.reduce((a, b) => Math.max(a, b), 1e-6));
    this.shortNames = network.names.every((name) => name.length <= 3);
    this.spacing = typicalSpacing(network);
    [this.width, this.height, this.textScale] = [600, 400, 1];
    this.reset();
  }

  reset() {
    this.places = { x: [...this.network.x], y: [...this.network.y] };
    this.zoom = 1;
    this.shift = [0, 0];
    this.project();
  }

  resize(width, height, textScale) {
    Object.assign(this, { width, height, textScale });
    this.project();
  }

  zoomAt(x, y, factor) {
    const zoom = clamp(this.zoom * factor, 0.5, 60);
    const offsets = [x - this.width / 2, y - this.height / 2];
    this.shift = offsets.map((offset, axis) => offset - ((offset - this.shift[axis]) * zoom) / this.zoom);
    this.zoom = zoom;
    this.project();
  }

  pan(dx, dy) {
    this.shift = [this.shift[0] + dx, this.shift[1] + dy];
    this.project();
  }

  drag(node, dx, dy) {
    this.places.x[node] += dx / this.scale[0];
    this.places.y[node] -= dy / this.scale[1];
    this.project();
  }

  project() {
    const { width, height, extent, textScale } = this;
    const margins = [(this.shortNames ? 38 : 60) * textScale, (this.shortNames ? 32 : 36) * textScale];
    const fits = [width, height].map((side, axis) => Math.max(side - 2 * margins[axis], 20) / extent[axis]);
    this.scale = fits.map((fit) => this.zoom * Math.min(fit, Math.min(...fits) * this.network.stretch));
    this.x = this.places.x.map((x) => (x - extent[0] / 2) * this.scale[0] + width / 2 + this.shift[0]);
    this.y = this.places.y.map((y) => (extent[1] / 2 - y) * this.scale[1] + height / 2 + this.shift[1]);
    const room = this.spacing * Math.sqrt(this.scale[0] * this.scale[1]);
    this.radius = clamp(room * 0.27, 2.5, (this.shortNames ? 15 : 10) * textScale);
    // Where nodes crowd, they are dots under the ribbons, or they would hide the routes.
    this.crowded = this.radius < 4;
    this.labels = null;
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

  nodeAt(x, y) {
    let [best, reach] = [null, this.radius + 4];
    this.x.forEach((nodeX, node) => {
      const distance = Math.hypot(nodeX - x, this.y[node] - y);
      if (distance < reach) [best, reach] = [node, distance];
    });
    return best;
  }

  /** Of the two arcs of a link, the one on whose right-hand side the point lies. */
  arcAt(x, y) {
    let [best, reach] = [null, Math.max(this.radius, 7)];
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
  return nearest.sort((a, b) => a - b)[Math.floor(nearest.length / 3)];
}
