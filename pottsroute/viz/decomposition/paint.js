// Paint a picture whose dots have their pixel positions in `px` and `py`.

const DIMMED = 0.16;
// From this radius a dot can hold a short name.
const LABELLED = 7;

export function paint(context, picture, look) {
  context.lineCap = context.lineJoin = "round";
  for (const outline of picture.outlines) {
    if (!look.model.huge || outline.dots.length > 2) paintOutline(context, outline, look);
  }
  for (const tie of picture.ties) paintTie(context, tie, look);
  for (const line of picture.lines) paintLine(context, line, look);
  if (look.emphasis.way) paintWay(context, picture, look);
  // What matters most is painted last.
  const dots = picture.dots.map((dot) => ({ dot, rank: rank(dot, look) })).sort((a, b) => a.rank - b.rank);
  for (const { dot } of dots) paintDot(context, dot, look);
  paintLongNames(context, dots.reverse().map(({ dot }) => dot), look);
}

export function dotRadius(dot, { radius, model }) {
  if (dot.node === undefined) return model.isBridge(dot.parts[0]) ? radius * 0.9 : Math.max(radius * 1.3, 7);
  return dot.split ? radius * 1.1 : radius * (radius < LABELLED ? 0.8 : 0.95);
}

function isLit(dot, { emphasis, model }) {
  if (emphasis.way && dot.node !== undefined && !emphasis.way.passed.has(dot.node)) return false;
  return dot.parts.some((part) => emphasis.lit.has(part)) || emphasis.lit.size === model.members.length;
}

function isEnd(dot, { emphasis }) {
  return emphasis.way?.ends.has(dot.node) ?? false;
}

function rank(dot, look) {
  const chosen = isEnd(dot, look) || (dot.split && dot.node === look.emphasis.removed);
  return 4 * isLit(dot, look) + 2 * chosen + (dot.split || dot.node === undefined);
}

function colourOf(part, { emphasis, model }) {
  return emphasis.lit.get(part) ?? (part === undefined ? model.neutral : model.colour(part));
}

function stroke(context, colour, width, alpha = 1, dashes = []) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
  context.setLineDash(dashes);
  context.stroke();
}

function fill(context, colour, alpha = 1) {
  Object.assign(context, { fillStyle: colour, globalAlpha: alpha });
  context.fill();
}

function trace(context, ...dots) {
  context.beginPath();
  for (const { px, py } of dots) context.lineTo(px, py);
}

function circle(context, { px, py }, radius) {
  context.beginPath();
  context.arc(px, py, radius, 0, 2 * Math.PI);
}

/** The hull, widened by a margin with round corners. */
function paintOutline(context, { part, dots }, look) {
  const margin = look.radius * 1.6 + 1;
  const outward = (from, to) => Math.atan2(to.py - from.py, to.px - from.px) + Math.PI / 2;
  context.beginPath();
  dots.forEach((dot, at) => {
    const [previous, next] = [dots.at(at - 1), dots[(at + 1) % dots.length]];
    context.arc(dot.px, dot.py, margin, outward(previous, dot), outward(dot, next) - 1e-6, true);
  });
  const strength = look.emphasis.lit.has(part) ? 0.14 : 0.03;
  fill(context, colourOf(part, look), look.hovered?.parts[0] === part && !look.hovered.split ? 0.26 : strength);
}

function paintTie(context, { from, to }, look) {
  const crowded = look.radius < LABELLED && look.emphasis.lit.size > 20;
  const alpha = isLit(to, look) ? (crowded ? 0.45 : 0.9) : DIMMED;
  trace(context, from, to);
  // Thousands of dotted lines are slow to paint.
  if (look.model.huge) return stroke(context, look.theme.text, 1, alpha / 4);
  stroke(context, look.theme.text, Math.max(1, look.radius / 6), alpha, [0.5, Math.max(3, look.radius / 2.6)]);
}

function paintLine(context, { from, to, part }, look) {
  const { lit, removed, way, part: chosen } = look.emphasis;
  const width = Math.max(1, look.radius / 4.2);
  trace(context, from, to);
  if (removed !== undefined && (from.node === removed || to.node === removed)) {
    stroke(context, look.model.danger, width * 0.7, 0.6, [2, 2 + width * 1.5]);
  } else {
    const alpha = lit.has(part) ? (way ? 0.55 : 0.95) : DIMMED;
    stroke(context, colourOf(part, look), part === chosen ? width + 1.2 : width, alpha);
  }
}

