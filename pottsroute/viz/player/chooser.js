// Choosing the request in focus: by chips while they fit on the row, and by search beyond that.

import { element } from "../web/dom.js";
import { dot, iconButton, setPressed, textButton, whenChanged } from "./controls.js";
import { amount, withVolume } from "./format.js";
import { userName } from "./users.js";
import { canShowAll, destinationInFocus, focusOn, isSolo } from "./views.js";

const MOST_CHIP_LETTERS = 62;
const MOST_MATCHES = 50;

export function requestChooser(player) {
  const { movie, state } = player;
  const letters = movie.requests.slice(0, 20).reduce((sum, request) => sum + withVolume(movie, request).length + 5, 0);
  const chooser = letters > MOST_CHIP_LETTERS ? searchBox(player) : chips(player);
  const all = textButton("All", () => player.set({ solo: false, inspected: null }), { "aria-label": "All requests" });
  const show = whenChanged((chosen, destination, view) => {
    all.hidden = movie.requests.length < 2 || !canShowAll(movie, view);
    setPressed(all, chosen === null);
    chooser.show(chosen, destination);
  });
  return {
    node: element("div", { class: "chips", role: "group", "aria-label": "Request in focus" }, all, chooser.nodes),
    render: (sight) => show(isSolo(sight) ? state.focus : null, Boolean(destinationInFocus(sight)), state.view),
  };
}

function dropButton(player, request) {
  const { name } = player.movie.requests[request];
  const button = iconButton("close", `Remove request ${name}`, () => player.send({ type: "drop", request }));
  button.classList.add("drop");
  return button;
}

function chips(player) {
  const { movie, state } = player;
  const buttons = movie.requests.map((request, number) =>
    textButton([dot(request.colour), withVolume(movie, request)], () => focusOn(player, number), {
      "aria-label": `Request ${number + 1}: ${request.name}`,
    }),
  );
  const removable = (button, number) => element("span", { class: "removable" }, button, dropButton(player, number));
  return {
    nodes: state.options.dropping ? buttons.map(removable) : buttons,
    show: (chosen) => buttons.forEach((button, number) => setPressed(button, number === chosen)),
  };
}

function searchBox(player) {
  const { movie, state } = player;
  const swatch = dot(movie.colours.neutral);
  const list = element("div", { class: "matches", id: "matches", role: "listbox", hidden: true });
  const dropping = element("span", { class: "removable" });
  let [found, marked, resting] = [[], 0, ""];
  const mark = (place) => {
    marked = (place + found.length) % found.length || 0;
    [...list.children].forEach((row, each) => (row.ariaSelected = String(each === marked)));
    field.ariaActiveDescendantElement = list.children[marked];
    list.children[marked]?.scrollIntoView({ block: "nearest" });
  };
  const open = (shown) => {
    [list.hidden, field.ariaExpanded] = [!shown, String(shown)];
    field.placeholder = shown ? "Type a sender, a receiver or both" : resting;
    if (!shown) return void (field.value = "");
    found = matches(movie, field.value);
    list.replaceChildren(...found.map(row));
    if (found.length) mark(0);
    else list.append(element("p", {}, "No request has such a sender or receiver."));
  };
  const choose = (match) => {
    if (match) focusOn(player, match.request, match.destination);
    player.canvas.focus({ preventScroll: true });
  };
  const row = (match) =>
    element(
      "div",
      { role: "option", onclick: () => choose(match) },
      dot(movie.requests[match.request].colour),
      element("span", {}, userName(movie, match)),
      element("small", {}, match.note),
    );
  const keys = {
    ArrowDown: () => mark(marked + 1),
    ArrowUp: () => mark(marked - 1),
    Enter: () => choose(found[marked]),
    Escape: () => choose(null),
  };
  const field = element("input", {
    type: "search",
    role: "combobox",
    autocomplete: "off",
    "aria-label": "Find a request",
    "aria-controls": "matches",
    "aria-expanded": "false",
    onfocus: () => open(true),
    oninput: () => open(true),
    onblur: () => open(false),
    onkeydown(event) {
      // The player's shortcuts must not take letters from the field.
      event.stopPropagation();
      if (!Object.hasOwn(keys, event.key)) return;
      event.preventDefault();
      keys[event.key]();
    },
  });
  // Or the field would lose the focus, and close the list before the click ends.
  list.onmousedown = (event) => event.preventDefault();
  return {
    nodes: [element("div", { class: "search" }, swatch, field, list), state.options.dropping && dropping],
    show(chosen, destination) {
      const request = movie.requests[chosen];
      const name =
        request && (destination ? userName(movie, { request: chosen, destination }) : withVolume(movie, request));
      field.placeholder = resting = name ?? `Find one of ${movie.requests.length.toLocaleString("en")} requests`;
      field.classList.toggle("chosen", Boolean(request));
      swatch.style.background = request?.colour ?? movie.colours.neutral;
      dropping.replaceChildren(request ? dropButton(player, chosen) : "");
    },
  };
}

/** Destinations whose name holds the words, then requests: those that give way, then the largest. */
function matches(movie, query) {
  const names = movie.network.names.map(folded);
  const words = folded(query)
    .replace(/->|→/g, " ")
    .split(/[\s,]+/)
    .filter((word, _, all) => word && (word !== "to" || all.length < 2));
  // How well a node's name fits a word: whole, at its start, or anywhere.
  const fits = words.map((word) =>
    names.map((name) => (name === word ? 4 : name.startsWith(word) ? 2 : +name.includes(word))),
  );
  const givers = [...movie.givers].reverse();
  const urgency = (request) => givers.indexOf(request) + 1;
  const score = (sender, receivers) =>
    fits.reduce((product, fit, place) => {
      // The first word is rather the sender's, and the later ones a receiver's.
      const [sending, receiving] = [fit[sender] ?? 0, Math.max(...receivers.map((node) => fit[node]))];
      return product * (place ? Math.max(sending, 1.5 * receiving) : Math.max(1.5 * sending, receiving));
    }, 1);
  const best = (candidates) =>
    candidates
      .filter((match) => match.score > 0)
      .sort((a, b) => b.score - a.score || urgency(b.request) - urgency(a.request) || b.volume - a.volume);
  const destinations = best(
    (words.length ? (movie.destinations ?? []) : []).map((row) => ({
      ...row,
      destination: true,
      score: score(null, [row.node]),
    })),
  );
  const requests = best(
    movie.requests.map(({ sender, receivers, volume }, request) => ({
      request,
      volume,
      score: score(sender, receivers),
    })),
  );
  return [...destinations.slice(0, 5), ...requests.slice(0, MOST_MATCHES)].map((match) => {
    const notes = [
      match.destination ? `${match.count} requests` : urgency(match.request) && "gives way",
      movie.hasVolumes && amount(match.volume),
    ];
    return { ...match, note: notes.filter(Boolean).join(" · ") };
  });
}

/** Without case or accents, so that "koln" finds Köln. */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}
