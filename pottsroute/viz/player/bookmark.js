// Where the viewer is, for a link or a file: { view, focus, frame, neuron }. What is as it opens is left out.

import { viewsOf } from "./views.js";

// Browsers limit how often the address may change.
const SETTLE_MS = 200;

/** The state that a bookmark asks for, without what this film does not have. */
export function bookmarked({ view, focus, frame, neuron }, film) {
  const among = (value, count) => Number.isInteger(value) && value >= 0 && value < count;
  const waits = among(frame, film.last + 1);
  const { movie } = film.actAt(waits ? frame : 0);
  return {
    ...(viewsOf(movie).includes(view) && { view }),
    ...(among(focus, movie.requests.length) && { focus, solo: true }),
    ...(movie.neurons && among(neuron, movie.nodeCount) && { inspected: neuron }),
    ...(waits && { position: frame, playing: false }),
  };
}

function bookmarkOf({ state, film, opening }) {
  const open = state.inspected !== null;
  const waits = !state.playing && (state.position < film.last || open);
  const chosen = state.solo && (!opening.solo || state.focus !== opening.focus);
  return {
    ...(state.view !== opening.view && { view: state.view }),
    ...((chosen || open) && { focus: state.focus }),
    ...(waits && { frame: Math.floor(state.position) }),
    ...(open && { neuron: state.inspected }),
  };
}

/** A function to call after every drawing. It tells the page around the player when the bookmark has changed. */
export function bookmarkReporter(node) {
  let [before, timer] = [null, null];
  return (player) => {
    const detail = bookmarkOf(player);
    if (JSON.stringify(detail) === before) return;
    before = JSON.stringify(detail);
    clearTimeout(timer);
    const event = new CustomEvent("pottsroute-bookmark", { detail, bubbles: true, composed: true });
    timer = setTimeout(() => node.dispatchEvent(event), SETTLE_MS);
  };
}
