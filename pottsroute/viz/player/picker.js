// The row that replaces the toolbar while a request is clicked together.

import { element, setText } from "../web/dom.js";
import { dot, textButton } from "./controls.js";
import { shortened } from "./format.js";

export function picker(player) {
  const { movie, state } = player;
  const stop = () => {
    player.set({ picked: null });
    player.canvas.focus({ preventScroll: true });
  };
  const finish = (replace) => () => {
    player.send({ type: "request", nodes: state.picked, replace });
    stop();
  };
  const prompt = element("span", { class: "prompt", role: "status" });
  const add = textButton("Add", finish(false), { class: "primary" });
  const replace = textButton("Replace all requests", finish(true), { hidden: !movie.requests.length });
  const node = element(
    "div",
    { class: "toolbar picker" },
    dot(movie.colours.next),
    prompt,
    add,
    replace,
    textButton("Cancel", stop),
  );
  return {
    node,
    render() {
      node.hidden = state.picked === null;
      if (node.hidden) return;
      add.disabled = replace.disabled = state.picked.length < 2;
      setText(prompt, words(state.picked.map((picked) => movie.network.names[picked])));
    },
  };
}

function words([sender, ...receivers]) {
  if (sender === undefined) return "Click the sender.";
  if (!receivers.length) return `${sender} sends. Now click a receiver.`;
  return `${shortened(`${sender} → ${receivers.join(", ")}`, 50)}. Click more receivers for a multicast, or add it.`;
}
