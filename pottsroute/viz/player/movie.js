// A scene with its arrays unpacked.

import { Moment } from "./moment.js";
import { unpackFloats, unpackLists, unpackShares, unpackSheet } from "./unpack.js";

const READERS = {
  loads: unpackShares,
  neurons: unpackShares,
  escapes: unpackShares,
  messages: unpackShares,
  asleep: unpackShares,
  informed: unpackShares,
  totals: unpackFloats,
  prices: unpackFloats,
  routes: unpackLists,
};
// From this many requests on, colours no longer tell them apart, and the arcs show utilisation instead.
const MANY_REQUESTS = 60;

export async function loadMovie(scene) {
  const sheet = scene.sheet && unpackSheet(scene.sheet);
  const arrays = await Promise.all(
    Object.entries(READERS).map(async ([name, read]) => [name, await read(scene[name], scene.frames.length)]),
  );
  const sheets = sheet ? [await sheet] : [];
  return new Movie({ ...scene, ...Object.fromEntries(arrays), sheets });
}

class Movie {
  constructor(parts) {
    Object.assign(this, { events: [], contested: [], givers: [], focus: 0, rows: null }, parts);
    const { names, tails, heads, capacities } = this.network;
    this.nodeCount = names.length;
    this.arcCount = tails.length;
    this.last = Math.max(this.frames.length - 1, 0);
    this.capacities = capacities.map((capacity) => capacity ?? Infinity);
    this.requests = parts.requests.map(([sender, volume, ...receivers], number) => ({
      sender,
      receivers,
      volume,
      name: requestName(names, sender, receivers),
      colour: this.colours.requests[number % this.colours.requests.length],
    }));
    this.many = this.requests.length >= MANY_REQUESTS;
    this.hasVolumes = this.requests.some(({ volume }) => volume !== 1);
    // The volume of an average request, which takes the place of "one signal".
    this.grain = this.requests.reduce((sum, { volume }) => sum + volume, 0) / this.requests.length || 1;
    if (this.rows) this.destinations = this.findDestinations();
    // A neuron belongs to an arc's owner, which chooses among its neighbours.
    [this.owners, this.neighbours] = this.transposed ? [heads, tails] : [tails, heads];
    this.owned = names.map(() => []);
    this.owners.forEach((owner, arc) => this.owned[owner].push(arc));
    const numbers = new Map(tails.map((tail, arc) => [tail * this.nodeCount + heads[arc], arc]));
    this.reverse = tails.map((tail, arc) => numbers.get(heads[arc] * this.nodeCount + tail) ?? -1);
    this.closedArcs = [...this.capacities.keys()].filter((arc) => this.capacities[arc] === 0);
    this.idleArcs = new Set(this.idle);
    this.idleNodes = this.findIdleNodes();
    this.peak = this.totals ? this.findPeakLoad() : this.grain;
    // A capacity far above every load gets no lane: it would only make the ribbons thin.
    const roomiest = this.peak + 2 * this.grain;
    this.widestLane = this.capacities.reduce(
      (most, next) => (next <= roomiest ? Math.max(most, next) : most),
      this.peak,
    );
  }

  /** For each row of the frames: its node, how many requests share it, their volume, and the largest of them. */
  findDestinations() {
    const destinations = [];
    this.requests.forEach(({ receivers, volume }, request) => {
      const row = (destinations[this.rows[request]] ??= { node: receivers[0], count: 0, volume: 0, request });
      row.count += 1;
      row.volume += volume;
      if (volume > this.requests[row.request].volume) row.request = request;
    });
    return destinations;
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
    const [end, middle] = [this.last, this.last >> 1].map((frame) =>
      this.totals[frame].reduce((a, b) => Math.max(a, b), this.grain),
    );
    return this.many ? end : Math.min(Math.max(end, middle), 1.5 * end + this.grain);
  }

  rowOf(request) {
    return this.rows ? this.rows[request] : request;
  }

  /** Both directions of the arc's link are closed. */
  isCut(arc) {
    return this.capacities[arc] === 0 && !this.capacities[this.reverse[arc]];
  }

  /** The frame itself if it has neurons, or else the last one before it that has; -1 if there is none. */
  sweepAt(frame) {
    while (frame >= 0 && !this.frames[frame]?.neural) frame--;
    return frame;
  }

  arcsOwnedBy(node) {
    return this.owned[node];
  }

  /** The moment at a position, which may lie between two sweeps. */
  at(position) {
    if (this.moment?.position !== position) this.moment = new Moment(this, position);
    return this.moment;
  }

  /** The arcs of the request's route in the last frame. */
  routeOf(request) {
    const end = new Moment(this, this.last);
    return [...this.capacities.keys()].filter((arc) => end.load(request, arc) > 0.5);
  }
}

function requestName(names, sender, receivers) {
  const more = receivers.length > 4 ? ` and ${receivers.length - 4} more` : "";
  const shown = receivers.slice(0, 4).map((node) => names[node]);
  return `${names[sender]} → ${shown.join(", ")}${more}`;
}
