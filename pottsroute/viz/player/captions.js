// The words around the picture: what is happening in this frame, and what the marks mean.

import { element, setText } from "../web/dom.js";
import { whenChanged } from "./controls.js";
import { frameWords } from "./transport.js";

export function caption({ movie, state }) {
  const [badge, words] = [element("span", { class: "badge" }), element("span", { class: "words" })];
  const node = element("div", { class: "caption", hidden: !movie.frames.length }, badge, words);
  const show = whenChanged((index, playing) => {
    const [phase, sentence] = frameWords(movie, index);
    // A screen reader should hear single steps, not every frame of a run.
    node.ariaLive = playing ? "off" : "polite";
    badge.className = `badge ${movie.frames[index].phase}${movie.legal ? "" : " illegal"}`;
    setText(badge, phase);
    setText(words, sentence);
    words.title = sentence;
  });
  return { node, render: ({ moment }) => moment.frame && show(moment.index, state.playing) };
}

export function legend({ movie, state }) {
  const node = element("div", { class: "legend" });
  const item = (mark, words) => element("span", {}, mark && element("i", { class: `key ${mark}` }), words);
  const show = whenChanged((view, focus, numbers, picking) => {
    const [played, neurons] = [movie.frames.length > 0, view === "neurons"];
    const choice = movie.transposed ? "chance that the head listens to the tail" : "chance of this next hop";
    node.style.setProperty("--request", neurons ? movie.requests[focus].colour : movie.colours.neutral);
    const items = [
      movie.requests.length > 0 && [item("sender", "sender"), item("receiver", "receiver")],
      neurons && [item("ribbon", `width: ${choice}`), item("ribbon pale", "pale: off the route")],
      played && !neurons && [item("lane", "load within capacity"), item("over", "overload")],
      (movie.escapes || !(movie.legal ?? true)) && item("escape", "escape"),
      movie.prices && item("heat", "price"),
      movie.idleArcs.size > 0 && item(null, "faded: not needed"),
      numbers &&
        item(null, played ? (neurons ? "numbers: cost" : "numbers: cost, load/capacity") : "numbers: cost [capacity]"),
      movie.neurons && !picking && !state.options.clicks && element("b", {}, "Click a node to see its neuron"),
    ];
    node.replaceChildren(...items.flat().filter(Boolean));
  });
  return { node, render: () => show(state.view, state.focus, state.numbers, state.picked !== null) };
}
