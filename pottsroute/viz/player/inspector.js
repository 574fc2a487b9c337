// The panel that opens a node's neuron: each choice's energy in its parts, and the formula with these numbers.

import { element } from "../web/dom.js";
import { dot, iconButton, setPressed, textButton, whenChanged } from "./controls.js";
import { clamp, number, percent, shortened } from "./format.js";
import { neuronAt, sheetFor } from "./neuron.js";

const TERMS = [
  { name: "arc_cost", label: "arc", help: "The cost of the arc to this neighbour" },
  { name: "price", label: "price", help: "The arc's price, which rises while it is overloaded" },
  { name: "shared", label: "shared", help: "Less the part of this arc that the request's other receivers pay" },
  { name: "distance", label: "ahead", help: "The distance ahead, as this neighbour reports it" },
  { name: "load", label: "load", help: "The penalty for an arc that other requests fill" },
  { name: "loop", label: "loop", help: "The penalty for a neighbour whose route leads back here" },
];
const SHORT_NAME = 6;
const FIRST_RETRY_MS = 4000;

export function inspector(player) {
  const { movie, state } = player;
  const [heading, body] = [element("div", { class: "heading" }), element("div")];
  const close = () => player.close("inspected");
  const node = element(
    "section",
    { class: "inspector", "aria-label": "Neuron inspector", hidden: true },
    element("header", {}, heading, iconButton("close", "Close the inspector", close, "Esc")),
    body,
  );
  let [retries, timer] = [0, null];
  // A question can be lost when another rerun of the page overtakes it.
  const ask = whenChanged((request, inspected) => {
    player.send({ type: "neuron", request, node: inspected });
    clearTimeout(timer);
    timer = setTimeout(
      () => {
        retries += body.querySelector(".waiting") ? 1 : 0;
        if (node.isConnected) player.set({});
      },
      FIRST_RETRY_MS * 2 ** retries,
    );
  });
  // The rows are rebuilt with every frame, so a click might never finish on the row where it began.
  const choose = ({ target }) =>
    target.closest("[data-arc]") && player.set({ worked: target.closest("[data-arc]").dataset.arc });
  body.onpointerdown = body.onclick = choose;

  const show = whenChanged((inspected, request, index) => {
    const { name, colour, volume } = movie.requests[request];
    const shared = movie.destinations?.[movie.rowOf(request)];
    const whose = shared
      ? `every request to ${shortened(movie.network.names[shared.node], 20)}`
      : shortened(name, 34) + (movie.hasVolumes ? `, volume ${number(volume)}` : "");
    const sweep = movie.sweepAt(index);
    const arcs = movie.arcsOwnedBy(inspected);
    const sheet = sheetFor(movie, request, arcs);
    const neuron = sheet && sweep >= 0 && neuronAt(sheet, sweep, movie.rowOf(request), arcs);
    const when = neuron ? ` · ${sweep < index ? "last sweep, " : ""}T = ${number(neuron.temperature)}` : "";
    heading.replaceChildren(
      element("h2", {}, `Neuron at ${movie.network.names[inspected]}`),
      element("p", {}, dot(colour), whose, when),
    );
    state.heard = neuron ? neuron.choices.flatMap(({ arc }) => (arc === null ? [] : [movie.neighbours[arc]])) : [];
    const hadFocus = body.matches(":focus-within");
    if (neuron) body.replaceChildren(...explained(neuron, movie, state));
    else if (sheet || !arcs.length) body.replaceChildren(element("p", {}, whyNone(movie, request, inspected)));
    else if (movie.hasEnergies && state.options.server) {
      body.replaceChildren(element("p", { class: "note waiting" }, "Fetching this neuron's energies…"));
      ask(request, inspected, retries);
    } else body.replaceChildren(...probabilitiesOnly(movie, movie.at(Math.max(sweep, 0)), request, arcs));
    if (hadFocus) body.querySelector("[aria-pressed=true]")?.focus();
  });
  // A node with many neighbours has more rows than there is room for, and the winner must be among those seen.
  const reveal = whenChanged(() => {
    const row = body.querySelector(".worked")?.getBoundingClientRect();
    const box = node.getBoundingClientRect();
    if (row && (row.bottom > box.bottom || row.top < box.top)) node.scrollTop += row.bottom - box.bottom + row.height;
  });
  return {
    node,
    render({ moment }) {
      node.hidden = state.inspected === null;
      if (node.hidden) return;
      show(state.inspected, state.focus, moment.index, state.worked, movie.sheets.length, retries);
      reveal(state.inspected, state.focus, body.querySelector(".worked")?.dataset.arc);
    },
  };
}

function whyNone(movie, request, node) {
  const { sender, receivers } = movie.requests[request];
  if (node !== (movie.transposed ? sender : receivers[0]))
    return "This node has no choice to make for this request: no route that it could take is open or needed.";
  return `This is the request's ${movie.transposed ? "sender" : "receiver"}. All other neurons point toward it, so it has no choice to make. Click another node.`;
}

function probabilitiesOnly(movie, moment, request, arcs) {
  const row = (arc) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, choiceName(movie, arc)),
      element("td", {}, percent(moment.neuron(request, arc))),
    );
  return [
    element("table", {}, arcs.map(row)),
    element("p", { class: "note" }, "This run is too large to carry its energies along. The app shows them."),
  ];
}

function choiceName(movie, arc) {
  return arc === null ? "escape" : shortened(movie.network.names[movie.neighbours[arc]], 30);
}

