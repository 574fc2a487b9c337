// Where the nodes' names go: clear of the routes, of the nodes and of each other.

import { beside } from "./camera.js";
import { clamp, shortened } from "./format.js";
import { loadWidth } from "./paint_arcs.js";
import { nodeRadius } from "./paint_nodes.js";
import { textWidth } from "./pens.js";

const CELL = 3;
// What it costs to cover a cell. A link may be covered; anything from ROUTE up may not.
const [LINK, ROUTE, SOLID] = [1, 1000, 100_000];
// A name that has no clear place may lie under this many cells of a route.
const GRAZE = 5 * ROUTE;
// For each cell of a route, node or name that the line to a name crosses.
const CROSSING = 40;
const MOST_NAMES = 150;
// Up to this many senders and receivers are named wherever there is room, at the end of a line if need be.
const FEW_ROLES = 14;
const NEAR = [0, 4];
const FAR = [...NEAR, 14, 26, 40, 60, 85];
const DIRECTIONS = [3, 9, 0, 6, 2, 4, 8, 10, 1, 5, 7, 11].map((hour) => [
  Math.cos((hour * Math.PI) / 6),
  Math.sin((hour * Math.PI) / 6),
]);

const kept = new WeakMap();

/** The names that fit, senders and receivers first, and the space that they leave. Zooming in makes room for more. */
export function placedNames(sight, roles, theme) {
  const { movie, camera, state } = sight;
  const inputs = [movie, camera.x, theme, [...roles.keys(), state.inspected, ...state.heard].join()];
  if (!kept.get(camera)?.inputs.every((input, place) => input === inputs[place]))
    kept.set(camera, { inputs, ...place(sight, roles, theme) });
  return kept.get(camera);
}

function place(sight, roles, theme) {
  const { movie, camera, state } = sight;
  const size = 12 * camera.textScale;
  const space = takenSpace(sight, roles);
  const placed = [];
  if (camera.namesInside) return { size, space, placed };
  const first = [state.inspected, ...state.heard, ...roles.keys()].filter((node) => node != null);
  // The captions speak of these.
  const fought = movie.contested.slice(0, 2).flatMap((arc) => [movie.network.tails[arc], movie.network.heads[arc]]);
  const vital = new Set(roles.size <= FEW_ROLES ? first : [state.inspected, roles.root]);
  // On a network too dense to name in full, a few names say where one is.
  const room = Math.min(
    MOST_NAMES,
    (camera.width * camera.height) / clamp((40 * movie.nodeCount) / camera.zoom ** 2, 3_000, 22_000),
  );
  const hubs = [...movie.owned.keys()].sort((a, b) => movie.owned[b].length - movie.owned[a].length);
  for (const node of new Set([...first, ...fought, ...hubs])) {
    if (placed.length >= room && !vital.has(node)) break;
    if (!camera.sees(camera.x[node], camera.y[node], 0)) continue;
    const [words, bold] = [shortened(movie.network.names[node], vital.has(node) ? 28 : 18), roles.has(node)];
    const half = [textWidth(words, size, bold, theme) / 2 + 1, 0.5 * size];
    const centre = { x: camera.x[node], y: camera.y[node], radius: nodeRadius(camera, roles, node) };
    const best = cheapestPlace(space, centre, half, vital.has(node) ? FAR : NEAR);
    if (best.cost > GRAZE && !vital.has(node)) continue;
    space.fill(best.box, SOLID);
    const opacity = movie.idleNodes.has(node) ? 0.3 : bold ? 1 : 0.75;
    placed.push({ ...best, node, words, bold, opacity, onTop: vital.has(node) && best.cost < ROUTE });
  }
  return { size, space, placed };
}

function cheapestPlace(space, { x, y, radius }, [across, down], distances) {
  let best = { cost: Infinity };
  for (const distance of distances) {
    for (const [dx, dy] of DIRECTIONS) {
      const reach = radius + CELL + 1 + distance;
      const near = [x + dx * reach, y + dy * reach];
      const side = (part) => (Math.abs(part) < 0.1 ? 0 : Math.sign(part));
      const at = [near[0] + side(dx) * across, near[1] + dy * down];
      const box = [at[0] - across, at[1] - down, at[0] + across, at[1] + down];
      let cost = space.cost(box) + 2 * distance;
      for (let along = 2 * CELL; along < distance; along += CELL) {
        const [crossX, crossY] = [x + dx * (radius + along), y + dy * (radius + along)];
        if (space.cost([crossX, crossY, crossX, crossY]) >= ROUTE) cost += CROSSING;
      }
      const leader = distance > NEAR.at(-1) && [x + dx * radius, y + dy * radius, ...near];
      if (cost < best.cost) best = { cost, at, box, leader };
    }
  }
  return best;
}

/** The links, the routes that the film ends on, and the nodes. */
function takenSpace(sight, roles) {
  const { movie, camera } = sight;
  const space = new Space(camera.width, camera.height);
  for (let arc = 0; arc < movie.arcCount; arc++) {
    const [axis, width] = [camera.axis(arc), loadWidth(sight, arc, movie.totals?.[movie.last][arc] ?? 0)];
    if (!width && movie.reverse[arc] > arc) continue;
    for (let along = 0; along < Math.min(axis.length, 4 * camera.width); along += CELL) {
      for (let aside = 0; aside < width + CELL; aside += CELL)
        space.mark(...beside(axis, along, Math.min(aside, width + 1) * Math.sign(width)), width ? ROUTE : LINK);
    }
  }
  camera.x.forEach((x, node) => {
    const [y, radius] = [camera.y[node], 0.8 * nodeRadius(camera, roles, node)];
    space.fill([x - radius, y - radius, x + radius, y + radius], camera.crowded && !roles.has(node) ? 4 * LINK : SOLID);
  });
  return space;
}

/** The canvas as cells, each with the cost of covering it. Boxes are [left, top, right, bottom]. */
class Space {
  constructor(width, height) {
    [this.columns, this.rows] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
    this.cells = new Uint32Array(this.columns * this.rows);
  }

  cell(column, row) {
    return column >= 0 && row >= 0 && column < this.columns && row < this.rows ? row * this.columns + column : -1;
  }

  mark(x, y, cost) {
    const cell = this.cell(Math.floor(x / CELL), Math.floor(y / CELL));
    if (this.cells[cell] < cost) this.cells[cell] = cost;
  }

  each(box, visit) {
    const [left, top, right, bottom] = box.map((edge) => Math.floor(edge / CELL));
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) visit(this.cell(column, row));
    }
  }

  fill(box, cost) {
    this.each(box, (cell) => this.cells[cell] < cost && (this.cells[cell] = cost));
  }

  cost(box) {
    let sum = 0;
    this.each(box, (cell) => (sum += cell < 0 ? SOLID : this.cells[cell]));
    return sum;
  }

  /** No node or name is in the box, and no route unless it `mayTouch` one. */
  isFree(box, mayTouch) {
    return this.cost(box) < (mayTouch ? SOLID : GRAZE);
  }
}

export function paintNames(pen, { size, placed }, onTop) {
  for (const { words, at, leader, bold, opacity } of placed.filter((name) => name.onTop === onTop)) {
    if (leader) pen.line(leader, pen.theme.ink, 1, 0.85);
    pen.text(words, ...at, size, pen.theme.ink, { halo: true, bold, opacity });
  }
}
