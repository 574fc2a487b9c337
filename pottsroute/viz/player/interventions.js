// What the user does to a running solve. Each goes to the server as text: see solve/interventions.py.

import { isHeld } from "./film.js";
import { isSolo } from "./views.js";

export const COLDEST = 1e-5;
const HOLD_SWEEPS = 60;

export function canIntervene({ state, movie }) {
  return Boolean(state.options.intervening) && movie.frames.length > 0;
}

/** The solver goes on from the frame in view. A temperature that is being held stays held. */
function intervene(player, parts, heat = null) {
  if (!canIntervene(player)) return;
  const { frame } = player.sight().moment;
  const { change } = player.act;
  if (!heat && isHeld(frame, change)) heat = [change.held, HOLD_SWEEPS];
  const written = [...parts, ...(heat ? [["heat", ...heat]] : [])].map((fields) =>
    fields.map((field) => (field === Infinity ? "inf" : field)).join("_"),
  );
  const when = frame.phase === "final" ? "end" : frame.number;
  player.step(0);
  player.set({ arc: null, hover: null });
  player.send({ type: "intervene", text: [when, ...written].join("~") });
}

/** `values(arc)` is the arc's new [cost, capacity]. */
export function setArcs(player, arcs, values) {
  const { tails, heads } = player.movie.network;
  intervene(
    player,
    arcs.map((arc) => ["arc", tails[arc], heads[arc], ...values(arc)]),
  );
}

export function bothWays(movie, arc) {
  return [arc, movie.reverse[arc]].filter((each) => each >= 0);
}

/** Mending gives a link the capacities that it last had, or no limit if it was never open. */
export function cutOrMend(player, arc) {
  const { movie, film, act } = player;
  const open = film.acts.slice(0, act.number).findLast((earlier) => !earlier.movie.isCut(arc))?.movie;
  const capacity = (each) => (movie.isCut(arc) ? (open?.capacities[each] ?? Infinity) : 0);
  setArcs(player, bothWays(movie, arc), (each) => [movie.network.costs[each], capacity(each)]);
}

export function addRequest(player, nodes, volume) {
  intervene(player, [["add", volume, ...nodes]]);
}

export function canDrop(player) {
  return canIntervene(player) && player.movie.requests.length > 1 && isSolo(player);
}

export function dropRequest(player) {
  if (canDrop(player)) intervene(player, [["drop", player.state.focus]]);
}

export function setTemperature(player, temperature) {
  if (temperatureNow(player) === null) return;
  intervene(player, [], temperature > COLDEST ? [Number(temperature.toPrecision(3)), HOLD_SWEEPS] : [COLDEST, 0]);
}

/** That of the last sweep so far; null for a method without neurons. */
export function temperatureNow({ film, state }) {
  const sweep = film.frames.findLast(({ temperature }, frame) => frame <= state.position && temperature !== null);
  return sweep?.temperature ?? null;
}

export function undo(player) {
  if (canIntervene(player) && player.film.acts.length > 1) player.send({ type: "undo" });
}
