// What lies under the ribbons: the map, the links, and the marks on them.

import { beside } from "./camera.js";
import { clamp } from "./format.js";
import { ramp } from "./ramp.js";
import { arrowHead, outline, ribbon } from "./ribbon.js";

const HIGHLIGHT = "#ffe14d";
const DASH = 5;

export function paintOutline(pen, { movie, camera }) {
  const { outline: map } = movie.network;
  if (!map || camera.spread) return;
  const points = (steps) => {
    const at = [0, 0];
    return steps.map((step, place) => {
      const axis = place % 2;
      at[axis] += step * map.unit;
      return camera.origin[axis] + (axis ? -1 : 1) * at[axis] * camera.scale[axis];
    });
  };
  // Tinted land with pale borders, since dark lines would be taken for links. It is too coarse for a close look.
  const tint = 0.15 * clamp(2 - camera.zoom / 8, 0, 1);
  for (const steps of map.land) pen.polygon(points(steps), movie.colours.map, tint);
  for (const steps of map.lakes) pen.polygon(points(steps), pen.theme.paper);
  for (const steps of map.borders) pen.line(points(steps), pen.theme.paper, 1.4);
}

export function paintLinks(pen, { movie, camera }) {
  const { neutral } = movie.colours;
  const strength = movie.frames.length ? (movie.arcCount > 4 * movie.nodeCount + 100 ? 0.35 : 0.6) : 0.85;
  for (let arc = 0; arc < movie.arcCount; arc++) {
    if (movie.isCut(arc)) continue;
    const [axis, back] = [camera.axis(arc), movie.reverse[arc]];
    const opacity = strength * (movie.idleArcs.has(arc) ? 0.3 : 1);
    if (back < arc) pen.line(stretchOf(axis, 0), neutral, camera.radius > 7 ? 1.3 : 1, opacity);
    if (back < 0 || movie.capacities[back] === 0) {
      const head = arrowHead(axis, axis.length - camera.dot - 1, 0, clamp(camera.radius * 0.7, 4, 12));
      pen.polygon(head, neutral, Math.min(1, 1.8 * opacity));
    }
  }
}

/** Prices, the page's heat and highlights, and what the caption or the user points at. */
export function paintMarks(pen, { movie, camera, moment, state }) {
  const { x, y, radius } = camera;
  const { ink } = pen.theme;
  for (let arc = 0; movie.prices && arc < movie.arcCount; arc++) {
    const heat = moment.heat(arc);
    const width = Math.max(radius, 6) * (1 + heat) + 5;
    if (heat > 0.04) pen.line(stretchOf(camera.axis(arc), 0.3 * radius), movie.colours.heat, width, 0.42 * heat);
  }
  if (state.options.heat) paintHeat(pen, movie, camera, state.options.heat);
  const named = moment.frame?.arc ?? [];
  for (const arc of [state.options.highlight ?? [], named].flat()) {
    // The outline sets it apart from the grey capacity lanes without taking a request's colour.
    const mark = ribbon(camera, arc, -3, Math.max(radius, 6) + 6);
    pen.polygon(mark, HIGHLIGHT, 0.4);
    outline(pen, mark, ink, 1, 0.6);
  }
  for (const node of state.inspected === null ? [] : state.heard) {
    pen.line([x[node], y[node], x[state.inspected], y[state.inspected]], ink, 1.3, 0.75);
  }
  if (state.hover?.arc != null) pen.polygon(ribbon(camera, state.hover.arc, 0, radius + 3), ink, 0.15);
  if (state.arc != null) outline(pen, ribbon(camera, state.arc, -2, Math.max(radius, 6) + 6), ink, 1.8);
}

/** The hotter of a link's two arcs gives it its colour and its width. The hottest links lie on top. */
function paintHeat(pen, movie, camera, heat) {
  const ofLink = (arc) => Math.max(heat[arc], heat[movie.reverse[arc]] ?? 0);
  const links = [...movie.reverse.keys()].filter((arc) => movie.reverse[arc] < arc && ofLink(arc) > 0);
  for (const arc of links.sort((a, b) => ofLink(a) - ofLink(b))) {
    const width = 1.5 + ofLink(arc) * clamp(camera.radius * 0.8, 4, 9);
    pen.line(stretchOf(camera.axis(arc), 0), ramp(movie.colours.heatRamp, ofLink(arc)), width);
  }
}

/** A cut link is dashed, with a cross. An arc that alone is closed has the cross on its own side. */
export function paintClosed(pen, { movie, camera }) {
  const { danger } = movie.colours;
  const size = clamp(camera.radius * 0.45, 3.5, 8);
  for (const arc of movie.closedArcs) {
    const [axis, cut] = [camera.axis(arc), movie.isCut(arc)];
    if (cut && movie.reverse[arc] > arc) continue;
    const end = Math.min(axis.length, 4 * camera.width);
    for (let along = 0; cut && along < end; along += 2 * DASH) {
      if (Math.abs(along + DASH / 2 - axis.length / 2) < 1.8 * size) continue;
      pen.line([...beside(axis, along, 0), ...beside(axis, Math.min(along + DASH, end), 0)], danger, 1.4, 0.8);
    }
    const [middle, aside, arm] = cut ? [axis.length / 2, 0, size] : [axis.length / 4, size, 0.6 * size];
    for (const side of [-arm, arm]) {
      const stroke = [...beside(axis, middle - arm, aside - side), ...beside(axis, middle + arm, aside + side)];
      pen.line(stroke, danger, Math.max(0.4 * arm, 1.5));
    }
  }
}

function stretchOf(axis, aside) {
  return [...beside(axis, 0, aside), ...beside(axis, axis.length, aside)];
}
