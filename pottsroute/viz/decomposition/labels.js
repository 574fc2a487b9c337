// Names beside the dots, as many as there is room for. None covers a dot or another name.

import { at, inkOn, square, textWidth } from "./marks.js";
import { counted } from "./model.js";

const SIZE = 11.5;
const CELL = 3;
const MOST_LETTERS = 18;
const MOST_TRIED = 600;
const CROWD = 30;
// A panel gets one name for this many square pixels, so that the network still shows.
const AREA_OF_A_NAME = 4200;
// The first few names may stand this much farther off, at the end of a line.
const [MOST_LED, LEADS] = [10, [0, 12, 24, 40, 60]];
const SIDES = [[0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [-1, 1], [1, -1], [-1, -1]];
// What it costs to cover one cell.
const [LINE, TAKEN] = [1, 1000];

class Grid {
  constructor(width, height) {
    Object.assign(this, { width, height, columns: Math.ceil(width / CELL) + 1 });
    this.cells = new Uint16Array(this.columns * (Math.ceil(height / CELL) + 1));
  }

  *cellsOf({ x, y, across, down }) {
    const [left, right] = [Math.max(x - across, 0), Math.min(x + across, this.width)];
    for (let row = Math.round(Math.max(y - down, 0) / CELL); row <= Math.round(Math.min(y + down, this.height) / CELL); row++) {
      for (let column = Math.round(left / CELL); column <= Math.round(right / CELL); column++) yield row * this.columns + column;
    }
  }

  cover(box, cost) {
    for (const cell of this.cellsOf(box)) this.cells[cell] = Math.max(this.cells[cell], cost);
  }

  coverLine({ from, to }, cost) {
    const steps = Math.min(Math.hypot(to.px - from.px, to.py - from.py) / CELL, 2000);
    for (let step = 0; step < steps; step++) {
      const [x, y] = [from.px + ((to.px - from.px) * step) / steps, from.py + ((to.py - from.py) * step) / steps];
      const cell = Math.round(y / CELL) * this.columns + Math.round(x / CELL);
      if (x >= 0 && x <= this.width) this.cells[cell] = Math.max(this.cells[cell], cost);
    }
  }

  cost(box) {
    const { x, y, across, down } = box;
    if (x < across || y < down || x > this.width - across || y > this.height - down) return Infinity;
    let sum = 0;
    for (const cell of this.cellsOf(box)) sum += this.cells[cell];
    return sum;
  }

  /** The box beside a dot that covers least, with its cost. */
  beside({ px, py }, distance, across, down) {
    const boxes = SIDES.map(([right, below]) => {
      const reach = right && below ? 0.75 * distance + 1 : distance;
      const box = { x: px + right * (reach + across), y: py + below * (reach + down), across, down };
      return { ...box, cost: this.cost(box) };
    });
    return boxes.reduce((best, box) => (box.cost < best.cost ? box : best));
  }
}

function wording(dot, model) {
  if (dot.parts.length > 1 && dot.node === undefined) return counted(dot.parts.length, "bridge");
  if (dot.node === undefined && model.folds[dot.fold].nodes.length > 1) return `+${counted(dot.folded, "node")}`;
  const letters = [...model.names[dot.node ?? model.folds[dot.fold].nodes[0]]];
  return letters.length > MOST_LETTERS ? `${letters.slice(0, MOST_LETTERS - 1).join("")}…` : letters.join("");
}

/** Each larger subnetwork's number, at a free corner of its outline. */
function badges(outlines, grid, { model, emphasis }) {
  return outlines.slice(0, 60).flatMap(({ part, dots }) => {
    if (model.isBridge(part) || !emphasis.lit.has(part) || model.members.length === 1) return [];
    const corners = dots.some((dot) => !dot.split) ? dots.filter((dot) => !dot.split) : dots;
    const [px, py] = ["px", "py"].map((axis) => dots.reduce((sum, dot) => sum + dot[axis], 0) / dots.length);
    const middle = { x: px, y: py, across: 9, down: 9 };
    const boxes = [{ ...middle, cost: grid.cost(middle) }, ...corners.map((dot) => grid.beside(dot, dot.radius + 4, 9, 9))];
    const box = boxes.reduce((best, next) => (next.cost < best.cost ? next : best));
    if (box.cost >= TAKEN) return [];
    grid.cover(box, TAKEN);
    const fill = emphasis.lit.get(part);
    return [
      { d: square({ px: box.x, py: box.y }, 8.5), fill },
      { text: String(part + 1), x: box.x, y: box.y, size: SIZE, fill: inkOn(fill) },
    ];
  });
}

/** `named` are the dots that want a name, the most important first. Names keep clear of the `stressed` lines. */
export function labels({ named, dots, lines, stressed, outlines }, look) {
  const { model, theme, emphasis, width, height } = look;
  const grid = new Grid(width, height);
  if (!model.huge) for (const line of lines) grid.coverLine(line, LINE);
  for (const line of stressed) grid.coverLine(line, TAKEN);
  for (const { px, py, radius } of dots) grid.cover({ x: px, y: py, across: radius - 1, down: radius - 1 }, TAKEN);
  const marks = badges(outlines, grid, look);
  // In a crowd, only the first of a split node's replicas is named.
  const done = new Set();
  let led = 0;
  for (const dot of named.slice(0, MOST_TRIED)) {
    if (dots.length > CROWD && done.has(dot.node)) continue;
    const [text, chosen] = [wording(dot, model), emphasis.marked.has(dot.node) && emphasis.marked.size < 12];
    const minor = !dot.split && !chosen && !(dot.folded > 1);
    // Among dots this small, it is not clear whose name it is.
    if (minor && dot.radius < 2) continue;
    const [across, near] = [textWidth(text, SIZE, theme.font) / 2 + 1, dot.radius + (chosen ? 7 : 3.5)];
    const steps = chosen || (!minor && led++ < MOST_LED) ? LEADS : [0];
    const tried = steps.map((step) => ({ ...grid.beside(dot, near + step, across, SIZE / 2), step }));
    const box = tried.reduce((best, next) => (next.cost + 2 * next.step < best.cost + 2 * best.step ? next : best));
    if (box.cost >= (chosen ? Infinity : minor ? 10 : TAKEN)) continue;
    grid.cover({ ...box, across: across + 2 }, TAKEN);
    if (box.step) marks.push(leader(dot, box, grid, theme));
    const fill = minor || dot.folded ? theme.muted : theme.text;
    marks.push({ text, x: box.x, y: box.y, size: SIZE, fill, halo: theme.background });
    done.add(dot.node ?? dot);
    if (done.size > (width * height) / AREA_OF_A_NAME) break;
  }
  return marks;
}

/** A line from a dot to the nearest point of its name. */
function leader(dot, { x, y, across, down }, grid, theme) {
  const to = { px: Math.min(Math.max(dot.px, x - across), x + across), py: Math.min(Math.max(dot.py, y - down), y + down) };
  const share = dot.radius / Math.hypot(to.px - dot.px, to.py - dot.py);
  const from = { px: dot.px + share * (to.px - dot.px), py: dot.py + share * (to.py - dot.py) };
  grid.coverLine({ from, to }, TAKEN);
  return { d: `M${at(from)}L${at(to)}`, stroke: theme.text, width: 0.7, alpha: 0.8 };
}
