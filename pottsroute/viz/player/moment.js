// The state of the network at one position in a movie. Between two sweeps, values are blended.

// A share of a signal that is too small to follow further.
const TRACE = 0.001;
const MOST_PASSES = 200;

export class Moment {
  constructor(movie, position) {
    const { arcCount, nodeCount, frames } = movie;
    const index = Math.floor(position);
    const blending = frames[index]?.neural && frames[index + 1]?.neural;
    const share = blending ? position - index : 0;
    const reader = (arrays, frame, width, scale = 1 / 255) => {
      if (!arrays || frame < 0) return () => 0;
      const [now, next] = [arrays[frame], arrays[blending ? frame + 1 : frame]];
      const [stay, move] = [(1 - share) * scale, share * scale];
      if (!width) return (column) => now[column] * stay + next[column] * move;
      return (row, column) => now[row * width + column] * stay + next[row * width + column] * move;
    };
    const byRequest = (read) => (movie.rows ? (request, column) => read(movie.rows[request], column) : read);
    // The final routing is read from the last sweep, so that sweep's neurons stay in view beside it.
    const sweep = frames[index]?.phase === "final" && frames[index - 1]?.neural ? index - 1 : index;
    const total = reader(movie.totals, index, 0, 1);
    Object.assign(this, { movie, position, index, frame: frames[index], flows: new Map() });
    this.totals = Float32Array.from(movie.capacities, (_, arc) => total(arc));
    this.rowLoad = reader(movie.loads, index, arcCount);
    /** The share of the request's volume that is on the arc. */
    this.load = movie.rows ? (request, arc) => this.flowOf(request)[arc] : this.rowLoad;
    this.neuron = byRequest(reader(movie.neurons, sweep, arcCount));
    this.escape = byRequest(reader(movie.escapes, index, nodeCount));
    this.price = reader(movie.prices, index, 0, 1);
    // The square root keeps low prices visible beside one that has run high.
    this.heat = (arc) => (movie.prices ? Math.sqrt(Math.min(this.price(arc) / movie.highPrice, 1)) : 0);
    this.message = reader(movie.messages, index, 0);
    this.asleep = (node) => Boolean(movie.asleep?.[index][node]);
    this.informed = (node) => Boolean(movie.informed?.[index][node]);
  }

  /** The frames hold a destination's traffic as one. This is one request's part of it. */
  flowOf(request) {
    if (!this.flows.has(request)) {
      const flow = new Float32Array(this.movie.arcCount);
      if (this.frame.phase === "final") for (const arc of this.movie.routes[request]) flow[arc] = 1;
      else this.passOn(request, flow);
      this.flows.set(request, flow);
    }
    return this.flows.get(request);
  }

  /** From the sender on, each node splits what it gets as its neuron does, or else as its traffic is split. */
  passOn(request, flow) {
    const { requests, owned, network, nodeCount } = this.movie;
    const [{ sender, receivers }, row] = [requests[request], this.movie.rowOf(request)];
    const weight = this.frame.neural ? (arc) => this.neuron(request, arc) : (arc) => this.rowLoad(row, arc);
    const waiting = new Float32Array(nodeCount);
    waiting[sender] = 1;
    for (let pass = 0, moved = true; moved && pass < MOST_PASSES; pass++) {
      moved = false;
      waiting.forEach((share, node) => {
        if (share < TRACE || node === receivers[0]) return;
        const sum = owned[node].reduce((all, arc) => all + weight(arc), this.escape(request, node)) || 1;
        [waiting[node], moved] = [0, true];
        for (const arc of owned[node]) {
          const passed = (share * weight(arc)) / sum;
          flow[arc] = Math.min(flow[arc] + passed, 1);
          waiting[network.heads[arc]] += passed;
        }
      });
    }
  }

  /** For each node, how much of this request's signal leaves the network there by the escape. */
  escaping(request) {
    const { nodeCount, requests, transposed, neighbours } = this.movie;
    const present = new Float32Array(nodeCount);
    if (!present.some((_, node) => this.escape(request, node) > 0.03)) return present;
    const { sender, receivers } = requests[request];
    for (const source of transposed ? receivers : [sender]) present[source] = 1;
    neighbours.forEach((node, arc) => (present[node] += this.load(request, arc)));
    return present.map((share, node) => Math.min(share, 1) * this.escape(request, node));
  }

  /** Undecided neurons leave a trace of load everywhere, which is not worth an alarm. */
  overloaded(arc) {
    const capacity = this.movie.capacities[arc];
    const trace = this.movie.many && capacity > 0 ? 0.01 * capacity : 0.05 * Math.min(this.movie.grain, capacity || 1);
    return this.totals[arc] > capacity + (this.frame?.neural ? trace : 1e-6 * capacity);
  }

  /** The other requests leave next to no room for this one. */
  fullFor(request, arc) {
    const [{ volume }, capacity] = [this.movie.requests[request], this.movie.capacities[arc]];
    return capacity > 0 && this.totals[arc] - volume * this.load(request, arc) > capacity - 0.1 * volume;
  }

  /** Who has a volume on the arc, largest first: requests, or destinations where the frame knows no more. */
  usersOf(arc) {
    if (this.users?.arc === arc) return this.users.list;
    const { requests, routes, destinations } = this.movie;
    const list = [];
    if (destinations && this.frame.phase !== "final") {
      destinations.forEach(({ request, volume }, row) => {
        const share = this.rowLoad(row, arc);
        if (share > 0) list.push({ request, volume: volume * share, destination: true });
      });
    } else {
      requests.forEach(({ volume }, request) => {
        const share = routes ? Number(routes[request].includes(arc)) : this.load(request, arc);
        if (share >= 0.05) list.push({ request, volume: volume * share, destination: false });
      });
    }
    this.users = { arc, list: list.sort((a, b) => b.volume - a.volume) };
    return list;
  }
}
