// The numbers beside the arcs.

import { beside } from "./camera.js";
import { amount, loadAmount, number, percent } from "./format.js";
import { isBlocked, loadWidth, neuronWidth } from "./paint_arcs.js";
import { isSolo, ribbonsOf } from "./views.js";

const SHORTEST_ARC = 46;
// Among many requests, the fullest arcs have their utilisation beside them.
const FULLEST = 6;

export function paintNumbers(pen, sight, names) {
  const { movie, camera, state } = sight;
  const size = 12 * camera.textScale;
  const written = [];
  /** The first of the places, each [share of the way along the arc, room to leave beside it], that is free. */
  const write = (arc, words, places, colour, { anywhere, urgent, ...style }) => {
    const axis = camera.axis(arc);
    const [across, down] = [size * 0.28 * words.length, 0.45 * size];
    // Text lies flat, so it needs more room beside an upright arc than beside a level one.
    const clearance = (down + 0.2 * size) * Math.abs(axis.ux) + (across + 0.25 * size) * Math.abs(axis.uy);
    const spots = places
      .map(([share, aside]) => beside(axis, axis.length * share, aside + Math.sign(aside) * clearance))
      .map(([x, y]) => ({ x, y, box: [x - across, y - down, x + across, y + down] }))
      .filter(({ x, y, box }) => camera.sees(x, y) && !written.some((other) => overlap(box, other)));
    const free = (mayTouch) => spots.find(({ box }) => anywhere || names.space.isFree(box, mayTouch));
    const spot = free(false) ?? (urgent && free(true));
    if (!spot) return;
    written.push(spot.box);
    const beaded = !places[0][1] && words.length < 3;
    if (beaded) pen.disc(spot.x, spot.y, 0.62 * size, pen.theme.paper);
    pen.text(words, spot.x, spot.y, size, colour, { halo: !beaded, ...style });
  };
  const long = (arc) => camera.axis(arc).length >= SHORTEST_ARC * camera.textScale;
  for (const { arc, words, aside, alarm, urgent } of NOTES[ribbonsOf(sight)]?.(sight) ?? []) {
    const places = [0.5, 0.35, 0.65].map((share) => [share, aside + 2]);
    const colour = alarm ? movie.colours.danger : pen.theme.ink;
    if (long(arc) || alarm || movie.many) write(arc, words, places, colour, { bold: true, urgent });
  }
  for (let arc = 0; state.numbers && arc < movie.arcCount; arc++) {
    if (long(arc) && !movie.isCut(arc)) writeCost(write, arc, sight, pen.theme);
  }
}

/** For each kind of ribbon, its notes, the most important first. `aside` is the room that the ribbons take. */
const NOTES = {
  neurons: (sight) => (isSolo(sight) ? oneRequestNotes(sight) : competitionNotes(sight)),
  loads: loadNotes,
  utilisation: utilisationNotes,
};

function oneRequestNotes(sight) {
  const { movie, camera, moment, state } = sight;
  const share = (arc) => moment.neuron(state.focus, arc);
  const widest = neuronWidth(sight);
  const choices = (movie.owned[state.inspected] ?? []).filter((arc) => share(arc) >= 0.005);
  const full = (state.numbers || camera.zoom > 2 ? [...moment.totals.keys()] : movie.contested).filter((arc) =>
    isBlocked(sight, arc),
  );
  return [
    ...choices.map((arc) => ({ arc, words: percent(share(arc)), aside: widest * share(arc) + 1, urgent: true })),
    ...full.map((arc) => ({ arc, words: "full", aside: widest * (share(arc) + 0.7), alarm: true })),
  ];
}

function competitionNotes(sight) {
  const { movie, moment } = sight;
  return movie.contested.map((arc) => {
    const chosen = movie.requests.reduce((sum, _, request) => sum + moment.neuron(request, arc), 0);
    const full = movie.requests.some((_, request) => moment.fullFor(request, arc));
    const words = filling(sight, arc) + (full && !moment.overloaded(arc) ? " full" : "");
    return { arc, words, aside: neuronWidth(sight) * chosen, alarm: full || moment.overloaded(arc) };
  });
}

function loadNotes(sight) {
  const { movie, camera, moment, state } = sight;
  const roomy = camera.radius > 7 && movie.arcCount < 400 * camera.zoom;
  const arcs = [...moment.totals.keys()];
  const over = roomy || state.numbers || !moment.frame.neural ? arcs.filter((arc) => moment.overloaded(arc)) : [];
  // Hot neurons spread a little load over every arc, and so many numbers would only collide.
  const taken = (arc) =>
    moment.totals[arc] > 0.75 * movie.capacities[arc] ||
    movie.requests.some((_, request) => moment.load(request, arc) > 0.6);
  const others = state.numbers && state.view === "loads" ? arcs.filter(taken) : movie.contested;
  return [...new Set([...over, ...others])].map((arc) => ({
    arc,
    words: filling(sight, arc),
    aside: loadWidth(sight, arc, moment.totals[arc]),
    alarm: moment.overloaded(arc),
  }));
}

function utilisationNotes(sight) {
  const { movie, camera, moment, state } = sight;
  const share = (arc) => moment.totals[arc] / movie.capacities[arc];
  return [...moment.totals.keys()]
    .filter((arc) => Number.isFinite(share(arc)) && share(arc) > (state.numbers ? 0.05 : 0.8))
    .sort((a, b) => Math.round(100 * share(b)) - Math.round(100 * share(a)) || moment.price(b) - moment.price(a))
    .slice(0, state.numbers ? 200 : FULLEST * camera.zoom)
    .map((arc) => ({
      arc,
      words: percent(share(arc)),
      aside: loadWidth(sight, arc, moment.totals[arc]),
      alarm: moment.overloaded(arc),
    }));
}

function filling({ movie, moment }, arc) {
  const load = loadAmount(movie, moment.totals[arc]);
  return `${load}/${amount(movie.capacities[arc])}${moment.overloaded(arc) ? " !" : ""}`;
}

/** Once for a link whose two arcs are alike; otherwise on each arc's side, near its tail. */
function writeCost(write, arc, sight, theme) {
  const { movie } = sight;
  const label = (of) =>
    number(movie.network.costs[of], 2) + (movie.frames.length ? "" : ` [${amount(movie.capacities[of])}]`);
  const back = movie.reverse[arc];
  const [own, other] = [arc, back].map((of) => loadWidth(sight, of, movie.totals?.[movie.last][of] ?? 0));
  // With no routes and no names beside the nodes there is nothing to hide, and the numbers are there to be clicked.
  const anywhere = !movie.frames.length && sight.camera.namesInside;
  const style = { opacity: movie.idleArcs.has(arc) ? 0.25 : 0.75, anywhere };
  if (back >= 0 && label(back) !== label(arc)) write(arc, label(arc), [[0.3, own + 1]], theme.ink, style);
  else if (back < arc) {
    // A route is passed on the side, since a number on it would cut it in two.
    const sides = [
      [0.5, -other - 1],
      [0.5, own + 1],
    ].sort((a, b) => Math.abs(a[1]) - Math.abs(b[1]));
    write(
      arc,
      label(arc),
      own || other
        ? sides
        : [
            [0.5, 0],
            [0.35, 0],
            [0.65, 0],
          ],
      theme.ink,
      style,
    );
  }
}

function overlap(one, other) {
  return one[0] < other[2] && other[0] < one[2] && one[1] < other[3] && other[1] < one[3];
}
