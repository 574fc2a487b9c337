// The decomposition, and what a selection means in it.
// The hypertree's vertices are the node numbers, followed by the subnetworks.

const SHORT_NAME = 3;
// With more nodes than this, painting takes too long for animation.
const HUGE = 1500;

export class Model {
  constructor(scene) {
    Object.assign(this, scene);
    this.count = scene.names.length;
    this.huge = this.count > HUGE;
    this.shortNames = scene.names.every((name) => name.length <= SHORT_NAME);
    this.homes = scene.names.map(() => []);
    scene.members.forEach((nodes, part) => nodes.forEach((node) => this.homes[node].push(part)));
    this.splitNodes = [...this.homes.keys()].filter((node) => this.isSplit(node));
  }

  isSplit(node) {
    return this.homes[node].length > 1;
  }

  isBridge(part) {
    return this.members[part].length === 2;
  }

  colour(part) {
    return this.isBridge(part) ? this.neutral : this.palette[part % this.palette.length];
  }

  listing(nodes, most = 6) {
    const shown = nodes.slice(0, most).map((node) => this.names[node]);
    return shown.join(", ") + (nodes.length > most ? ` and ${nodes.length - most} more` : "");
  }

  /** Each vertex that the hypertree leads to from a node, with the one before it. Nearest first. */
  walk(start) {
    const before = new Map([[start, null]]);
    for (const vertex of before.keys()) {
      const beside =
        vertex < this.count ? this.homes[vertex].map((part) => this.count + part) : this.members[vertex - this.count];
      for (const next of beside) if (!before.has(next)) before.set(next, vertex);
    }
    return before;
  }

  /** The pieces that are left without a split node, the largest first. */
  piecesWithout(node) {
    const [pieces, pieceOf] = [[], new Map()];
    for (const [vertex, before] of this.walk(node)) {
      if (before === null) continue;
      if (before === node) pieces.push({ nodes: [], parts: [] });
      const piece = before === node ? pieces.at(-1) : pieceOf.get(before);
      pieceOf.set(vertex, piece);
      if (vertex < this.count) piece.nodes.push(vertex);
      else piece.parts.push(vertex - this.count);
    }
    for (const piece of pieces) piece.nodes.sort((one, other) => one - other);
    pieces.sort((one, other) => other.nodes.length - one.nodes.length);
    return pieces.map((piece, rank) => ({ ...piece, colour: this.palette[rank % this.palette.length] }));
  }

  /** The sub-requests that a request becomes, from the sender outward, and the receivers it cannot reach. */
  way(request) {
    const [sender, ...receivers] = this.requests[request];
    const [before, passed, crossings] = [this.walk(sender), new Set([sender]), new Map()];
    for (let vertex of receivers.filter((node) => before.has(node))) {
      for (; !passed.has(vertex); vertex = before.get(vertex)) passed.add(vertex);
    }
    for (const [vertex, previous] of before) {
      if (previous === null || !passed.has(vertex)) continue;
      if (vertex < this.count) crossings.get(previous).exits.push(vertex);
      else crossings.set(vertex, { part: vertex - this.count, entry: previous, exits: [] });
    }
    const lost = receivers.filter((node) => !before.has(node));
    return { ends: new Set(this.requests[request]), passed, lost, crossings: [...crossings.values()] };
  }

  /**
   * How to draw a selection, which is null or { kind: "part" | "node" | "request", number }.
   * `lit` maps each subnetwork that stands out to its colour.
   */
  emphasis(selection) {
    const own = (parts) => new Map(parts.map((part) => [part, this.colour(part)]));
    if (!selection) return { lit: own([...this.members.keys()]) };
    const { kind, number } = selection;
    if (kind === "part") return { lit: own([number]), part: number };
    if (kind === "request") {
      const way = this.way(number);
      return { lit: own(way.crossings.map(({ part }) => part)), way };
    }
    const pieces = this.piecesWithout(number);
    const lit = new Map(pieces.flatMap(({ parts, colour }) => parts.map((part) => [part, colour])));
    return { lit, removed: number, pieces };
  }
}
