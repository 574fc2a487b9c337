// What the nodes tell each other in a sweep, who sleeps through it, and who has heard of a change.

import { beside } from "./camera.js";
import { clamp } from "./format.js";
import { paintLoads, paintUtilisation } from "./paint_arcs.js";
import { arrowHead } from "./ribbon.js";

const FAINTEST = 0.003;

export function paintMessages(pen, sight) {
  const { movie, camera, moment } = sight;
  const { width, height, radius } = camera;
  (movie.many ? paintUtilisation : paintLoads)(pen, sight);
  // A veil, so that the traffic stays as a background.
  pen.polygon([0, 0, width, 0, width, height, 0, height], pen.theme.paper, 0.55);
  if (movie.informed) paintNews(pen, sight);
  for (let arc = 0; arc < movie.arcCount; arc++) {
    const novelty = moment.message(arc);
    if (novelty < FAINTEST) continue;
    const axis = camera.axis(arc);
    const size = Math.min(clamp(radius * 1.2, 7, 20) * (0.35 + 0.65 * Math.sqrt(novelty)), axis.length / 2);
    // The message runs from the neighbour to the arc's owner: against the signal, unless the neurons are transposed.
    const [start, way] = movie.transposed ? [0, 1] : [axis.length, -1];
    const [from, to] = [start + way * 0.22 * axis.length, start + way * 0.78 * axis.length];
    const aside = 0.3 * size + 1;
    const opacity = 0.35 + 0.65 * Math.sqrt(novelty);
    const shaft = [...beside(axis, from, aside), ...beside(axis, to - way * size, aside)];
    pen.line(shaft, movie.colours.message, 0.18 * size, opacity);
    pen.polygon(arrowHead(axis, to, aside, way * size), movie.colours.message, opacity);
  }
}

function paintNews(pen, { movie, camera, moment }) {
  const reach = camera.radius * 1.5 + 4;
  for (let node = 0; node < movie.nodeCount; node++) {
    if (!moment.informed(node)) continue;
    const fresh = !movie.informed[moment.index - 1]?.[node];
    pen.disc(camera.x[node], camera.y[node], reach, movie.colours.message, fresh ? 0.6 : 0.25);
  }
}

export function paintSleepers(pen, { movie, camera, moment }) {
  const { x, y, radius } = camera;
  for (let node = 0; node < movie.nodeCount; node++) {
    if (!moment.asleep(node)) continue;
    pen.disc(x[node], y[node], camera.dot + 1, pen.theme.ink, 0.4);
    if (radius > 6)
      pen.text("z", x[node] + 1.25 * radius, y[node] - 1.1 * radius, radius, pen.theme.ink, { bold: true });
  }
}
