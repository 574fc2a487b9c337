// The selection in words.

import { element } from "../web/dom.js";
import { inkOn } from "./marks.js";
import { counted } from "./model.js";

const MOST_CHIPS = 10;

const swatch = (colour, text = "") =>
  element("span", { class: "swatch", style: `background: ${colour}; color: ${inkOn(colour)}` }, text);
const say = (lead, rest) => element("span", {}, element("b", {}, lead), rest);

export const badge = (model, part) => swatch(model.colour(part), String(part + 1));
export const amount = (value) =>
  value.toLocaleString("en", value < 1e4 ? { maximumSignificantDigits: 5 } : { maximumFractionDigits: 0 });

/** A button that asks the page for something, and leaves the selection alone. */
export function action(text, send, request, label = null) {
  const onclick = (event) => {
    event.stopPropagation();
    send(request);
  };
  return element("button", { class: "action", "aria-label": label, onclick }, text);
}

export function effect(model, { node, removed, nodes_cut_off: left }) {
  const [, before] = model.splitNodes[model.ranks.get(node)];
  const eased = left ? [`${model.names[node]} then cuts off ${counted(left, "node")}, not ${before}`] : [];
  const gone = removed.length ? [`${counted(removed.length, "split node")} fewer: ${model.listing(removed, 3)}`] : [];
  return [...eased, ...gone].join("; ");
}

function chips(items, content) {
  const shown = items.slice(0, MOST_CHIPS).map((item) => element("span", { class: "chip" }, content(item)));
  return items.length > MOST_CHIPS ? [...shown, `and ${items.length - MOST_CHIPS} more`] : shown;
}

function loss(model, name, [, nodes, requests, traffic], pieces) {
  const volume = model.hasVolumes ? ` (traffic ${amount(traffic)})` : "";
  const demand = model.requestCount ? ` and ${counted(requests, "request")}${volume}` : "";
  return [
    say(`Without ${name}`, ` the network falls into ${pieces.length} pieces, which cuts off ${counted(nodes, "node")}${demand}:`),
    ...chips(pieces, (piece) => [swatch(piece.colour), model.listing(piece.nodes, piece.nodes.length > 6 ? 3 : 6)]),
  ];
}

function subnetwork(model, part, send) {
  const nodes = model.members[part];
  const doors = nodes.filter((node) => model.isSplit(node));
  const entry = doors.length ? ` It meets the rest of the network only at ${model.listing(doors, 4)}.` : "";
  return [
    badge(model, part),
    say(`Subnetwork ${part + 1}`, ` has ${counted(nodes.length, "node")}: ${model.listing(nodes)}.${entry}`),
    nodes.length < model.count ? action("Open as a problem", send, { open: part }) : "",
  ];
}

const STORIES = {
  part(model, part, { pieces }, send) {
    if (!pieces) return subnetwork(model, part, send);
    const figures = model.bridges.find(([number]) => number === part);
    return [badge(model, part), ...loss(model, `the bridge ${model.linkName(model.members[part])}`, figures, pieces)];
  },
  fold(model, fold) {
    const { parts, nodes } = model.folds[fold];
    return [say(counted(parts.length, "bridge"), ` lead to ${model.listing(nodes)}. A signal has no choice on any of them.`)];
  },
  node(model, node, { pieces }, send) {
    if (pieces) return loss(model, model.names[node], model.splitNodes[model.ranks.get(node)], pieces);
    const [name, [part]] = [model.names[node], model.homes[node]];
    if (part === undefined) return [say(name, " has no link, so it is in no subnetwork.")];
    if (model.isBridge(part)) return [say(name, ` is no split node. It hangs on the bridge ${model.linkName(model.members[part])}.`)];
    return [say(name, " is no split node."), ...subnetwork(model, part, send)];
  },
  request(model, _, { way, passed }) {
    const lost = way.ends.filter((node) => !passed.has(node));
    const volume = model.hasVolumes ? `, of volume ${amount(way.volume)},` : "";
    return [
      say(model.requestName(way.ends), `${volume} becomes ${counted(way.crossings.length, "sub-request")}:`),
      ...chips(way.crossings, ({ subnetwork: part, entry, exits }) => [badge(model, part), model.requestName([entry, ...exits])]),
      lost.length ? `No link leads to ${model.listing(lost)}.` : "",
    ];
  },
  remedy(model, number, { links }, send) {
    const names = links.map((link) => model.linkName(link)).join(", ");
    return [say(`With ${names}`, `: ${effect(model, model.remedies[number])}.`), action("Try it", send, { remedy: number })];
  },
};

export function story(model, selection, emphasis, send) {
  if (selection) return STORIES[selection.kind](model, selection.number, emphasis, send);
  const key = (mark, text) => element("span", { class: "key" }, mark, text);
  return [
    key(element("i", { class: "split" }), "split node"),
    key(element("i", { class: "tie" }), "replicas of one node"),
    key(swatch(model.palette[0], "1"), "subnetwork"),
    key(swatch(model.neutral), "bridges (single links)"),
    element("span", { class: "hint" }, "Click a split node to lose it, or a hub in the hypertree to unfold it."),
  ];
}
