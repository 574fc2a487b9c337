// The shortcuts. They work while the focus is anywhere in the player.

import { element } from "../web/dom.js";
import { beside } from "./camera.js";
import { clamp } from "./format.js";
import { COLDEST, cutOrMend, dropRequest, setTemperature, temperatureNow, undo } from "./interventions.js";
import { SPEEDS } from "./transport.js";
import { isSolo, viewsOf } from "./views.js";

const CONTROLS = "a, button, input, select, summary, textarea, [contenteditable], [role]";

export function shortcuts(player) {
  const { film, camera, state } = player;
  const next = (now, count, { shiftKey }) => (now === null ? 0 : (now + (shiftKey ? count - 1 : 1)) % count);
  const pace = (change) =>
    player.set({ speed: SPEEDS[clamp(SPEEDS.indexOf(state.speed) + change, 0, SPEEDS.length - 1)] });
  const nextView = (event) => {
    const views = viewsOf(player.movie);
    player.set({ view: views[next(views.indexOf(state.view), views.length, event)] });
  };
  const nextRequest = (event) => {
    const { length } = player.movie.requests;
    if (length) player.set({ focus: next(isSolo(player) ? state.focus : null, length, event), solo: true });
  };
  const point = (hover) => {
    player.set({ hover });
    player.canvas.focus({ preventScroll: true });
  };
  const nextNode = (event) => {
    const node = next(state.hover?.node ?? state.inspected, player.movie.nodeCount, event);
    point({ node, arc: null, x: camera.x[node], y: camera.y[node] });
  };
  const arcInHand = () => state.hover?.arc ?? state.arc;
  const nextArc = (event) => {
    if (!player.movie.arcCount) return;
    const arc = next(arcInHand(), player.movie.arcCount, event);
    const [x, y] = beside(camera.axis(arc), camera.axis(arc).length / 2, 0);
    point({ node: null, arc, x, y });
  };
  const nextMark = ({ shiftKey }) => {
    const frames = film.marks.map(({ frame }) => frame);
    const before = frames.findLast((frame) => frame < state.position) ?? 0;
    player.seek(shiftKey ? before : (frames.find((frame) => frame > state.position) ?? film.last));
  };
  const dismiss = () => {
    const open = ["menu", "picked", "arc", "inspected"].find((name) => state[name] !== null);
    if (open) player.close(open);
    else player.present(false);
  };
  const changes = [
    { shown: "X", does: "cut or mend the link", keys: { x: () => arcInHand() !== null && cutOrMend(player, arcInHand()) } },
    {
      shown: "H, Q",
      does: "hold the temperature, quench",
      keys: { h: () => setTemperature(player, temperatureNow(player)), q: () => setTemperature(player, COLDEST) },
    },
    { shown: "Delete", does: "drop the chosen request", keys: { delete: () => dropRequest(player) } },
    { shown: "U", does: "undo the last change", keys: { u: () => undo(player) } },
  ];
  const [back, forward] = [() => player.step(-1), () => player.step(1)];
  return [
    { shown: "Space", does: "play or pause", keys: { " ": () => player.togglePlay() } },
    { shown: "← →", does: "step", keys: { arrowleft: back, arrowright: forward, pageup: back, pagedown: forward } },
    {
      shown: "Home End",
      does: "first or last frame",
      keys: { home: () => player.seek(0), end: () => player.seek(film.last) },
    },
    { shown: "[ ]", does: "slower or faster", keys: { "[": () => pace(-1), "]": () => pace(1) } },
    { shown: "M", does: "next mark (Shift: previous)", keys: { m: nextMark } },
    { shown: "V", does: "next view", keys: { v: nextView } },
    { shown: "R", does: "next request", keys: { r: nextRequest } },
    {
      shown: "N, A, Enter",
      does: "next node, next arc, click it",
      keys: { n: nextNode, a: nextArc, enter: () => player.click(state.hover) },
    },
    ...(state.options.intervening ? changes : []),
    {
      shown: "+ − 0",
      does: "zoom in, out, reset",
      keys: {
        "+": () => player.zoom(1.4),
        "=": () => player.zoom(1.4),
        "-": () => player.zoom(1 / 1.4),
        0: () => player.fit(),
      },
    },
    { shown: "F", does: "presentation mode", keys: { f: () => player.present(!state.presenting) } },
    { shown: "Esc", does: "close", keys: { escape: dismiss } },
  ];
}

/** The contents of the help menu. Without a mouse there is seldom a keyboard, so the styles then hide the keys. */
export function helpItems(player) {
  const line = (words, kind) => element("p", { class: kind }, words);
  return [
    line("Click a node to see its neuron, or an arc to see who uses it. Drag a node to move it."),
    player.state.options.intervening &&
      line("At any frame you can cut or change a link, add or drop a request, or drag the thermometer."),
    line("Drag the background to pan. Ctrl + wheel zooms.", "for-mouse"),
    line("Pinch to zoom. Two fingers move the picture.", "for-touch"),
    ...player.shortcuts.map(({ shown, does }) =>
      element("div", { class: "shortcut for-mouse" }, element("kbd", {}, shown), does),
    ),
  ];
}

/** The page's main player plays and steps before it was ever clicked, while no control has the focus. */
export function handleStrayKey(player, event) {
  if ([" ", "ArrowLeft", "ArrowRight"].includes(event.key) && !event.composedPath()[0].closest?.(CONTROLS))
    handleKey(player, event);
}

export function handleKey(player, event) {
  const key = event.key.toLowerCase();
  const action = player.shortcuts.find(({ keys }) => Object.hasOwn(keys, key))?.keys[key];
  const ownedByControl = event.target.matches("select, input:not([type=range])")
    ? key !== "escape"
    : event.target.matches("button") && [" ", "enter"].includes(key);
  if (!action || ownedByControl || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  event.stopPropagation();
  action(event);
}
