// The marks of a picture whose dots have their pixel positions in `px` and `py`, and their radii in `radius`.

import { labels } from "./labels.js";
import { at, circle, inkOn, square } from "./marks.js";

const DIMMED = 0.18;
// From this radius a dot can hold a short name.
const LABELLED = 7;

export function paint(picture, look) {
  const { emphasis } = look;
  const inView = ({ px, py, radius }) => px > -radius && py > -radius && px < look.width + radius && py < look.height + radius;
  // What matters most is painted last, and named first.
  const ranked = picture.dots.filter(inView).reverse().map((dot) => ({ dot, rank: rank(dot, look) }));
  const dots = ranked.sort((a, b) => a.rank - b.rank).map(({ dot }) => dot);
  const named = dots.filter((dot) => isLit(dot, look) && !dot.spare && !inscription(dot, look)?.complete).reverse();
  const proposed = picture.hubOf ? [] : newLinks(picture, look);
  return [
    ...picture.outlines.map((hull) => outline(hull, look)),
    ...joined(picture.ties, (line) => tieStyle(line, look)),
    ...joined(picture.lines, (line) => lineStyle(line, look)),
    ...joined(proposed, ({ dashes }) => ({ stroke: look.theme.accent, width: 3, dashes })),
    ...dots.flatMap((dot) => (isLit(dot, look) ? [] : dotMarks(dot, look))),
    ...(emphasis.way ? way(picture, look) : []),
    ...dots.flatMap((dot) => (isLit(dot, look) ? dotMarks(dot, look) : [])),
    ...labels({ named, dots, lines: picture.lines, stressed: proposed, outlines: picture.outlines }, look),
  ];
}

export function dotRadius(dot, { radius, model, emphasis }) {
  if (dot.node === undefined) {
    const bare = model.isBridge(dot.parts[0]) ? 0.7 * radius : Math.max(1.2 * radius, 8);
    return bare + Math.min(Math.sqrt(dot.folded) * Math.min(0.3 * radius, 2), 4 * radius, 26);
  }
  if (dot.spare) return Math.max(0.45 * radius, 1.3);
  const plain = dot.split ? Math.max(1.1 * radius, 2.6) : radius * (radius < LABELLED ? 0.8 : 0.95);
  return emphasis.marked.has(dot.node) && emphasis.marked.size < 12 ? Math.max(plain, 4) : plain;
}

function isLit(dot, { emphasis, model }) {
  if (emphasis.marked.has(dot.node) && !dot.spare) return true;
  if (emphasis.way && dot.node !== undefined && !emphasis.passed.has(dot.node)) return false;
  return dot.parts.some((part) => emphasis.lit.has(part)) || emphasis.lit.size === model.members.length;
}

function isCutOff(dot, { emphasis, model }) {
  return (emphasis.tints.get(dot.node) ?? model.neutral) !== model.neutral;
}

function rank(dot, look) {
  const { model, emphasis } = look;
  const hubStanding = dot.folded > 4 ? 3 : 1 + dot.folded / 5;
  const standing = dot.split ? 2 + 1 / (2 + model.ranks.get(dot.node)) : dot.node === undefined ? hubStanding : 0;
  return 16 * isLit(dot, look) + 8 * emphasis.marked.has(dot.node) + 4 * (isCutOff(dot, look) || emphasis.spared?.has(dot.node) || 0) + standing;
}

function colourOf(part, { emphasis, model }) {
  return emphasis.lit.get(part) ?? (part === undefined ? model.neutral : model.colour(part));
}

/** One path for all lines of a style, the faintest first. */
function joined(lines, styleOf) {
  const paths = new Map();
  for (const line of lines) {
    const style = styleOf(line);
    const key = Object.values(style).join();
    if (!paths.has(key)) paths.set(key, { ...style, d: "" });
    paths.get(key).d += `M${at(line.from)}L${at(line.to)}`;
  }
  return [...paths.values()].sort((a, b) => a.alpha - b.alpha);
}

/** The links that are suggested, dashed, and those that are being tried. */
function newLinks(picture, { model, emphasis, added }) {
  const line = ([one, other], dashes) => {
    const shared = model.homes[one].find((part) => model.homes[other].includes(part));
    const [from, to] = [one, other].map((node) => picture.dotOf(node, shared ?? model.homes[node][0]));
    return { from, to, dashes };
  };
  return [...added.map((link) => line(link, [])), ...(emphasis.links ?? []).map((link) => line(link, [5, 6]))];
}

/** The hull, widened by a margin with round corners. */
function outline({ part, dots }, look) {
  const margin = (look.radius * 1.6 + 1).toFixed(1);
  const corners = dots.map((dot, index) => {
    const beside = (from, to) => {
      const angle = Math.atan2(to.py - from.py, to.px - from.px) + Math.PI / 2;
      return at({ px: dot.px + margin * Math.cos(angle), py: dot.py + margin * Math.sin(angle) });
    };
    const [previous, next] = [dots.at(index - 1), dots[(index + 1) % dots.length]];
    return `${index ? "L" : "M"}${beside(previous, dot)}A${margin} ${margin} 0 0 0 ${beside(dot, next)}`;
  });
  const pointedAt = look.hovered?.parts[0] === part && !look.hovered.split;
  const strength = look.emphasis.lit.has(part) ? (look.model.members[part].length > 12 ? 0.08 : 0.16) : 0.03;
  return { d: `${corners.join("")}Z`, fill: colourOf(part, look), alpha: pointedAt ? strength + 0.1 : strength };
}

