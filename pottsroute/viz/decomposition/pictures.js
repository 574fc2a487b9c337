// The three panels as dots and lines. A dot with no node is a subnetwork of the hypertree.
// `dotOf(node, part)` is the dot that stands for a node within a subnetwork.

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
    (parts.length ? parts.map((part) => [part]) : [[]]).map((own) => nodeDot(model, node, model.places[node], own)),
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
        return Object.assign(dotOf(node, part), { x: x + amount * (farX - x), y: y + amount * (farY - y) });
      });
      outlines[part] = { part, dots: hull(moved) };
    });
  }
  pull(1);
  return { dots, dotOf, lines: linkLines(model, dotOf), ties, outlines, pull };
}

export function hypertreePicture(model) {
  const dots = model.treePlaces.map(([x, y], vertex) =>
    vertex < model.count ? nodeDot(model, vertex, [x, y]) : { x, y, parts: [vertex - model.count] },
  );
  const hubOf = (part) => dots[model.count + part];
  const lines = model.members.flatMap((nodes, part) =>
    nodes.map((node) => ({ from: hubOf(part), to: dots[node], part })),
  );
  return { dots, dotOf: (node) => dots[node], hubOf, lines, ties: [], outlines: [], stretch: 2 };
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
