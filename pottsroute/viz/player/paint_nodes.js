// Nodes: filled for a sender, ringed for a receiver, with their marks.

import { channels } from "./ramp.js";
import { isSolo, requestsInView } from "./views.js";

const MOST_SHARED = 6;

export function paintDots(pen, { movie, camera }) {
  camera.x.forEach((x, node) => {
    pen.disc(x, camera.y[node], 0.6 * camera.radius, movie.colours.neutral, movie.idleNodes.has(node) ? 0.25 : 0.8);
  });
}

export function nodeRadius(camera, roles, node) {
  if (!roles.has(node)) return camera.dot;
  // The root of a large tree must stand out from its receivers.
  const prominent = roles.size < 12 || roles.root === node;
  return Math.max(camera.dot, prominent ? 7 : roles.size < 60 ? 5.5 : 4);
}

export function paintNodes(pen, sight, roles) {
  const { movie, camera, state } = sight;
  const { ink, paper } = pen.theme;
  paintHalos(pen, sight);
  const others = camera.crowded ? [] : [...camera.x.keys()].filter((node) => !roles.has(node));
  for (const node of [...others, ...[...roles.keys()].reverse()]) {
    const [x, y] = [camera.x[node], camera.y[node]];
    if (!camera.sees(x, y)) continue;
    const { sends = [], receives = [] } = roles.get(node) ?? {};
    const radius = nodeRadius(camera, roles, node);
    const opacity = movie.idleNodes.has(node) ? 0.3 : 1;
    pen.disc(x, y, radius, sends[0] ?? paper);
    if (sends.length > 1) sectors(pen, x, y, radius / 2, sends, radius);
    if (!roles.has(node)) pen.ring(x, y, radius, movie.colours.neutral, radius > 7 ? 1.4 : 1, opacity);
    const thickness = Math.max(radius * 0.24, 2);
    const both = sends.length && receives.length;
    if (both) pen.ring(x, y, radius, paper, thickness);
    sectors(pen, x, y, radius + (both ? 0.7 * thickness : 0), receives, thickness);
    if (camera.namesInside) {
      const name = movie.network.names[node];
      const size = camera.radius * (name.length > 2 ? 0.85 : 1);
      pen.text(name, x, y, size, sends.length ? readableOn(sends[0]) : ink, { bold: true, opacity });
    }
  }
  paintEscapes(pen, sight);
  if (state.hover?.node != null)
    pen.ring(camera.x[state.hover.node], camera.y[state.hover.node], camera.radius + 4, ink, 1.5, 0.6);
}

/** For each node, the colours of the requests in view that it sends and receives. `root` is a lone sender. */
export function rolesOf(sight) {
  const roles = new Map();
  const note = (node, role, colour) => {
    if (node === undefined) return;
    if (!roles.has(node)) roles.set(node, { sends: [], receives: [] });
    if (roles.get(node)[role].length < MOST_SHARED) roles.get(node)[role].push(colour);
  };
  const requests = requestsInView(sight);
  roles.root = requests.length === 1 ? requests[0].sender : undefined;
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
  const [red, green, blue] = channels(colour);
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
function paintEscapes(pen, sight) {
  const { movie, camera, moment, state } = sight;
  if (!moment.frame || state.picked) return;
  let shares = new Float32Array(movie.nodeCount);
  if (moment.frame.phase === "final") {
    for (const node of movie.stranded) shares[node] = 1;
  } else if (isSolo(sight)) {
    shares = shares.map((_, node) => moment.escape(state.focus, node));
  } else if (moment.frame.neural && !movie.destinations) {
    movie.requests.forEach((_, request) => {
      moment.escaping(request).forEach((share, node) => (shares[node] = Math.max(shares[node], share)));
    });
  }
  const width = Math.max(camera.radius * 0.2, 1.5);
  shares.forEach((share, node) => {
    if (share > 0.03)
      pen.ring(camera.x[node], camera.y[node], camera.radius + 1.6 * width, movie.colours.danger, width, 1, 0, share);
  });
}
