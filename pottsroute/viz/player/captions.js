// The words around the picture: what is happening in this frame, and what the marks mean.

import { element, setText } from "../web/dom.js";
import { whenChanged } from "./controls.js";
import { frameWords } from "./transport.js";
import { isSolo, requestsInView, ribbonsOf } from "./views.js";

export function caption({ movie, state }) {
  const [badge, words] = [element("span", { class: "badge" }), element("span", { class: "words" })];
  const node = element("div", { class: "caption", hidden: !movie.frames.length }, badge, words);
  const show = whenChanged((index, playing, messages) => {
    const [phase, sentence] = frameWords(movie, index);
    // A screen reader should hear single steps, not every frame of a run.
    node.ariaLive = playing ? "off" : "polite";
    badge.className = `badge ${movie.frames[index].phase}${movie.legal ? "" : " illegal"}`;
    setText(badge, phase);
    setText(words, [messages && headCount(movie, index), sentence].filter(Boolean).join(" "));
    words.title = words.textContent;
    words.classList.toggle("event", "event" in movie.frames[index]);
  });
  return {
    node,
    render: (sight) => sight.moment.frame && show(sight.moment.index, state.playing, ribbonsOf(sight) === "messages"),
  };
}

function headCount({ informed, asleep, nodeCount }, index) {
  const count = (flags) => flags[index].filter(Boolean).length;
  const heard = informed && count(informed) < nodeCount && `${count(informed)} of ${nodeCount} nodes have heard.`;
  return [heard, asleep && `${count(asleep)} asleep.`].filter(Boolean).join(" ");
}

export function legend({ movie, state }) {
  const node = element("div", { class: "legend" });
  const { colours } = movie;
  const item = (mark, words, background) =>
    element(
      "span",
      {},
      mark && element("i", { class: `key ${mark}`, style: background && `background: ${background}` }),
      words,
    );
  const gradient = (stops) => `linear-gradient(to right, ${stops})`;
  const choice = movie.transposed ? "chance that the head listens to the tail" : "chance of this next hop";
  const ribbonItems = {
    neurons: (solo) => [
      item("ribbon", `width: ${choice}`),
      item("ribbon pale", solo ? "pale: off the route" : "pale: seldom reached"),
      solo && movie.contested.length > 0 && item("ribbon", "filled by others", colours.neutral),
    ],
    loads: () => [
      item("lane", movie.hasVolumes ? "volume within capacity" : "load within capacity"),
      item("over", "overload"),
    ],
    utilisation: () => [
      item("ribbon", "width: load"),
      movie.capacities.some(Number.isFinite) && [
        item("ramp", "empty to full", gradient(colours.utilisationRamp)),
        item("ribbon", "overload", colours.danger),
      ],
    ],
    messages: () => [
      item("message", "a neighbour reports a changed distance", colours.message),
      movie.informed && item("spot", "has heard of the change", colours.message),
      movie.asleep && item("spot", "asleep", colours.neutral),
    ],
  };
  const show = whenChanged((ribbons, solo, colour, roles, numbers, picking, heat) => {
    node.style.setProperty("--request", colour);
    const loadNumbers = ribbons === "loads" && state.view === "loads" ? ", load/capacity" : "";
    const items = [
      roles && [item("sender", "sender"), item("receiver", "receiver")],
      ribbonItems[ribbons]?.(solo),
      heat !== null && item("ramp", heat, gradient(colours.heatRamp)),
      (movie.stranded?.length > 0 || (ribbons === "neurons" && solo)) && item("escape", "escape"),
      movie.prices && item("heat", "price"),
      movie.closedArcs.length > 0 && item("cut", "closed"),
      movie.idleArcs.size > 0 && item(null, "faded: not needed"),
      numbers && item(null, movie.frames.length ? `numbers: cost${loadNumbers}` : "numbers: cost [capacity]"),
      movie.neurons &&
        !picking &&
        !state.options.clicks &&
        element(
          "b",
          {},
          `Click a node for its neuron, a link ${state.options.intervening ? "to cut it" : "for its users"}`,
        ),
    ];
    node.replaceChildren(...items.flat(2).filter(Boolean));
  });
  return {
    node,
    render(sight) {
      const [solo, { heat, heatLabel }] = [isSolo(sight), state.options];
      const colour = solo ? movie.requests[state.focus].colour : colours.neutral;
      const roles = requestsInView(sight).length > 0;
      show(
        ribbonsOf(sight),
        solo,
        colour,
        roles,
        state.numbers,
        state.picked !== null,
        heat ? (heatLabel ?? "") : null,
        state.view,
      );
    },
  };
}
