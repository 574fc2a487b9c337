// The three panels as dots and lines. A dot with no node is a hub of the hypertree, which may hold `folded` nodes.
// `dotOf(node, part)` is the dot that stands for a node within a subnetwork.

const FEW_BRIDGES = 5;

function nodeDot(model, node, [x, y], parts = model.homes[node]) {
  return { x, y, node, parts, split: model.isSplit(node) };
}

function linkLines(model, dotOf) {
  return model.links.map(([one, other, part]) => ({ from: dotOf(one, part), to: dotOf(other, part), part }));
}

export function wholePicture(model) {
  const dots = model.places.map((place, node) => nodeDot(model, node, place));
  const dotOf = (node) => dots[node];
  return { dots, dotOf, lines: linkLines(model, dotOf), ties: [], outlines: [] };
}

/** `pull(amount)` moves the subnetworks from whole (0) to apart (1). */
export function explodedPicture(model) {
  const replicas = model.homes.map((parts, node) =>
    (parts.length ? parts.map((part) => [part]) : [[]]).map((own, rank) => ({
      ...nodeDot(model, node, model.places[node], own),
      // Of many bridges' replicas, all but one a node are drawn small.
      spare: rank > 0 && model.isBridge(own[0]) && model.bridges.length > FEW_BRIDGES,
    })),
  );
  const byPart = replicas.map((own) => new Map(own.map((dot) => [dot.parts[0], dot])));
  const dotOf = (node, part) => byPart[node].get(part);
  const dots = replicas.flat();
  const ties = replicas.flatMap(([first, ...others]) => others.map((other) => ({ from: first, to: other })));
  const outlines = [];
  function pull(amount) {
    model.members.forEach((nodes, part) => {
      const moved = nodes.map((node, member) => {
        const [[x, y], [farX, farY]] = [model.places[node], model.apart[part][member]];
        return Object.assign(dotOf(node, part), { x: x + amount * (farX - x), y: y + amount * (farY - y), apart: [farX, farY] });
      });
      if (nodes.length > 2 || model.bridges.length <= FEW_BRIDGES) outlines[part] = { part, dots: hull(moved) };
    });
  }
  pull(1);
  return { dots, dotOf, lines: linkLines(model, dotOf), ties, outlines, pull };
}

/** `unfold(open, needed)` shows the nodes of the folds that are open, and the vertices that are needed. */
export function hypertreePicture(model) {
  const { count, treePlaces, folds } = model;
  const vertices = treePlaces.map(([x, y], vertex) => {
    if (vertex < count) return nodeDot(model, vertex, [x, y]);
    const fold = model.foldOf.get(vertex) ?? vertex - count - model.members.length;
    return { x, y, fold, parts: model.foldOf.has(vertex) ? [vertex - count] : folds[fold].parts };
  });
  const picture = { ties: [], outlines: [], extent: vertices };
  picture.unfold = (open, needed) => {
    const wanted = new Set(needed);
    const ofBridges = (fold) => fold !== undefined && model.isBridge(folds[fold].parts[0]);
    // Bridges unfold together, where a larger subnetwork can show a single node.
    const opened = new Set([...open, ...needed.map((vertex) => model.foldOf.get(vertex)).filter(ofBridges)]);
    const standIn = (vertex) => {
      const fold = model.foldOf.get(vertex);
      const shown = fold === undefined || opened.has(fold) || (vertex < count && wanted.has(vertex));
      return vertices[shown ? vertex : count + model.members.length + fold];
    };
    for (const vertex of vertices) vertex.folded = 0;
    const dots = new Set(model.names.map((_, node) => standIn(node)));
    model.names.forEach((_, node) => standIn(node) !== vertices[node] && standIn(node).folded++);
    const lines = new Map();
    model.members.forEach((nodes, part) => {
      const hub = standIn(count + part);
      dots.add(hub);
      for (const to of nodes.map(standIn)) if (to !== hub) lines.set(`${hub.parts[0]} ${to.node}`, { from: hub, to, part });
    });
    Object.assign(picture, { dots: [...dots], lines: [...lines.values()], dotOf: standIn });
    picture.hubOf = (part) => standIn(count + part);
  };
  picture.unfold([], []);
  return picture;
}

/** The convex hull, by Andrew's monotone chain. */
function hull(dots) {
  const turn = (a, b, c) => (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  const half = (ordered) => {
    const chain = [];
    for (const dot of ordered) {
      while (chain.length > 1 && turn(chain.at(-2), chain.at(-1), dot) <= 0) chain.pop();
      chain.push(dot);
    }
    return chain.slice(0, -1);
  };
  dots.sort((a, b) => a.x - b.x || a.y - b.y);
  return [...half(dots), ...half([...dots].reverse())];
}