/** Sub-requests are bent, so that they do not read as links. In the hypertree they follow its lines. */
function paintWay(context, picture, look) {
  for (const { part, entry, exits } of look.emphasis.way.crossings) {
    const hub = picture.hubOf?.(part);
    const width = Math.max(2, look.radius / 4) / (exits.length > 12 ? 2 : 1);
    const bend = hub || look.model.isBridge(part) ? 0 : 0.2;
    const start = picture.dotOf(entry, part);
    if (hub) paintArrow(context, start, hub, bend, width, look);
    for (const exit of exits) paintArrow(context, hub ?? start, picture.dotOf(exit, part), bend, width, look);
  }
}

function paintArrow(context, from, to, bend, width, look) {
  const [across, down] = [to.px - from.px, to.py - from.py];
  const via = { px: from.px + across / 2 + bend * down, py: from.py + down / 2 - bend * across };
  const angle = Math.atan2(to.py - via.py, to.px - via.px);
  const back = (distance, side = 0) => ({
    px: to.px - distance * Math.cos(angle) - side * Math.sin(angle),
    py: to.py - distance * Math.sin(angle) + side * Math.cos(angle),
  });
  const tip = dotRadius(to, look) + 1;
  const head = Math.min(3.4 * width + 1, Math.max(0, Math.hypot(across, down) - 2 * tip));
  const neck = back(tip + head * 0.8);
  trace(context, from);
  context.quadraticCurveTo(via.px, via.py, neck.px, neck.py);
  stroke(context, look.theme.text, width);
  trace(context, back(tip), back(tip + head, head / 2), back(tip + head, -head / 2));
  fill(context, look.theme.text);
}

function paintDot(context, dot, look) {
  const { model, theme, emphasis, hovered } = look;
  const [radius, hub] = [dotRadius(dot, look), dot.node === undefined];
  const alpha = isLit(dot, look) ? 1 : 0.33;
  const removed = !hub && dot.node === emphasis.removed;
  const colour = removed ? model.danger : dot.split ? theme.text : colourOf(dot.parts[0], look);
  const pointedAt = hovered && (hovered.split ? hovered.node === dot.node : hub && hovered.parts[0] === dot.parts[0]);
  if (pointedAt || removed || (alpha === 1 && isEnd(dot, look))) {
    circle(context, dot, radius + 3.5);
    stroke(context, removed ? colour : theme.text, 1.5, pointedAt ? 0.55 : 1);
  }
  context.beginPath();
  if (hub) context.roundRect(dot.px - radius, dot.py - radius, 2 * radius, 2 * radius, radius / 2.5);
  else circle(context, dot, radius);
  if (!model.huge || look.radius >= LABELLED) fill(context, theme.background);
  const solid = hub || dot.split || look.radius < LABELLED;
  if (solid) fill(context, colour, alpha);
  else stroke(context, colour, radius / 5.5, alpha);

  const name = hub ? String(dot.parts[0] + 1) : model.names[dot.node];
  if ((hub ? radius : look.radius) < LABELLED || !(hub || model.shortNames)) return;
  const size = radius * (name.length > 2 ? 0.92 : 1.15);
  const ink = hub || removed ? "#fff" : solid ? theme.background : theme.text;
  Object.assign(context, { font: `600 ${size}px ${theme.font}`, textAlign: "center", textBaseline: "middle" });
  Object.assign(context, { fillStyle: ink, globalAlpha: solid ? 1 : alpha });
  context.fillText(name, dot.px, dot.py + size * 0.06);
}

/** Names that do not fit inside their dots go below them, most important first, where there is room. */
function paintLongNames(context, dots, look) {
  const { model, theme, emphasis, radius } = look;
  if (model.shortNames && radius >= LABELLED) return;
  Object.assign(context, { font: `600 11px ${theme.font}`, textAlign: "center", textBaseline: "top" });
  Object.assign(context, { fillStyle: theme.text, strokeStyle: theme.background, lineWidth: 3, globalAlpha: 1 });
  context.setLineDash([]);
  const taken = [];
  const inView = ({ px, py }) => px > 0 && py > 0 && px < look.width && py < look.height;
  for (const dot of dots) {
    if (dot.node === undefined || !isLit(dot, look) || !inView(dot) || taken.length > 120) continue;
    const chosen = dot.node === emphasis.removed || (isEnd(dot, look) && emphasis.way.ends.size < 12);
    if (!chosen && radius < (dot.split && !model.shortNames ? 4.5 : 5.5)) continue;
    const whole = model.names[dot.node];
    const name = whole.length > 16 ? `${whole.slice(0, 15)}…` : whole;
    const half = context.measureText(name).width / 2 + 2;
    const x = Math.min(Math.max(dot.px, half), look.width - half);
    const y = dot.py + dotRadius(dot, look) + (chosen ? 6 : 2);
    if (taken.some((box) => Math.abs(box.x - x) < box.half + half && Math.abs(box.y - y) < 12)) continue;
    taken.push({ x, y, half });
    context.strokeText(name, x, y);
    context.fillText(name, x, y);
  }
}
