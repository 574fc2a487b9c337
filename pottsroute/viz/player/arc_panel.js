// The panel that a click on an arc opens: who uses it, and the means to cut, mend or change it.

import { element } from "../web/dom.js";
import { icon, iconButton, textButton, whenChanged } from "./controls.js";
import { arcName } from "./inspector.js";
import { clamp } from "./format.js";
import { bothWays, canIntervene, cutOrMend, setArcs } from "./interventions.js";
import { users } from "./users.js";

const GAP = 22;

export function arcPanel(player) {
  const { movie, state } = player;
  const [title, tools] = [element("h2"), element("div")];
  const traffic = users(player);
  const close = iconButton("close", "Close", () => player.close("arc"), "Esc");
  const node = element(
    "section",
    { class: "arc-panel", "aria-label": "Arc", hidden: true },
    element("header", {}, title, close),
    tools,
    traffic.node,
  );
  const show = whenChanged((arc) => {
    node.hidden = arc === null;
    if (node.hidden) return;
    title.textContent = arcName(movie, arc);
    tools.replaceChildren(...(canIntervene(player) ? [changes(player, arc)] : []));
  });
  return {
    node,
    render(sight) {
      show(state.arc);
      if (node.hidden) return;
      traffic.render(sight);
      place(node, sight.camera, state.arc);
    },
  };
}

function changes(player, arc) {
  const { movie } = player;
  const field = (label, value, attributes) => {
    const input = element("input", { type: "number", min: 0, step: "any", ...attributes });
    input.value = value === Infinity ? "" : value;
    return [input, element("label", {}, label, input)];
  };
  const [cost, costField] = field("Cost", movie.network.costs[arc], { required: true });
  const [capacity, capacityField] = field("Capacity", movie.capacities[arc], { placeholder: "unlimited" });
  const valuesOf = (each) => [movie.network.costs[each], movie.capacities[each]].join();
  const arcs = bothWays(movie, arc);
  const both = element("input", { type: "checkbox", checked: valuesOf(arcs.at(-1)) === valuesOf(arc) });
  const apply = (event) => {
    event.preventDefault();
    const values = [cost.valueAsNumber, capacity.value === "" ? Infinity : capacity.valueAsNumber];
    setArcs(player, both.checked ? arcs : [arc], () => values);
  };
  const words = movie.isCut(arc) ? "Mend the link" : [icon("cut"), "Cut the link"];
  return element(
    "form",
    { onsubmit: apply },
    textButton(words, () => cutOrMend(player, arc), { class: "primary", title: "The solver goes on from here (X)" }),
    costField,
    capacityField,
    element("label", { class: "tick" }, arcs.length > 1 && [both, "both ways"]),
    element("button", {}, "Change"),
  );
}

/** Next to the arc, on the side where it needs the least nudge to stay in the picture. */
function place(node, camera, arc) {
  const { tails, heads } = camera.network;
  const [xs, ys] = [camera.x, camera.y].map((values) => [values[tails[arc]], values[heads[arc]]].sort((a, b) => a - b));
  const [width, height] = [node.offsetWidth, node.offsetHeight];
  const [centreLeft, centreTop] = [(xs[0] + xs[1] - width) / 2, (ys[0] + ys[1] - height) / 2];
  const within = (at, room) => Math.round(clamp(at, 0, Math.max(room - 4, 0)));
  const fitted = (left, top) => [within(left, camera.width - width), within(top, camera.height - height)];
  const across = (left) => ({ at: fitted(left, centreTop), nudge: Math.abs(fitted(left, 0)[0] - left) });
  const upright = (top) => ({ at: fitted(centreLeft, top), nudge: Math.abs(fitted(0, top)[1] - top) });
  const sides = [upright(ys[1] + GAP), upright(ys[0] - GAP - height), across(xs[1] + GAP), across(xs[0] - GAP - width)];
  const { at } = sides.reduce((best, side) => (side.nudge < best.nudge - 1 ? side : best));
  node.style.translate = `${at[0]}px ${at[1]}px`;
}
