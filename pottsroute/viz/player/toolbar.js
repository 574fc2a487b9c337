// The row above the picture: the view, the request in focus, and the tools.

import { element } from "../web/dom.js";
import { dot, icon, iconButton, setPressed, textButton, whenChanged } from "./controls.js";
import { shortened } from "./format.js";
import { savePicture } from "./picture.js";

// Chips while their text fits on the row; a list beyond that.
const MOST_CHIP_LETTERS = 62;

export function toolbar(player) {
  const { movie, state } = player;
  const views = [
    ["neurons", "Neurons", "One request's choices: the wider the arc, the likelier (V)"],
    ["loads", "Loads", "All requests against the arcs' capacities (V)"],
  ].map(([view, label, title]) => ({ view, button: textButton(label, () => player.set({ view }), { title }) }));
  const letters = movie.requests.reduce((sum, { name }) => sum + name.length + 5, 0);
  const requests = letters > MOST_CHIP_LETTERS ? requestList(player) : requestChips(player);
  const tools = state.options.compact ? null : toolButtons(player);
  const node = element(
    "div",
    { class: "toolbar" },
    movie.neurons &&
      element(
        "div",
        { class: "segments", role: "group", "aria-label": "View" },
        views.map(({ button }) => button),
      ),
    requests.node,
    tools?.node,
  );
  const show = whenChanged((current, focus, solo) => {
    for (const { view, button } of views) setPressed(button, view === current);
    requests.show(current === "neurons" || solo ? focus : -1, current === "loads");
  });
  return {
    node,
    render() {
      node.hidden = state.picked !== null;
      show(state.view, state.focus, state.solo);
      tools?.render();
    },
  };
}

function choose(player, request) {
  player.set(request < 0 ? { solo: false } : { focus: request, solo: player.state.view === "loads" });
}

function requestChips(player) {
  const { requests } = player.movie;
  const all = textButton("All", () => choose(player, -1), { "aria-label": "All requests" });
  const chips = requests.map(({ name, colour }, request) =>
    textButton([dot(colour), name], () => choose(player, request), { "aria-label": `Request ${request + 1}: ${name}` }),
  );
  return {
    node: element("div", { class: "chips", role: "group", "aria-label": "Request in focus" }, all, chips),
    show(chosen, allowAll) {
      all.hidden = !allowAll || requests.length < 2;
      [all, ...chips].forEach((chip, place) => setPressed(chip, place - 1 === chosen));
    },
  };
}

function requestList(player) {
  const { requests, colours } = player.movie;
  const swatch = dot(colours.neutral);
  const all = element("option", { value: -1 }, `All ${requests.length} requests`);
  const list = element(
    "select",
    { "aria-label": "Request in focus", onchange: () => choose(player, Number(list.value)) },
    all,
    requests.map(({ name }, value) => element("option", { value }, `${value + 1}. ${shortened(name, 50)}`)),
  );
  return {
    node: element("div", { class: "chips" }, swatch, list),
    show(chosen, allowAll) {
      all.disabled = !allowAll;
      list.value = chosen;
      swatch.style.background = requests[chosen]?.colour ?? colours.neutral;
    },
  };
}

function toolButtons(player) {
  const { state } = player;
  const add = textButton([icon("plus"), "Add request"], () => player.startPicking(), {
    title: "Click a sender, then its receivers",
  });
  const numbers = iconButton("numbers", "Numbers on the arcs", () => player.set({ numbers: !state.numbers }));
  const present = iconButton("present", "Presentation mode", () => player.present(!state.presenting), "F");
  const saving = menu(player, "picture", "Save this frame as a picture", [
    textButton("SVG, for a paper", () => savePicture(player, "svg")),
    textButton("PNG, for a slide", () => savePicture(player, "png")),
  ]);
  const keys = player.shortcuts.map(({ shown, does }) =>
    element("div", { class: "shortcut" }, element("kbd", {}, shown), does),
  );
  const help = menu(player, "help", "Keyboard and mouse", [
    element(
      "p",
      {},
      "Drag a node to move it, or the background to pan. Ctrl + wheel zooms. After a click on the picture:",
    ),
    ...keys,
  ]);
  return {
    node: element("div", { class: "tools" }, state.options.picking && add, numbers, saving.node, present, help.node),
    render() {
      setPressed(numbers, state.numbers);
      setPressed(present, state.presenting);
      saving.render();
      help.render();
    },
  };
}

function menu(player, name, label, items) {
  const { state } = player;
  const button = iconButton(name, label, () => player.set({ menu: state.menu === name ? null : name }));
  const close = () => {
    button.focus();
    player.set({ menu: null });
  };
  const panel = element("div", { class: "menu", onclick: close }, items);
  const show = whenChanged((open) => {
    panel.hidden = !open;
    button.ariaExpanded = String(open);
  });
  return { node: element("div", { class: "anchor" }, button, panel), render: () => show(state.menu === name) };
}