function tieStyle({ to }, look) {
  const alpha = isLit(to, look) ? (look.radius < LABELLED ? 0.6 : 0.9) : DIMMED;
  // Thousands of dotted lines are slow to paint.
  if (look.model.huge) return { stroke: look.theme.text, width: 1, alpha: alpha / 3 };
  const [width, space] = [Math.max(1, look.radius / 6), Math.max(3, look.radius / 2.6)];
  return { stroke: look.theme.text, width, alpha, dashes: [0.5, space] };
}

function lineStyle({ from, to, part }, look) {
  const { lit, removed, way, part: chosen } = look.emphasis;
  const width = Math.max(1, look.radius / 4.2);
  if (removed !== undefined && (from.node === removed || to.node === removed)) {
    return { stroke: look.model.danger, width, alpha: 0.7, dashes: [2, 2 + width * 1.5] };
  }
  // The spokes of an opened hub would be a solid disc.
  const spokes = from.node === undefined && look.model.members[part].length;
  if (spokes > 20 && !to.split) return { stroke: colourOf(part, look), width: 1, alpha: Math.min(0.5, 3 / Math.sqrt(spokes)) };
  const alpha = lit.has(part) ? (way || spokes > 40 ? 0.55 : 0.95) : DIMMED;
  return { stroke: colourOf(part, look), width: part === chosen && !spokes ? width * 1.6 : width, alpha };
}

/** Sub-requests are bent, so that they do not read as links. In the hypertree they follow its lines. */
function way(picture, look) {
  return look.emphasis.way.crossings.flatMap(({ subnetwork: part, entry, exits }) => {
    const hub = picture.hubOf?.(part);
    const width = Math.max(2, look.radius / 4) / (exits.length > 12 ? 2 : 1);
    const bend = hub || look.model.isBridge(part) ? 0 : 0.2;
    const start = picture.dotOf(entry, part);
    const legs = exits.map((exit) => [hub ?? start, picture.dotOf(exit, part)]);
    return (hub ? [[start, hub], ...legs] : legs).flatMap(([from, to]) => arrow(from, to, bend, width, look.theme.text));
  });
}

function arrow(from, to, bend, width, colour) {
  const [across, down] = [to.px - from.px, to.py - from.py];
  const via = { px: from.px + across / 2 + bend * down, py: from.py + down / 2 - bend * across };
  const angle = Math.atan2(to.py - via.py, to.px - via.px);
  const back = (distance, side = 0) =>
    at({
      px: to.px - distance * Math.cos(angle) - side * Math.sin(angle),
      py: to.py - distance * Math.sin(angle) + side * Math.cos(angle),
    });
  const tip = to.radius + 1;
  const head = Math.min(3.4 * width + 1, Math.max(0, Math.hypot(across, down) - tip - from.radius));
  return [
    { d: `M${at(from)}Q${at(via)} ${back(tip + head * 0.8)}`, stroke: colour, width },
    { d: `M${back(tip)}L${back(tip + head, head / 2)}L${back(tip + head, -head / 2)}Z`, fill: colour },
  ];
}

/** What is written inside a dot, if anything, and whether that says all. */
function inscription(dot, { model, radius }) {
  if (dot.node !== undefined) return model.shortNames && radius >= LABELLED && !dot.spare ? { text: model.names[dot.node], complete: true } : null;
  const numbered = dot.parts.length === 1 && dot.radius >= LABELLED && !(dot.folded && model.isBridge(dot.parts[0]));
  return { text: numbered ? String(dot.parts[0] + 1) : "", complete: !dot.folded };
}

function dotMarks(dot, look) {
  const { model, theme, emphasis, hovered } = look;
  const [{ radius }, hub] = [dot, dot.node === undefined];
  const alpha = isLit(dot, look) ? 1 : 0.33;
  const removed = !hub && dot.node === emphasis.removed;
  const own = emphasis.tints.get(dot.node) ?? colourOf(dot.parts[0], look);
  const splitColour = emphasis.spared?.has(dot.node) ? theme.accent : theme.text;
  const colour = removed ? model.danger : dot.split && !isCutOff(dot, look) ? splitColour : own;
  const pointedAt = hovered && (hovered.split ? hovered.node === dot.node : hub && hovered.parts[0] === dot.parts[0]);
  const shape = hub ? square : circle;
  const [d, marks] = [shape(dot, radius), []];
  if (!dot.spare && (pointedAt || emphasis.marked.has(dot.node))) {
    marks.push({ d: shape(dot, radius + 3.5), stroke: removed ? colour : theme.text, width: 1.5, alpha: pointedAt ? 0.55 : 1 });
  }
  const solid = hub || dot.split || radius < 4.5;
  if (!solid || (alpha < 1 && !model.huge)) marks.push({ d, fill: theme.background });
  marks.push(solid ? { d, fill: colour, alpha } : { d, stroke: colour, width: Math.max(1.4, radius / 5.5), alpha });
  const text = inscription(dot, look)?.text;
  if (text) {
    const size = Math.min(radius * (text.length > 2 ? 0.92 : 1.2), 20);
    const fill = !solid || alpha < 1 ? theme.text : colour === theme.text ? theme.background : inkOn(colour);
    marks.push({ text, x: dot.px, y: dot.py, size, fill, alpha: alpha < 1 ? 0.5 : 1 });
  }
  return marks;
}
