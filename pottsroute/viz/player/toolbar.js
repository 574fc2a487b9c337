// The row above the picture: the view, the request in focus, and the tools.

import { element, svgElement } from "../web/dom.js";
import { iconButton, setPressed, textButton, whenChanged } from "./controls.js";
import { requestChooser } from "./chooser.js";
import { helpItems } from "./keyboard.js";
import { requestButtons } from "./picker.js";
import { savePicture } from "./picture.js";
import { destinationInFocus, isSolo, viewsOf } from "./views.js";

const VIEWS = {
  neurons: ["Neurons", "The nodes' choices: the wider the arc, the likelier (V)"],
  loads: ["Loads", "All requests against the arcs' capacities (V)"],
  messages: ["Messages", "What the nodes tell their neighbours (V)"],
};
const ICONS = {
  request: "M10 3a7 7 0 1 0 .01 0M15 15l6 6M7 12l3-4 3 2",
  spread: "M9 9L4 4M4 8V4h4M15 9l5-5M16 4h4v4M9 15l-5 5M4 16v4h4M15 15l5 5M20 16v4h-4",
};
// A smaller network can be read whole.
const ZOOMABLE_NODES = 25;

export function toolbar(player) {
  const { movie, state } = player;
  const views = viewsOf(movie).map((view) => ({
    view,
    button: textButton(VIEWS[view][0], () => player.set({ view }), { title: VIEWS[view][1] }),
  }));
  const requests = requestChooser(player);
  const tools = state.options.compact ? null : toolButtons(player);
  const buttons = views.map(({ button }) => button);
  const node = element(
    "div",
    { class: "toolbar" },
    views.length > 1 && element("div", { class: "segments", role: "group", "aria-label": "View" }, buttons),
    requests.node,
    tools?.node,
  );
  return {
    node,
    render(sight) {
      node.hidden = state.picked !== null;
      for (const { view, button } of views) setPressed(button, view === state.view);
      requests.render(sight);
      tools?.render(sight);
    },
  };
}

/** Zoom to the request in focus, and spread the nodes out. */
function cameraButtons(player) {
  const { movie, camera, state } = player;
  const { network } = movie;
  const button = (name, label, offered, act) => {
    const made = iconButton(name, label, act);
    made.querySelector("svg").replaceChildren(svgElement("path", { d: ICONS[name] }));
    made.hidden = !offered;
    made.classList.add("framing");
    return made;
  };
  const routeNodes = () => {
    const { sender, receivers } = movie.requests[state.focus];
    return [sender, ...receivers, ...(movie.loads ? movie.routeOf(state.focus) : []).map((arc) => network.heads[arc])];
  };
  const zoomable = movie.requests.length > 0 && movie.nodeCount >= ZOOMABLE_NODES;
  const zoom = button("request", "Zoom to the request", zoomable, () => {
    camera.frame(camera.framed ? null : routeNodes());
    player.set(camera.framed ? { solo: true, destination: null } : {});
  });
  const spread = button("spread", "Spread the nodes out", network.spread && !state.options.editing, () => {
    camera.arrange(!camera.spread);
    player.set({});
  });
  const follow = whenChanged((request) => camera.framed && camera.frame(request === null ? null : routeNodes()));
  return {
    nodes: [zoom, spread],
    render(sight) {
      follow(isSolo(sight) && !destinationInFocus(sight) ? state.focus : null);
      setPressed(zoom, Boolean(camera.framed));
      setPressed(spread, camera.spread);
    },
  };
}

function toolButtons(player) {
  const { state } = player;
  const framing = cameraButtons(player);
  const requesting = requestButtons(player);
  const numbers = iconButton("numbers", "Numbers on the arcs", () => player.set({ numbers: !state.numbers }));
  const present = iconButton("present", "Presentation mode", () => player.present(!state.presenting), "F");
  const saving = menu(player, "picture", "Save this frame as a picture", [
    textButton("SVG, for a paper", () => savePicture(player, "svg")),
    textButton("PNG, for a slide", () => savePicture(player, "png")),
  ]);
  const help = menu(player, "help", "Help", helpItems(player));
  return {
    node: element("div", { class: "tools" }, requesting.node, framing.nodes, numbers, saving.node, present, help.node),
    render(sight) {
      requesting.render();
      framing.render(sight);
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
