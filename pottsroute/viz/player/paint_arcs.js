// The links, and the ribbons on the right-hand side of each arc.

import { beside } from "./camera.js";
import { clamp } from "./format.js";

const HIGHLIGHT = "#ffe14d";

// Narrower ribbons cannot be told apart, and there may be tens of thousands of them.
const THINNEST = 0.3;
const GAP = 0.6;

export function paintLinks(pen, { movie, camera, moment, state }) {
  const { x, y, radius } = camera;
  const { tails, heads } = movie.network;
  const ends = (arc) => [x[tails[arc]], y[tails[arc]], x[heads[arc]], y[heads[arc]]];
  const strength = movie.frames.length ? (movie.arcCount > 4 * movie.nodeCount + 100 ? 0.3 : 0.5) : 0.85;
  for (let arc = 0; arc < movie.arcCount; arc++) {
    const heat = moment.heat(arc);
    if (heat > 0.04) {
      const axis = camera.axis(arc);
      const glow = [...beside(axis, 0, radius * 0.4), ...beside(axis, axis.length, radius * 0.4)];
      pen.line(glow, movie.colours.heat, radius * (1 + heat) + 3, 0.5 * heat);
    }
  }
  for (const arc of state.options.highlight ?? []) {
    // The outline sets it apart from the grey capacity lanes without taking a request's colour.
    const band = ribbon(camera, arc, -3, radius + 6);
    pen.polygon(band, HIGHLIGHT, 0.4);
    pen.line([...band, band[0], band[1]], pen.theme.ink, 1, 0.6);
  }
  for (let arc = 0; arc < movie.arcCount; arc++) {
    const opacity = strength * (movie.idleArcs.has(arc) ? 0.3 : 1);
    const back = movie.reverse[arc];
    if (back < arc) pen.line(ends(arc), movie.colours.neutral, radius > 7 ? 1.3 : 1, opacity);
    if (back < 0) arrowHead(pen, camera, arc, movie.colours.neutral, Math.min(1, 1.8 * opacity));
  }
  for (const node of state.inspected === null ? [] : state.heard) {
    pen.line([x[node], y[node], x[state.inspected], y[state.inspected]], pen.theme.ink, 1.3, 0.75);
  }
  if (state.hover?.arc != null) pen.polygon(ribbon(camera, state.hover.arc, 0, radius + 3), pen.theme.ink, 0.15);
}

/** Width is the neuron's probability. The more of the signal takes the arc, the stronger its colour. */
export function paintNeurons(pen, { movie, camera, moment, state }) {
  const { colour } = movie.requests[state.focus];
  const widest = Math.max(camera.radius * 0.85, 3.5);
  for (let arc = 0; arc < movie.arcCount; arc++) {
    const load = moment.load(state.focus, arc);
    const width = widest * Math.max(moment.neuron(state.focus, arc), moment.frame.neural ? 0 : load);
    if (width < THINNEST) continue;
    const resting = (moment.frame.neural ? 0.3 : 0.2) * (movie.arcCount > 400 ? 0.7 : 1);
    const strength = resting + (1 - resting) * Math.sqrt(load);
    const opacity = state.inspected === null ? strength : movie.owners[arc] === state.inspected ? 1 : 0.55 * strength;
    band(pen, camera, arc, GAP, width, colour, opacity);
  }
}

/** The width of one signal. */
export function signalWidth(movie, camera) {
  return clamp((1.45 * Math.max(camera.radius, 5)) / movie.widestLane, 0.2, Math.max(camera.radius * 0.48, 3));
}

export function overloaded(movie, moment, arc) {
  return moment.totals[arc] > movie.capacities[arc] + 0.05;
}

/** Each request's load is stacked in a lane as wide as the arc's capacity. */
export function paintLoads(pen, { movie, camera, moment, state }) {
  const unit = signalWidth(movie, camera);
  const { neutral, danger } = movie.colours;
  for (let arc = 0; arc < movie.arcCount; arc++) {
    const total = moment.totals[arc];
    if (total * unit < THINNEST && total < 0.5) continue;
    const capacity = movie.capacities[arc];
    const walled = capacity <= movie.widestLane;
    // In a thicket of arcs, only the lanes that are nearly full.
    const presence = clamp(movie.arcCount > 400 * camera.zoom ? total + 2 - capacity : 3 * total - 0.6, 0, 1);
    if (walled && presence && camera.radius > 4)
      pen.polygon(ribbon(camera, arc, GAP, capacity * unit), neutral, 0.22 * presence);
    let stacked = 0;
    for (let request = 0; request < movie.requests.length; request++) {
      const width = unit * moment.load(request, arc);
      if (width < Math.min(2 * THINNEST, unit / 2)) continue;
      const opacity = state.solo && request !== state.focus ? 0.2 : 1;
      band(pen, camera, arc, GAP + stacked, width, movie.requests[request].colour, opacity);
      stacked += width;
    }
    const rest = total * unit - stacked;
    if (rest > THINNEST) band(pen, camera, arc, GAP + stacked, rest, neutral, 0.55);
    if (overloaded(movie, moment, arc)) {
      const excess = ribbon(camera, arc, GAP + capacity * unit, (total - capacity) * unit + 1);
      pen.line([...excess, excess[0], excess[1]], danger, camera.radius > 7 ? 2 : 1.3);
    } else if (walled && presence && camera.radius > 7) {
      pen.line(ribbon(camera, arc, GAP + capacity * unit + 0.5, 0).slice(0, 4), pen.theme.ink, 1, 0.5 * presence);
    }
  }
}

/** A hairline looks the same as a ribbon that thin, and is far quicker to draw. */
function band(pen, camera, arc, offset, width, colour, opacity) {
  if (width > 1.2) pen.polygon(ribbon(camera, arc, offset, width), colour, opacity);
  else pen.line(ribbon(camera, arc, offset + width / 2, 0).slice(0, 4), colour, 1, opacity * Math.min(width, 1));
}

/** The band from `offset` to `offset + width` beside an arc. Its end slants, so a stack of them is half an arrow. */
function ribbon(camera, arc, offset, width) {
  const { x, y, ux, uy, length } = camera.axis(arc);
  const tip = camera.crowded ? length + 2 : length - Math.min(camera.radius + 1, length / 3);
  const outer = offset + width;
  const [innerStart, outerStart] = [0.3 * offset, 0.3 * outer];
  const [innerEnd, outerEnd] = [Math.max(tip - 1.7 * offset, tip / 2), Math.max(tip - 1.7 * outer, tip / 2)];
  return [
    x + ux * innerStart - uy * offset,
    y + uy * innerStart + ux * offset,
    x + ux * innerEnd - uy * offset,
    y + uy * innerEnd + ux * offset,
    x + ux * outerEnd - uy * outer,
    y + uy * outerEnd + ux * outer,
    x + ux * outerStart - uy * outer,
    y + uy * outerStart + ux * outer,
  ];
}

function arrowHead(pen, camera, arc, colour, opacity) {
  const axis = camera.axis(arc);
  const [tip, size] = [axis.length - camera.radius - 1, clamp(camera.radius * 0.7, 4, 12)];
  const corners = [beside(axis, tip, 0), beside(axis, tip - size, size / 2.5), beside(axis, tip - size, -size / 2.5)];
  pen.polygon(corners.flat(), colour, opacity);
}
