// The numbers beside the arcs.

import { beside } from "./camera.js";
import { number, percent, signals } from "./format.js";
import { overloaded, signalWidth } from "./paint_arcs.js";

const SHORTEST_ARC = 46;

export function paintNumbers(pen, sight) {
  const { movie, camera, moment, state } = sight;
  const size = 12 * camera.textScale;
  const unit = signalWidth(movie, camera);
  const roomy = camera.radius > 7 && movie.arcCount < 400 * camera.zoom;
  for (let arc = 0; arc < movie.arcCount; arc++) {
    const inspected = state.view === "neurons" && movie.owners[arc] === state.inspected;
    const over = overloaded(movie, moment, arc) && (state.view === "loads" || !moment.frame.neural);
    if (!state.numbers && !inspected && !over) continue;
    const axis = camera.axis(arc);
    if (axis.length < SHORTEST_ARC * camera.textScale || !camera.sees(...beside(axis, axis.length / 2, 0))) continue;
    // Text lies flat, so it needs more room beside an upright arc than beside a level one.
    const write = (words, share, aside, colour, style) => {
      const clearance = size * (0.65 * Math.abs(axis.ux) + (0.28 * words.length + 0.25) * Math.abs(axis.uy));
      const place = beside(axis, axis.length * share, aside && aside + Math.sign(aside) * clearance);
      const beaded = !aside && words.length < 3;
      if (beaded) pen.disc(...place, 0.62 * size, pen.theme.paper);
      pen.text(words, ...place, size, colour, { halo: !beaded, ...style });
    };
    if (state.numbers) writeCost(write, arc, sight, pen.theme);
    const [total, capacity] = [moment.totals[arc], movie.capacities[arc]];
    const filling = `${signals(total)}/${number(capacity)}`;
    const lane = unit * Math.max(total, capacity <= movie.widestLane ? capacity : 0) + 1;
    if (inspected) {
      const share = moment.neuron(state.focus, arc);
      if (share >= 0.005) write(percent(share), 0.5, camera.radius * 0.85 * share + 3, pen.theme.ink, { bold: true });
    } else if (over) {
      if (roomy || state.numbers || !moment.frame.neural)
        write(`${filling} !`, 0.5, lane, movie.colours.danger, { bold: true });
    } else if (state.view === "loads") {
      // Hot neurons spread a little load over every arc, and so many numbers would only collide.
      const taken = movie.requests.some((_, request) => moment.load(request, arc) > 0.6);
      if (taken || total > 0.75 * capacity) write(filling, 0.5, lane, pen.theme.ink, { bold: true });
    } else if (capacity > 0 && total - moment.load(state.focus, arc) > capacity - 0.25) {
      write("full", 0.5, camera.radius * 0.85 * moment.neuron(state.focus, arc) + 3, movie.colours.danger, {
        bold: true,
      });
    }
  }
}

/** Once for a link whose two arcs are alike; otherwise on each arc's side, near its tail. */
function writeCost(write, arc, { movie }, theme) {
  const label = (of) =>
    number(movie.network.costs[of], 2) + (movie.frames.length ? "" : ` [${number(movie.capacities[of])}]`);
  const back = movie.reverse[arc];
  const style = { opacity: movie.idleArcs.has(arc) ? 0.25 : 0.75 };
  if (back >= 0 && label(back) !== label(arc)) write(label(arc), 0.3, 1, theme.ink, style);
  else if (back < arc) write(label(arc), 0.5, 0, theme.ink, style);
}
