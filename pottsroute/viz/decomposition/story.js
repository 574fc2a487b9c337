// The selection in words, and the table of subnetworks.

import { element } from "../web/dom.js";

const MOST_CHIPS = 14;
const MOST_ROWS = 300;

const counted = (amount, noun) => `${amount.toLocaleString("en")} ${noun}${amount === 1 ? "" : "s"}`;
const swatch = (colour, text = "") => element("span", { class: "swatch", style: `background: ${colour}` }, text);
const badge = (model, part) => swatch(model.colour(part), String(part + 1));

export function requestName(model, [sender, ...receivers]) {
  return `${model.names[sender]} → ${model.listing(receivers, 4)}`;
}

function chips(items, content) {
  const shown = items.slice(0, MOST_CHIPS).map((item) => element("span", { class: "chip" }, content(item)));
  return items.length > MOST_CHIPS ? [...shown, `and ${items.length - MOST_CHIPS} more`] : shown;
}

export function story(model, selection, emphasis) {
  if (!selection) return legend(model);
  const say = (lead, rest) => element("span", {}, element("b", {}, lead), rest);
  const { kind, number } = selection;
  if (kind === "part") {
    const nodes = model.members[number];
    const doors = nodes.filter((node) => model.isSplit(node));
    const what = model.isBridge(number)
      ? ` is a bridge: the one link between ${model.listing(nodes)}. A signal that must cross it has no choice.`
      : ` has ${counted(nodes.length, "node")}: ${model.listing(nodes, 10)}.`;
    const entry = doors.length ? ` It meets the rest of the network only at ${model.listing(doors)}.` : "";
    return [badge(model, number), say(`Subnetwork ${number + 1}`, what + (model.isBridge(number) ? "" : entry))];
  }
  if (kind === "node") {
    return [
      say(`Without ${model.names[number]}`, ` the network falls into ${emphasis.pieces.length} pieces:`),
      ...chips(emphasis.pieces, ({ nodes, colour }) => [swatch(colour), model.listing(nodes)]),
    ];
  }
  const { crossings, lost } = emphasis.way;
  return [
    say(requestName(model, model.requests[number]), ` becomes ${counted(crossings.length, "sub-request")}:`),
    ...chips(crossings, ({ part, entry, exits }) => [badge(model, part), requestName(model, [entry, ...exits])]),
    lost.length ? `No link leads to ${model.listing(lost)}.` : "",
  ];
}

function legend(model) {
  const key = (mark, text) => element("span", { class: "key" }, mark, text);
  return [
    key(element("i", { class: "split" }), "split node"),
    key(element("i", { class: "tie" }), "replicas of one node"),
    key(swatch(model.palette[0], "1"), "subnetwork"),
    key(swatch(model.neutral), "bridge (a single link)"),
    element("span", { class: "hint" }, "Click a subnetwork or a split node in any panel, or choose a request."),
  ];
}

/** Rows are [subnetwork, nodes, links, sub-requests, cost, treatment]. Returns each row shown, by subnetwork. */
export function fillTable(table, model, { rows, costHeading }, chosen, choose) {
  const headings = ["Subnetwork", "Members", "Nodes", "Links", "Sub-requests", costHeading, "In a solve"];
  const shown = new Map();
  rows.forEach(([, ...cells], part) => {
    if (part >= MOST_ROWS && part !== chosen) return;
    const button = element("button", { "aria-label": `Subnetwork ${part + 1}` }, badge(model, part));
    const texts = [button, model.listing(model.members[part], 8), ...cells.map(String)];
    shown.set(part, element("tr", { onclick: () => choose(part) }, texts.map((text) => element("td", {}, text))));
  });
  const rest = rows.length - shown.size;
  table.replaceChildren(
    rest > 0 ? element("caption", {}, `${counted(rest, "more subnetwork")} in the CSV file`) : "",
    element("thead", {}, element("tr", {}, headings.map((text) => element("th", { scope: "col" }, text)))),
    element("tbody", {}, [...shown.values()]),
  );
  return shown;
}