export function arcName({ network }, arc) {
  return [network.tails, network.heads].map((ends) => shortened(network.names[ends[arc]], 20)).join(" → ");
}

function explained(neuron, movie, state) {
  const { choices } = neuron;
  const absent = { price: !movie.prices, shared: !movie.hasShares, loop: movie.hasShares };
  const terms = TERMS.filter(({ name }) => !absent[name]);
  const likeliest = choices.reduce((best, choice) => (choice.boltzmann > best.boltzmann ? choice : best));
  const worked = choices.find(({ arc }) => String(arc) === state.worked) ?? likeliest;
  // A hopeless choice runs off the end of its bar, rather than shrinking all others to nothing.
  const energies = choices.flatMap(({ arc, energy }) => (arc === null ? [] : [energy]));
  const longest = Math.min(Math.max(...energies), 3 * Math.min(...energies) + 1) || 1;
  const head = (label, title, kind) => element("th", { scope: "col", title, class: kind }, label);
  const header = element(
    "tr",
    {},
    head(movie.transposed ? "from" : "via", "The neighbour"),
    terms.map(({ name, label, help }) => head(label, help, `term ${name}`)),
    head("E", "The energy: the sum of the parts", "sum"),
    head("p", "The Boltzmann probability of these energies"),
    head("v", "The neuron after this sweep: the width of the arc"),
  );
  const rows = choices.map((choice) => {
    const pick = textButton(choiceName(movie, choice.arc), null, { title: "Work the formula for this choice" });
    setPressed(pick, choice === worked);
    const real = choice.arc !== null;
    const figures = element(
      "tr",
      {},
      element("th", { scope: "row" }, pick),
      terms.map(({ name }) => element("td", {}, real ? energy(choice[name]) : "")),
      element("td", { class: "sum" }, energy(choice.energy)),
      element("td", {}, percent(choice.boltzmann)),
      element("td", { class: "sum" }, percent(choice.neuron)),
    );
    const bars =
      real &&
      terms.map(({ name }) =>
        element("i", { class: name, style: `width: ${(100 * Math.max(choice[name] + (name === "arc_cost" ? choice.shared : 0), 0)) / longest}%` }),
      );
    const bar =
      real &&
      element(
        "tr",
        { "aria-hidden": "true" },
        element("td", { colspan: terms.length + 4 }, element("div", { class: "bar" }, bars)),
      );
    return element("tbody", { "data-arc": String(choice.arc), class: choice === worked && "worked" }, figures, bar);
  });
  const longNames = choices.some(({ arc }) => arc !== null && choiceName(movie, arc).length > SHORT_NAME);
  const units =
    (movie.hasShares ? "Every receiver has a neuron here; this is that of the one that passes most. " : "") +
    `It hears only the haloed neighbours. ${unitWords(movie, neuron.unit, worked.arc ?? choices[0].arc)}`;
  return [
    element("table", { class: longNames && "long-names" }, element("thead", {}, header), rows),
    formula(neuron, worked, terms, worked.arc === null ? "For the escape:" : `For ${arcName(movie, worked.arc)}:`),
    element("p", { class: "note" }, units),
  ];
}

/** How the costs on the picture become the numbers in the table. */
function unitWords(movie, unit, arc) {
  const each = movie.hasVolumes ? ", for each unit of volume" : "";
  if (!(unit > 0)) return `Energies are in the solver's units${each}.`;
  const cost = movie.network.costs[arc];
  const example = `${arcName(movie, arc)} counts as ${number(cost, 4)} / ${number(unit, 4)} = ${number(cost / unit, 2)}`;
  return `The solver divides every cost by ${number(unit, 4)}, so ${example}${each}.`;
}

function formula({ choices, temperature, step }, worked, terms, name) {
  // The colder it is, the smaller the differences that matter.
  const decimals = clamp(Math.ceil(1 - Math.log10(temperature)), 2, 5);
  const exact = (value) => energy(value, decimals);
  const weight = (choice) =>
    element("span", {}, "e", element("sup", {}, `${exact(-choice.energy)}/${number(temperature)}`));
  const room = decimals > 2 ? 2 : 3;
  const largest = [...choices].sort((a, b) => a.energy - b.energy).slice(0, room);
  const sum = [...largest.flatMap((choice) => [" + ", weight(choice)]).slice(1), choices.length > room && " + …"];
  const parts = worked.arc === null ? "" : `${terms.map((term) => exact(worked[term.name])).join(" + ").replaceAll("+ −", "− ")} = `;
  const line = (symbol, ...rest) => element("div", {}, element("span", {}, element("var", {}, symbol), " = "), ...rest);
  let moved = step < 1 ? `: a sweep moves it only ${percent(step)} of the way to p` : ": this sweep set it to p";
  if (step === 0) moved = ": the node slept through this sweep, so these are its last numbers";
  return element(
    "div",
    { class: "formula" },
    element("div", { class: "note" }, name),
    line("E", element("span", {}, parts, element("b", {}, exact(worked.energy)))),
    line(
      "p",
      element("span", { class: "fraction" }, weight(worked), element("span", {}, sum)),
      element("span", {}, "= ", element("b", {}, percent(worked.boltzmann))),
    ),
    line("v", element("span", {}, element("b", {}, percent(worked.neuron)), moved)),
  );
}

function energy(value, decimals = 2) {
  return (Math.abs(value) < 100 ? value.toFixed(decimals) : number(value)).replace(/^-/, "−");
}
