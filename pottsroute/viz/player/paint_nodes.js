// Nodes: filled for a sender, ringed for a receiver, with their names and their marks.

import { shortened } from "./format.js";

const MOST_SHARED = 6;

export function paintDots(pen, { movie, camera }) {
  camera.x.forEach((x, node) => {
    pen.disc(x, camera.y[node], 0.6 * camera.radius, movie.colours.neutral, movie.idleNodes.has(node) ? 0.25 : 0.8);
  });
}

export function paintNodes(pen, sight) {
  const { movie, camera, state } = sight;
  const { ink, paper } = pen.theme;
  const roles = rolesOf(sight);
  const inside = camera.shortNames && camera.radius >= 7.5;
  paintHalos(pen, sight);
  for (let node = 0; node < movie.nodeCount; node++) {
    const [x, y] = [camera.x[node], camera.y[node]];
    if (!camera.sees(x, y) || (camera.crowded && !roles.has(node))) continue;
    const { sends = [], receives = [] } = roles.get(node) ?? {};
    const radius = roles.has(node) ? Math.max(camera.radius, roles.size < 60 ? 6 : 4) : camera.radius;
    const opacity = movie.idleNodes.has(node) ? 0.3 : 1;
    pen.disc(x, y, radius, sends[0] ?? paper);
    if (sends.length > 1) sectors(pen, x, y, radius / 2, sends, radius);
    if (!roles.has(node)) pen.ring(x, y, radius, movie.colours.neutral, radius > 7 ? 1.4 : 1, opacity);
    const thickness = Math.max(radius * 0.24, 2);
    if (sends.length && receives.length) pen.ring(x, y, radius - thickness / 2, paper, thickness);
    sectors(pen, x, y, radius, receives, thickness);
    if (inside) {
      const name = movie.network.names[node];
      const size = camera.radius * (name.length > 2 ? 0.85 : 1);
      pen.text(name, x, y, size, sends.length ? readableOn(sends[0]) : ink, { bold: true, opacity });
    }
  }
  paintEscapes(pen, sight);
  if (!inside) paintNames(pen, sight, roles);
  if (state.hover?.node != null)
    pen.ring(camera.x[state.hover.node], camera.y[state.hover.node], camera.radius + 4, ink, 1.5, 0.6);
}

/** For each node, the colours of the requests in view that it sends and receives. */
function rolesOf({ movie, state }) {
  let requests = state.view === "neurons" || state.solo ? [movie.requests[state.focus]] : movie.requests;
  if (state.picked)
    requests = [{ sender: state.picked[0], receivers: state.picked.slice(1), colour: movie.colours.next }];
  const roles = new Map();
  const note = (node, role, colour) => {
    if (!roles.has(node)) roles.set(node, { sends: [], receives: [] });
    if (roles.get(node)[role].length < MOST_SHARED) roles.get(node)[role].push(colour);
  };
  for (const { sender, receivers, colour } of requests) {
    note(sender, "sends", colour);
    for (const receiver of receivers) note(receiver, "receives", colour);
  }
  return roles;
}

function sectors(pen, x, y, radius, colours, width) {
  colours.forEach((colour, part) =>
    pen.ring(x, y, radius, colour, width, 1, part / colours.length, (part + 1) / colours.length),
  );
}

function readableOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((place) => parseInt(colour.slice(place, place + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 135 ? "#10151c" : "#ffffff";
}

/** The inspected node, the neighbours that it listens to, and the nodes that the page wants marked. */
function paintHalos(pen, { movie, camera, state }) {
  const reach = camera.radius * 1.3 + 4;
  const halo = (node, colour, opacity) => pen.disc(camera.x[node], camera.y[node], reach, colour, opacity);
  for (const node of state.options.highlightNodes ?? []) halo(node, pen.theme.ink, 0.25);
  if (state.inspected === null) return;
  for (const node of state.heard) halo(node, movie.requests[state.focus].colour, 0.5);
  halo(state.inspected, pen.theme.ink, 0.15);
  pen.ring(camera.x[state.inspected], camera.y[state.inspected], reach, pen.theme.ink, 2);
}

/** A red ring that closes as the escape takes over. Around a receiver that the routing misses, it is whole. */
function paintEscapes(pen, { movie, camera, moment, state }) {
  if (!moment.frame || state.picked) return;
  let shares = new Float32Array(movie.nodeCount);
  if (moment.frame.phase === "final") {
    for (const node of movie.stranded) shares[node] = 1;
  } else if (state.view === "neurons") {
    shares = shares.map((_, node) => moment.escape(state.focus, node));
  } else if (moment.frame.neural) {
    movie.requests.forEach((_, request) => {
      if (!shares.some((_share, node) => moment.escape(request, node) > 0.03)) return;
      movie.escaping(moment, request).forEach((share, node) => (shares[node] = Math.max(shares[node], share)));
    });
  }
  const width = Math.max(camera.radius * 0.2, 1.5);
  shares.forEach((share, node) => {
    if (share > 0.03)
      pen.ring(camera.x[node], camera.y[node], camera.radius + 1.6 * width, movie.colours.danger, width, 1, 0, share);
  });
}

/** As many names as fit without touching, senders and receivers first. Zooming in makes room for more. */
function paintNames(pen, { movie, camera, state }, roles) {
  const size = 12 * camera.textScale;
  const choice = [state.view, state.focus, state.solo, state.inspected, state.picked].join();
  if (camera.labels?.choice !== choice) {
    const first = [state.inspected, ...state.heard, ...roles.keys()].filter((node) => node != null);
    const others = camera.radius >= 4.5 ? movie.network.names.keys() : [];
    camera.labels = { choice, placed: placeNames(new Set([...first, ...others]), camera, size) };
  }
  for (const { node, words, x, y } of camera.labels.placed) {
    const opacity = movie.idleNodes.has(node) ? 0.3 : roles.has(node) ? 1 : 0.8;
    pen.text(words, x, y, size, pen.theme.ink, { halo: true, bold: roles.has(node), opacity });
  }
}

function placeNames(nodes, camera, size) {
  const placed = [];
  for (const node of nodes) {
    if (placed.length >= 150) break;
    if (!camera.sees(camera.x[node], camera.y[node], 0)) continue;
    const words = shortened(camera.network.names[node], 22);
    const half = 0.28 * size * words.length + 3;
    const x = Math.min(Math.max(camera.x[node], half), camera.width - half);
    const away = Math.max(camera.radius, 5) + 0.8 * size;
    const free = (y) =>
      placed.every((other) => Math.abs(other.x - x) > other.half + half || Math.abs(other.y - y) > 1.15 * size);
    const y = [camera.y[node] + away, camera.y[node] - away].find(free);
    if (y !== undefined) placed.push({ node, words, x, y, half });
  }
  return placed;
}
