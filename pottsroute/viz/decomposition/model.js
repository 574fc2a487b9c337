// The decomposition, and what a selection means in it.
// The hypertree's vertices are the node numbers, then the subnetworks, then the folds.

const SHORT_NAME = 3;
// With more nodes than this, painting takes too long for animation.
const HUGE = 1500;

export const counted = (amount, noun) => `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;

export class Model {
  constructor(scene) {
    Object.assign(this, scene);
    this.count = scene.names.length;
    this.huge = this.count > HUGE;
    this.shortNames = scene.names.every((name) => name.length <= SHORT_NAME);
    this.homes = scene.names.map(() => []);
    scene.members.forEach((nodes, part) => nodes.forEach((node) => this.homes[node].push(part)));
    this.ranks = new Map(scene.splitNodes.map(([node], rank) => [node, rank]));
    this.foldOf = new Map();
    scene.folds.forEach(({ parts, nodes }, fold) => {
      for (const vertex of [...nodes, ...parts.map((part) => this.count + part)]) this.foldOf.set(vertex, fold);
    });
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
    return shown.join(", ") + (nodes.length > most ? ` and ${(nodes.length - most).toLocaleString("en")} more` : "");
  }

  linkName([one, other]) {
    return `${this.names[one]} – ${this.names[other]}`;
  }

  requestName([sender, ...receivers]) {
    return `${this.names[sender]} → ${this.listing(receivers, 4)}`;
  }

  /** The node of this name, or else the first whose name starts with it or holds it, case and accents aside. */
  find(text) {
    const plain = (name) => name.normalize("NFD").replace(/\p{M}/gu, "").trim().toLowerCase();
    const [names, wanted] = [this.names.map(plain), plain(text)];
    const tests = [
      (_, node) => this.names[node] === text,
      (name) => name === wanted,
      (name) => name.startsWith(wanted),
      (name) => name.includes(wanted),
    ];
    return tests.map((test) => names.findIndex(test)).find((node) => node >= 0);
  }

  /** The pieces that are left without a split node or a bridge: the largest, in grey, and then the others. */
  piecesWithout(lost) {
    const beside = (vertex) =>
      vertex < this.count ? this.homes[vertex].map((part) => this.count + part) : this.members[vertex - this.count];
    const pieces = beside(lost).map((first) => {
      const reached = new Set([first]);
      for (const vertex of reached) for (const next of beside(vertex)) if (next !== lost) reached.add(next);
      const vertices = [...reached].sort((one, other) => one - other);
      const nodes = vertices.filter((vertex) => vertex < this.count);
      return { nodes, parts: vertices.slice(nodes.length).map((vertex) => vertex - this.count) };
    });
    pieces.sort((one, other) => other.nodes.length - one.nodes.length);
    const colour = (rank) => (rank ? this.palette[(rank - 1) % this.palette.length] : this.neutral);
    return pieces.map((piece, rank) => ({ ...piece, colour: colour(rank) }));
  }

  /**
   * How to draw a selection, which is null or { kind: "part" | "fold" | "node" | "request" | "remedy", number }.
   * `lit` maps each subnetwork that stands out to its colour, and `tints` each node that has a colour of its own.
   * The nodes `marked` get a ring and a name. The hypertree unfolds the vertices `needed`.
   */
  emphasis(selection, ways, added = []) {
    const own = (parts) => new Map(parts.map((part) => [part, this.colour(part)]));
    const plain = { lit: own([...this.members.keys()]), tints: new Map(), marked: new Set(), needed: [] };
    if (!selection) return { ...plain, marked: new Set(added.flat()) };
    const { kind, number } = selection;
    if (kind === "fold") return { ...plain, lit: own(this.folds[number].parts) };
    if (kind === "remedy") {
      const { links, removed, node } = this.remedies[number];
      const ends = links.flatMap((link) => link.slice(0, 2));
      return { ...plain, links, marked: new Set([...ends, node]), spared: new Set(removed) };
    }
    if (kind === "request") {
      const way = ways.find((request) => request.number === number);
      const parts = way.crossings.map(({ subnetwork }) => subnetwork);
      const passed = new Set([way.ends[0], ...way.crossings.flatMap(({ exits }) => exits)]);
      const needed = [...passed, ...parts.map((part) => this.count + part)];
      return { ...plain, lit: own(parts), marked: new Set(way.ends), needed, way, passed };
    }
    if (kind === "part" && !this.isBridge(number)) return { ...plain, lit: own([number]), part: number };
    if (kind === "node" && !this.isSplit(number)) {
      return { ...plain, lit: own(this.homes[number]), marked: new Set([number]), needed: [number] };
    }
    const lost = kind === "node" ? number : this.count + number;
    const pieces = this.piecesWithout(lost);
    const coloured = (key) => new Map(pieces.flatMap((piece) => piece[key].map((item) => [item, piece.colour])));
    const [lit, tints] = [coloured("parts"), coloured("nodes")];
    if (kind === "part") lit.set(number, this.danger);
    const marked = new Set(kind === "node" ? [number] : this.members[number]);
    const loss = kind === "node" ? { removed: number } : { part: number };
    return { lit, tints, marked, needed: [lost], pieces, ...loss };
  }
}
