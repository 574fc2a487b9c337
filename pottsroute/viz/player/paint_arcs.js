// The ribbons: neurons, each request's load, or the utilisation by all of them.

import { clamp } from "./format.js";
import { ramp } from "./ramp.js";
import { GAP, THINNEST, band, outline, ribbon } from "./ribbon.js";
import { focusLoad, isSolo } from "./views.js";

// The load at which a request gets a lane of its own on an arc that it shares.
const OWN_LANE = 0.15;

/** The width of a neuron that has decided. */
export function neuronWidth(sight) {
  const { radius } = sight.camera;
  return isSolo(sight) ? Math.max(0.85 * radius, 4.5) : Math.max(0.48 * radius, 3.5);
}

/** The width of one unit of volume. */
function unitWidth(movie, camera) {
  const widest = Math.max(camera.radius * 0.48, 3.5) / movie.grain;
  return Math.min((1.45 * Math.max(camera.radius, 5.5)) / movie.widestLane, widest);
}

/** How far an arc's ribbons and its lane reach from the link, when it has this load. */
export function loadWidth({ movie, camera }, arc, total) {
  if (movie.many) return total && 1 + Math.min(total / movie.peak, 1.2) * clamp(camera.radius * 0.75, 3.5, 9);
  const capacity = movie.capacities[arc];
  return unitWidth(movie, camera) * Math.max(total, total && capacity <= movie.widestLane ? capacity : 0);
}

/** Width is the neuron's probability. The more of the signal takes the arc, the stronger its colour. */
export function paintNeurons(pen, sight) {
  (isSolo(sight) ? paintOneRequest : paintSideBySide)(pen, sight);
}

function paintOneRequest(pen, sight) {
  const { movie, camera, moment, state } = sight;
  const { colour } = movie.requests[state.focus];
  const [widest, loadOn] = [neuronWidth(sight), focusLoad(sight)];
  const resting = movie.arcCount > 400 ? 0.13 : 0.2;
  for (let arc = 0; arc < movie.arcCount; arc++) {
    const load = loadOn(arc);
    const width = widest * Math.max(moment.neuron(state.focus, arc), moment.frame.neural ? 0 : load);
    if (isBlocked(sight, arc)) band(pen, camera, arc, GAP + width, 0.7 * widest, movie.colours.neutral, 0.75);
    if (width < THINNEST) continue;
    const strength = resting + (1 - resting) * Math.sqrt(load);
    const opacity = state.inspected === null ? strength : movie.owners[arc] === state.inspected ? 1 : 0.55 * strength;
    band(pen, camera, arc, GAP, width, colour, opacity);
  }
}

/** The others leave the request in focus no room on the arc. Among many requests, only where one has to give way. */
export function isBlocked({ movie, moment, state }, arc) {
  return (!movie.many || movie.contested.includes(arc)) && moment.fullFor(state.focus, arc);
}

/** All requests at once. A neuron fades out as its request stays away, so what is left is the routing. */
function paintSideBySide(pen, sight) {
  const { movie, camera, moment } = sight;
  const widest = neuronWidth(sight);
  for (let arc = 0; arc < movie.arcCount; arc++) {
    let stacked = GAP;
    movie.requests.forEach(({ colour }, request) => {
      const [width, load] = [widest * moment.neuron(request, arc), moment.load(request, arc)];
      if (width < THINNEST || load < 0.004) return;
      band(pen, camera, arc, stacked, width, colour, Math.min(1.3 * load ** 0.65, 1));
      stacked += width * Math.min(load / OWN_LANE, 1);
    });
  }
}

/** Each request's load is stacked in a lane as wide as the arc's capacity. */
export function paintLoads(pen, sight) {
  const { movie, camera, moment, state } = sight;
  const [unit, solo] = [unitWidth(movie, camera), isSolo(sight)];
  const { neutral, danger } = movie.colours;
  for (let arc = 0; arc < movie.arcCount; arc++) {
    const [total, capacity] = [moment.totals[arc], movie.capacities[arc]];
    if (!total || (total * unit < THINNEST && moment.frame.neural)) continue;
    // In a thicket of arcs, only the lanes that are nearly full.
    const thicket = movie.arcCount > 400 * camera.zoom;
    const wanted = thicket
      ? (total - capacity) / movie.grain + 2
      : moment.frame.neural
        ? (3 * total) / movie.grain - 0.6
        : 1;
    const lane = capacity <= movie.widestLane ? clamp(wanted, 0, 1) : 0;
    if (lane && camera.radius > 4) pen.polygon(ribbon(camera, arc, GAP, capacity * unit), neutral, 0.22 * lane);
    let stacked = 0;
    movie.requests.forEach(({ colour, volume }, request) => {
      const share = moment.load(request, arc);
      const width = unit * volume * share;
      if (width < 2 * THINNEST && share < 0.5) return;
      // However small its volume, a route can be followed.
      const seen = Math.max(width, share * (solo && request === state.focus ? 4.5 : 1));
      band(pen, camera, arc, GAP + stacked, seen, colour, solo && request !== state.focus ? 0.35 : 1);
      stacked += width;
    });
    const rest = total * unit - stacked;
    if (rest > THINNEST) band(pen, camera, arc, GAP + stacked, rest, neutral, 0.55);
    if (moment.overloaded(arc)) {
      const excess = ribbon(camera, arc, GAP + capacity * unit, (total - capacity) * unit + 1);
      outline(pen, excess, danger, camera.radius > 7 ? 2 : 1.3);
    } else if (lane && camera.radius > 7) {
      pen.line(ribbon(camera, arc, GAP + capacity * unit + 0.5, 0).slice(0, 4), pen.theme.ink, 1, 0.5 * lane);
    }
  }
}

/** Width is the load, and colour the share of the capacity that it takes. What is in focus lies over it. */
export function paintUtilisation(pen, sight) {
  const { movie, camera, moment, state } = sight;
  const { utilisationRamp, danger, neutral } = movie.colours;
  const solo = isSolo(sight);
  const used = [...moment.totals.keys()].filter((arc) => moment.totals[arc] > 0.05 * Math.min(movie.grain, 1));
  const share = (arc) => moment.totals[arc] / movie.capacities[arc];
  for (const arc of used.sort((a, b) => share(a) - share(b))) {
    const filling = movie.capacities[arc] === Infinity ? 0.5 : share(arc);
    const colour = moment.overloaded(arc) ? danger : solo && filling < 0.95 ? neutral : ramp(utilisationRamp, filling);
    band(pen, camera, arc, GAP, loadWidth(sight, arc, moment.totals[arc]), colour, solo ? 0.4 : 1);
  }
  if (!solo) return;
  const [loadOn, widest] = [focusLoad(sight), Math.max(camera.radius * 0.7, 4)];
  for (let arc = 0; arc < movie.arcCount; arc++) {
    const width = widest * loadOn(arc);
    if (width > THINNEST) band(pen, camera, arc, GAP, width, movie.requests[state.focus].colour, 1);
  }
}
