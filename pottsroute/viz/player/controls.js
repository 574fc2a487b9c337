// Buttons and their icons.

import { element, svgElement } from "../web/dom.js";

const ICONS = {
  play: "M8 5v14l11-7z",
  pause: "M8 5v14M16 5v14",
  replay: "M4 4v6h6M4.5 10a8 8 0 1 1 .5 5.5",
  back: "M15 6l-6 6 6 6",
  forward: "M9 6l6 6-6 6",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  fit: "M12 3v4M12 17v4M3 12h4M17 12h4M12 7a5 5 0 1 0 .01 0",
  present: "M4 9V4h5M20 9V4h-5M4 15v5h5M20 15v5h-5",
  numbers: "M10 4L8 20M16 4l-2 16M5 9h15M4 15h15",
  picture: "M12 4v11M7 11l5 5 5-5M5 20h14",
  help: "M8.5 9a3.5 3.5 0 1 1 5 3.2c-1 .5-1.5 1.2-1.5 2.3M12 18.5v.5",
  add: "M3 17h13M12 13l4 4-4 4M18 2v8M14 6h8",
  drop: "M3 17h13M12 13l4 4-4 4M14 6h8",
  cut: "M8.5 8.5L20 19M8.5 15.5L20 5M6 3.5a3 3 0 1 0 .01 0M6 14.5a3 3 0 1 0 .01 0",
  heat: "M10 14V5a2 2 0 0 1 4 0v9a4 4 0 1 1-4 0",
  undo: "M9 14L4 9l5-5M4 9h10a5.5 5.5 0 0 1 0 11h-3",
  close: "M6 6l12 12M18 6L6 18",
};

export function icon(name) {
  return svgElement(
    "svg",
    { viewBox: "0 0 24 24", class: `icon ${name}`, "aria-hidden": "true" },
    svgElement("path", { d: ICONS[name] }),
  );
}

export function iconButton(name, label, onclick, shortcut) {
  const title = shortcut ? `${label} (${shortcut})` : label;
  return element("button", { type: "button", class: "square", "aria-label": label, title, onclick }, icon(name));
}

export function textButton(children, onclick, attributes = {}) {
  return element("button", { type: "button", onclick, ...attributes }, children);
}

export function dot(colour) {
  return element("i", { class: "dot", style: `background: ${colour}` });
}

export function setPressed(button, pressed) {
  if (button.ariaPressed !== String(pressed)) button.ariaPressed = String(pressed);
}

/** A function that calls `draw` only when its arguments differ from last time. */
export function whenChanged(draw) {
  let before;
  return (...values) => {
    const now = JSON.stringify(values);
    if (now !== before) draw(...values);
    before = now;
  };
}
