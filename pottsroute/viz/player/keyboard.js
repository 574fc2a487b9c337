// The shortcuts. They work while the focus is anywhere in the player.

import { clamp } from "./format.js";
import { SPEEDS } from "./transport.js";

export function shortcuts(player) {
  const { movie, camera, state } = player;
  const next = (now, count, { shiftKey }) => (now === null ? 0 : (now + (shiftKey ? count - 1 : 1)) % count);
  const pace = (change) =>
    player.set({ speed: SPEEDS[clamp(SPEEDS.indexOf(state.speed) + change, 0, SPEEDS.length - 1)] });
  const nextRequest = (event) => {
    if (movie.requests.length)
      player.set({ focus: next(state.focus, movie.requests.length, event), solo: state.view === "loads" });
  };
  const nextNode = (event) => {
    const node = next(state.hover?.node ?? state.inspected, movie.nodeCount, event);
    player.set({ hover: { node, arc: null, x: camera.x[node], y: camera.y[node] } });
    player.canvas.focus({ preventScroll: true });
  };
  const dismiss = () => {
    const open = ["menu", "picked", "inspected"].find((name) => state[name] !== null);
    if (open) player.set({ [open]: null, hover: null });
    else player.present(false);
  };
  const [back, forward] = [() => player.step(-1), () => player.step(1)];
  return [
    { shown: "Space", does: "play or pause", keys: { " ": () => player.togglePlay() } },
    { shown: "← →", does: "step", keys: { arrowleft: back, arrowright: forward, pageup: back, pagedown: forward } },
    {
      shown: "Home End",
      does: "first or last frame",
      keys: { home: () => player.seek(0), end: () => player.seek(movie.last) },
    },
    { shown: "[ ]", does: "slower or faster", keys: { "[": () => pace(-1), "]": () => pace(1) } },
    {
      shown: "V",
      does: "neurons or loads",
      keys: { v: () => movie.neurons && player.set({ view: state.view === "loads" ? "neurons" : "loads" }) },
    },
    { shown: "R", does: "next request (Shift: previous)", keys: { r: nextRequest } },
    {
      shown: "N, Enter",
      does: "next node, and click it",
      keys: { n: nextNode, enter: () => player.click(state.hover) },
    },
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

export function handleKey(player, event) {
  const key = event.key.toLowerCase();
  const action = player.shortcuts.find(({ keys }) => Object.hasOwn(keys, key))?.keys[key];
  const control = event.target.tagName;
  const ownedByControl =
    (control === "SELECT" && key !== "escape") || (control === "BUTTON" && [" ", "enter"].includes(key));
  if (!action || ownedByControl || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  event.stopPropagation();
  action(event);
}
