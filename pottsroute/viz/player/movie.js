// A scene with its arrays unpacked, and the state of the network at any position in it.

import { unpackShares, unpackSheet } from "./unpack.js";

export async function loadMovie(scene) {
  const [loads, neurons, escapes, prices] = await Promise.all(
    ["loads", "neurons", "escapes", "prices"].map((name) => unpackShares(scene[name], scene.frames.length)),
  );
  const sheets = scene.sheet ? [await unpackSheet(scene.sheet)] : [];
  return new Movie({ ...scene, loads, neurons, escapes, prices, sheets });
}

class Movie {
  constructor(parts) {
    Object.assign(this, parts);
    const { names, tails, heads, capacities } = this.network;
    this.nodeCount = names.length;
    this.arcCount = tails.length;
    this.last = Math.max(this.frames.length - 1, 0);
    this.capacities = capacities.map((capacity) => capacity ?? Infinity);
    // A neuron belongs to an arc's owner, which chooses among its neighbours.
    [this.owners, this.neighbours] = this.transposed ? [heads, tails] : [tails, heads];
    const numbers = new Map(tails.map((tail, arc) => [tail * this.nodeCount + heads[arc], arc]));
    this.reverse = tails.map((tail, arc) => numbers.get(heads[arc] * this.nodeCount + tail) ?? -1);
    this.idleArcs = new Set(this.idle);
    this.idleNodes = this.findIdleNodes();
    const peak = this.loads ? this.findPeakLoad() : 1;
    // A capacity far above every load gets no lane: it would only make the ribbons thin.
    this.widestLane = this.capacities.reduce((most, next) => (next <= peak + 2 ? Math.max(most, next) : most), peak);
  }

  findIdleNodes() {
    const { tails, heads } = this.network;
    const idle = new Set([...this.idleArcs].flatMap((arc) => [tails[arc], heads[arc]]));
    tails.forEach((tail, arc) => {
      if (!this.idleArcs.has(arc)) [tail, heads[arc]].forEach((node) => idle.delete(node));
    });
    return idle;
  }

  /** Judged from the end and the middle: the diffuse loads of the hot sweeps would make every ribbon thin. */
  findPeakLoad() {
    const peaks = [this.last, this.last >> 1].map((frame) => this.at(frame).totals.reduce((a, b) => Math.max(a, b), 1));
    return Math.ceil(Math.min(Math.max(...peaks), 1.5 * peaks[0] + 1) - 0.2);
  }

  /** The frame itself if it has neurons, or else the last one before it that has; -1 if there is none. */
  sweepAt(frame) {
    while (frame >= 0 && !this.frames[frame]?.neural) frame--;
    return frame;
  }

  arcsOwnedBy(node) {
    return this.owners.flatMap((owner, arc) => (owner === node ? [arc] : []));
  }

  /** The moment at a position, which may lie between two sweeps. */
  at(position) {
    const { arcCount, nodeCount, frames } = this;
    const index = Math.floor(position);
    const blending = frames[index]?.neural && frames[index + 1]?.neural;
    const share = blending ? position - index : 0;
    const reader = (arrays, frame, width) => {
      if (!arrays || frame < 0) return () => 0;
      const [now, next] = [arrays[frame], arrays[blending ? frame + 1 : frame]];
      const [stay, move] = [(1 - share) / 255, share / 255];
      return (row, column) => now[row * width + column] * stay + next[row * width + column] * move;
    };
    // The final routing is read from the last sweep, so that sweep's neurons stay in view beside it.
    const sweep = frames[index]?.phase === "final" && frames[index - 1]?.neural ? index - 1 : index;
    const load = reader(this.loads, index, arcCount);
    const heat = reader(this.prices, index, 0);
    const totals = new Float32Array(arcCount);
    for (let request = 0; this.loads && request < this.requests.length; request++) {
      for (let arc = 0; arc < arcCount; arc++) totals[arc] += load(request, arc);
    }
    return {
      index,
      frame: frames[index],
      totals,
      load,
      neuron: reader(this.neurons, sweep, arcCount),
      escape: reader(this.escapes, index, nodeCount),
      heat: (arc) => heat(0, arc),
      price: (arc) => heat(0, arc) ** 2 * (this.highestPrice ?? 0),
    };
  }

  /** For each node, how much of this request's signal leaves the network there by the escape. */
  escaping(moment, request) {
    const present = new Float32Array(this.nodeCount);
    if (!moment.frame?.neural) return present;
    const { sender, receivers } = this.requests[request];
    for (const source of this.transposed ? receivers : [sender]) present[source] = 1;
    for (let arc = 0; arc < this.arcCount; arc++) present[this.neighbours[arc]] += moment.load(request, arc);
    return present.map((share, node) => Math.min(share, 1) * moment.escape(request, node));
  }
}
