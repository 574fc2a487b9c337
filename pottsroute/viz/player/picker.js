// Adding and dropping requests: two buttons, and the row that replaces the toolbar while one is clicked together.

import { element, setText } from "../web/dom.js";
import { dot, icon, textButton, whenChanged } from "./controls.js";
import { shortened } from "./format.js";
import { addRequest, canDrop, canIntervene, dropRequest } from "./interventions.js";

export function requestButtons(player) {
  const { movie, state } = player;
  const button = (name, words, onclick, attributes) =>
    textButton([icon(name), element("span", {}, words)], onclick, { "aria-label": words, ...attributes });
  const add = button("add", "Add request", () => player.startPicking(), { title: "Click a sender, then its receivers" });
  const drop = button("drop", "Drop", () => dropRequest(player), { "aria-label": "Drop the request" });
  const show = whenChanged((possible, focus) => {
    drop.disabled = !possible;
    drop.title = possible
      ? `Drop ${shortened(movie.requests[focus].name, 40)} and go on from here (Delete)`
      : "To drop one of several requests, choose it first";
  });
  return {
    node: element("div", { class: "requesting", hidden: !state.options.picking }, add, canIntervene(player) && drop),
    render: () => show(canDrop(player), state.focus),
  };
}

export function picker(player) {
  const { movie, state } = player;
  const running = canIntervene(player);
  const volume = element("input", { type: "number", min: 0, step: "any", required: true });
  volume.value = Number(movie.grain.toPrecision(2));
  const finish = (words, title, act, attributes) =>
    textButton(
      words,
      () => {
        if (!volume.reportValidity()) return;
        act(state.picked, volume.valueAsNumber);
        player.close("picked");
      },
      { title, ...attributes },
    );
  const anew = (replace) => (nodes, size) => player.send({ type: "request", nodes, volume: size, replace });
  const now = (nodes, size) => addRequest(player, nodes, size);
  const buttons = [
    finish("Add", running && "The solver goes on from this frame", running ? now : anew(false), { class: "primary" }),
    running && finish("Add and restart", "Add it to the problem, and solve that from the start", anew(false)),
    movie.requests.length > 0 && finish("Replace all requests", "Solve this request alone", anew(true)),
  ].filter(Boolean);
  const prompt = element("span", { class: "prompt", role: "status" });
  const node = element(
    "div",
    { class: "toolbar picker" },
    dot(movie.colours.next),
    prompt,
    movie.hasVolumes && element("label", {}, "Volume ", volume),
    buttons,
    textButton("Cancel", () => player.close("picked")),
  );
  return {
    node,
    render() {
      node.hidden = state.picked === null;
      if (node.hidden) return;
      for (const button of buttons) button.disabled = state.picked.length < 2;
      setText(prompt, words(state.picked.map((picked) => movie.network.names[picked])));
    },
  };
}

function words([sender, ...receivers]) {
  if (sender === undefined) return "Click the sender.";
  if (!receivers.length) return `${sender} sends. Now click a receiver.`;
  return `${shortened(`${sender} → ${receivers.join(", ")}`, 50)}. Click more receivers for a multicast, or add it.`;
}
